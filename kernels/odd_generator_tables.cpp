#include "kernels/odd_generator_tables.hpp"

#include <algorithm>

#include "kernels/lanes/montgomery.hpp"

namespace polybatch::kernels {
namespace {

Exponents::Period period_of(u64 length) {
  u64 comb = 0;
  for (u64 bit = 0; bit < 64; bit += length) comb |= u64{1} << bit;
  return {length, comb, 64 % length};
}

}  // namespace

u64 odd_generator_blocks(u64 p, std::int64_t degree, bool primitive) {
  if (p >> 16 != 0 || degree > Exponents::kMaxDegree) return 0;
  u64 size = 1;
  for (int i = 0; i < degree; ++i, size *= p)
    if (size > Exponents::kGreatestField / p) return 0;
  if (size < Exponents::kLeastField) return 0;
  // No Lyndon word begins with the greatest digit.
  return (size - size / p - 1) / Exponents{.primitive = primitive}.span() + 1;
}

Exponents exponents_of(u64 p, int degree, bool primitive) {
  Exponents exponents{.p = p, .degree = degree, .primitive = primitive};
  u64 power = 1;
  for (int i = 0; i < degree; ++i, power *= p) exponents.powers[i] = period_of(power);
  return exponents;
}

OddGeneratorTables::OddGeneratorTables(u64 p, std::span<const u64> polynomial, std::span<const u64> primes,
                                       bool primitive) {
  const std::size_t n = polynomial.size() - 1;
  Exponents& exponents = generator_.exponents = exponents_of(p, static_cast<int>(n), primitive);
  for (const u64 prime : primes)
    if (primitive && prime != 2) exponents.primes[exponents.prime_count++] = period_of(prime);
  u64& q = generator_.modulus;
  for (q = p; q <= n;) q *= p;
  for (const u64 coefficient : polynomial.first(n)) tail_.push_back((q - coefficient) % q);
  build_divisors();
  build_jumps();
  build_traces();
}

void OddGeneratorTables::times_alpha(Element& a) const {
  const auto q = static_cast<u32>(generator_.modulus);
  const u32 top = a.back();
  for (std::size_t i = a.size(); i-- > 0;) a[i] = ((i > 0 ? a[i - 1] : 0) + top * tail_[i]) % q;
}

/// Leaves the matrix of the product by `a` in one column of the lines.
OddGeneratorTables::Element OddGeneratorTables::square(Element a, std::span<Line> matrix, int column) const {
  const std::size_t n = a.size();
  Element shifted = a;
  for (std::size_t m = 0; m < n; ++m, times_alpha(shifted))
    for (std::size_t i = 0; i < n; ++i) matrix[i * n + m].entries[column] = shifted[i];
  for (std::size_t i = 0; i < n; ++i) {
    u64 sum = 0;
    for (std::size_t m = 0; m < n; ++m) sum += u64{a[m]} * matrix[i * n + m].entries[column];
    shifted[i] = sum % generator_.modulus;
  }
  return shifted;
}

void OddGeneratorTables::build_divisors() {
  const u64 p = generator_.exponents.p, q = generator_.modulus;
  for (int k = 1; k <= generator_.exponents.degree; ++k) {
    u64 unit = k, multiple = q - 1;
    while (unit % p == 0) unit /= p;
    while (multiple % unit != 0) multiple += q;
    generator_.divisors[k] = {static_cast<u32>(montgomery_constants(k / unit, 32).inverse),
                              static_cast<u32>(multiple / unit)};
  }
}

void OddGeneratorTables::build_jumps() {
  const Exponents& exponents = generator_.exponents;
  const int n = exponents.degree, within = bit_length(exponents.span() - 1);
  const int bits = bit_length(odd_generator_blocks(exponents.p, n, exponents.primitive));
  const std::size_t size = n * n;
  jumps_.resize(bits * size);
  Element base(n);
  base[0] = 1;
  for (int j = 0; j < n; ++j) {
    times_alpha(base);
    Element power = base;
    for (int bit = -within; bit < bits; ++bit)
      power = square(std::move(power), std::span(jumps_).subspan(std::max(bit, 0) * size, size), j);
  }
  generator_.jumps = reinterpret_cast<const u16*>(jumps_.data());
}

void OddGeneratorTables::build_traces() {
  const Exponents& exponents = generator_.exponents;
  const std::size_t n = exponents.degree;
  // The traces of all powers of alpha: Newton's identities start them, and they follow its recurrence.
  std::vector<u16> sequence(n * (exponents.span() + 1));
  sequence[0] = n;
  for (std::size_t k = 1; k < sequence.size(); ++k) {
    u64 sum = k <= n ? k * tail_[n - k] : 0;
    for (std::size_t i = 1; i <= std::min(k - 1, n); ++i) sum += u64{tail_[n - i]} * sequence[k - i];
    sequence[k] = sum % generator_.modulus;
  }

  traces_.resize(n * n * Exponents::kLanes / Line::kSize);
  for (std::size_t lane = 0; lane < Exponents::kLanes; ++lane) {
    const std::size_t k = exponents.primitive ? 2 * lane + 1 : lane;
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i < n; ++i) {
        const std::size_t at = ((lane / 64 * n + j) * n + i) * 64 + lane % 64;
        traces_[at / Line::kSize].entries[at % Line::kSize] = sequence[i + (j + 1) * k];
      }
    }
  }
  generator_.traces = reinterpret_cast<const u16*>(traces_.data());
}

}  // namespace polybatch::kernels
