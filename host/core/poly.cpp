#include "host/core/poly.hpp"

#include <algorithm>

#include "polybatch/operations.hpp"

namespace polybatch {

void set_coefficient(Field field, Poly& f, std::size_t k, Word value) {
  const std::size_t at = field.words_for(k + 1) - 1;
  if (at >= f.size()) {
    if (value == 0) return;
    f.resize(at + 1);
  }
  f[at] = field.binary() ? (f[at] & ~(Word{1} << (k % 64))) | value << (k % 64) : value;
  trim(f);
}

int compare(PolyView f, PolyView g) {
  if (f.size() != g.size()) return f.size() < g.size() ? -1 : 1;
  for (std::size_t i = f.size(); i-- > 0;)
    if (f[i] != g[i]) return f[i] < g[i] ? -1 : 1;
  return 0;
}

Poly reciprocal(Field field, PolyView f) {
  Poly r(f.rbegin(), f.rend());
  if (field.binary() && !f.empty()) {
    for (Word& word : r) word = reverse_bits(word);
    const int spare = std::countl_zero(f.back());
    for (std::size_t i = 0; spare > 0 && i < r.size(); ++i)
      r[i] = r[i] >> spare | (i + 1 < r.size() ? r[i + 1] << (64 - spare) : 0);
  }
  trim(r);
  return r;
}

void Factorisation::sort_by_value() {
  std::ranges::sort(factors, [](const Factor& a, const Factor& b) { return compare(a.poly, b.poly) < 0; });
}

}  // namespace polybatch
