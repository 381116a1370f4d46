#include "host/ops/draws.hpp"

#include "host/core/matrix.hpp"
#include "host/libraries/arithmetic.hpp"

namespace polybatch::ops {

void draw_irreducible(const Draw& draw, PolyList& operands) {
  Poly f;
  while (!libraries::irreducible(draw.field, f)) f = draw.poly(draw.degree);
  operands.push(draw.planted ? f : libraries::monic(draw.field, f));
}

void draw_poly(const Draw& draw, PolyList& operands) {
  const std::int64_t n = draw.degree;
  if (!draw.planted) return operands.push(libraries::monic(draw.field, draw.poly(n)));
  const std::size_t flavour = *draw.planted % 5;
  if (flavour == 1 || flavour == 3) return draw_irreducible(draw, operands);
  const Poly f = draw.poly(flavour == 2 ? n / 2 : n);
  operands.push(flavour == 2 ? libraries::mul(draw.field, f, draw.poly(n - n / 2)) : f);
}

void draw_pair(const Draw& draw, PolyList& operands) {
  const std::int64_t n = draw.degree;
  const std::size_t flavour = draw.planted.value_or(0) % 5;
  Poly f = draw.poly(n), g = draw.poly(n);
  if (flavour == 1) {
    const Poly common = draw.poly(n / 2);
    for (Poly* h : {&f, &g}) *h = libraries::mul(draw.field, common, draw.poly(n - n / 2));
  }
  if (flavour == 2) f = draw.poly(n / 3);
  if (flavour == 3) g = libraries::add(draw.field, f, draw.poly(n / 4));  // a large quotient follows
  if (draw.planted.value_or(0) % 10 == 4) f.clear();
  operands.push(f), operands.push(g);
}

void draw_residues(const Draw& draw, PolyList& operands) {
  draw_pair({draw.field, draw.degree - 1, draw.random, draw.planted}, operands);
  operands.push(draw.poly(draw.degree));
}

void draw_matrix(const Draw& draw, PolyList& operands) {
  const auto n = static_cast<std::size_t>(draw.degree);
  const std::size_t flavour = draw.planted.value_or(0) % 4, block = 1 + draw.random.below(n / 2);
  std::vector<Word> elements(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      Word& element = elements[i * n + j] = draw.random.below(draw.field.p());
      if ((flavour == 1 && draw.random.below(n) > 1) || (flavour > 1 && j / block < i / block)) element = 0;
      if (flavour == 2 && j <= i) element = j == i ? element % 2 : 0;
      if (flavour == 3 && i >= block && j / block == i / block) element = elements[i % block * n + j % block];
    }
  }
  operands.push(pack_matrix(draw.field, n, elements));
}

}  // namespace polybatch::ops
