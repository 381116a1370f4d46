#include "host/engine/long_arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "host/engine/words.hpp"
#include "kernels/routing.hpp"

namespace polybatch {
namespace {

/// Runs a packed kernel on one record, and returns its first result.
Poly run_packed(const kernels::InstructionSet& cpu, kernels::Op op, PolyView f, PolyView g, PolyView m = {}) {
  const auto words = static_cast<int>(std::max({f.size(), g.size(), m.size()}));
  const auto scratch = std::make_unique_for_overwrite<Word[]>(kernels::single_scratch_words(words));
  const kernels::Words operands[] = {as_words(f), as_words(g), as_words(m)};
  kernels::Words results[3];
  cpu.single(op, operands, results, scratch.get());
  return to_poly(as_view(results[0]));
}

/// The longer operand is cut into pieces of `words`, which hold the shorter.
void karatsuba_product(const kernels::LongKernels& long_kernels, PolyView longer, PolyView shorter, int words,
                       Poly& product) {
  const auto memory =
      std::make_unique_for_overwrite<Word[]>(4 * words + kernels::karatsuba_scratch_words(words));
  Word *const a = memory.get(), *const b = a + words, *const part = b + words;
  std::fill(std::ranges::copy(shorter, b).out, b + words, 0);
  for (std::size_t start = 0; start < longer.size(); start += words) {
    const std::size_t size = std::min<std::size_t>(words, longer.size() - start);
    std::fill(std::copy_n(&longer[start], size, a), a + words, 0);
    long_kernels.multiply_for(words)(a, b, words, part, part + 2 * words);
    add_words(&product[start], {part, size + shorter.size()});
  }
}

}  // namespace

double karatsuba_cycles(const kernels::InstructionSet& cpu, std::size_t words) {
  const kernels::LongKernels& kernels = cpu.long_kernels;
  return routing::cycles_of_16_words(kernels.wide_multiply != nullptr ? 8 : kernels.vector_words) *
         std::pow(static_cast<double>(words) / 16, std::log2(3));
}

int padded_words(const kernels::InstructionSet& cpu, std::size_t words) {
  const bool wide = cpu.long_kernels.wide_multiply != nullptr && words > routing::kPaddedProductWords;
  return kernels::round_up(static_cast<int>(words), (wide ? 2 : 1) * kernels::kLongUnit);
}

double packed_gcd_cycles(const kernels::InstructionSet& cpu, std::size_t words) {
  const auto size = static_cast<double>(words);
  return size * (450 + 8 * size / cpu.long_kernels.vector_words);
}

Poly packed_product(const kernels::InstructionSet& cpu, PolyView f, PolyView g) {
  if (f.size() < g.size()) std::swap(f, g);
  Poly product(f.size() + g.size());
  // A longer operand that has little more than the shorter is not worth a second piece.
  const int words = padded_words(cpu, 2 * f.size() < 3 * g.size() ? f.size() : g.size());
  const std::size_t pieces = (f.size() + words - 1) / words;
  const std::size_t scratch_words = kernels::product_scratch_words(as_words(f), as_words(g));
  if (g.size() >= routing::kLeastKaratsubaWords &&
      (scratch_words == 0 ||
       static_cast<double>(pieces) * karatsuba_cycles(cpu, words) <
           routing::kCyclesPerPoint * static_cast<double>(std::bit_ceil(product.size())))) {
    karatsuba_product(cpu.long_kernels, f, g, words, product);
  } else {
    const auto scratch = scratch_words == 0 ? nullptr : std::make_unique_for_overwrite<Word[]>(scratch_words);
    cpu.multiply(as_words(f), as_words(g), product.data(), scratch.get());
  }
  trim(product);
  return product;
}

Poly packed_gcd(const kernels::InstructionSet& cpu, PolyView f, PolyView g) {
  return run_packed(cpu, kernels::Op::gcd, f, g);
}

Poly packed_remainder(const kernels::InstructionSet& cpu, PolyView f, PolyView m) {
  return run_packed(cpu, kernels::Op::mulmod, f, Poly{1}, m);
}

int weight_of(PolyView f) {
  return std::transform_reduce(f.begin(), f.end(), 0, std::plus(), std::popcount<Word>);
}

void add_words(Word* to, std::span<const Word> from) {
  // In blocks of a fixed size, which the compiler turns into vectors.
  std::size_t i = 0;
  for (; i + kernels::kLongUnit <= from.size(); i += kernels::kLongUnit) {
    const Word a = from[i], b = from[i + 1], c = from[i + 2], d = from[i + 3];
    to[i] ^= a, to[i + 1] ^= b, to[i + 2] ^= c, to[i + 3] ^= d;
  }
  for (; i < from.size(); ++i) to[i] ^= from[i];
}

}  // namespace polybatch
