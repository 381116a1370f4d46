#include "host/search/prefilter.hpp"

#include <algorithm>
#include <numeric>

#include "host/notation/modular_ring.hpp"

namespace polybatch::search {
namespace {

// Each further degree d removes 1/d of the survivors and quadruples the table, which is 3 MiB at 12.
constexpr int kDeepest = 12;
constexpr std::size_t kLanes = 8, kWidest = 42;  // 335 polynomials of degree 12
// Trying every root costs p evaluations, and rejects under two thirds of the candidates.
constexpr Word kLargestRootSearch = 64;

int depth(std::int64_t n) {
  const auto bits = static_cast<std::int64_t>(std::bit_width(static_cast<Word>(n)));
  return static_cast<int>(std::min<std::int64_t>({kDeepest, n / 2, bits + 2}));
}

/// Whether each polynomial over GF(2) up to this degree is a product, by Eratosthenes.
std::vector<bool> products(int degree) {
  std::vector<bool> product(2U << degree);
  for (unsigned g = 2; g < 2U << degree / 2; ++g) {
    if (product[g]) continue;
    const unsigned cofactors = product.size() / std::bit_floor(g);
    for (unsigned i = 1, multiple = 0; i < cofactors; ++i) {
      multiple ^= g << std::countr_zero(i);
      if (multiple != g) product[multiple] = true;
    }
  }
  return product;
}

}  // namespace

bool swan_rejects(std::int64_t n, std::int64_t k) {
  if (n % 2 == 0) return k % 2 == 0 || (n != 2 * k && n / 2 * k % 4 <= 1);
  if (k % 2 == 1) k = n - k;
  return (2 * n % k == 0) == (n % 8 == 1 || n % 8 == 7);
}

void Prefilter::build_powers() {
  const std::vector<bool> product = products(depth(max_degree_));
  for (int d = 2; d <= depth(max_degree_); ++d) {
    std::vector<std::uint16_t> moduli;
    for (unsigned g = 1U << d; g < 2U << d; ++g)
      if (!product[g]) moduli.push_back(g);
    Powers& table = powers_.emplace_back((1U << d) - 1, (moduli.size() + kLanes - 1) / kLanes);
    const auto rows = static_cast<std::size_t>(std::min<std::int64_t>(table.period, max_degree_ + 1));
    table.rows.resize(rows * table.width);
    for (std::size_t column = 0; column < table.width; ++column) {
      Lanes modulus{}, residue = Lanes{} + 1;
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        modulus[lane] = moduli[(column * kLanes + lane) % moduli.size()];
      for (std::size_t e = 0; e < rows; ++e) {
        table.rows[e * table.width + column] = residue;
        residue = residue << 1 ^ (modulus & -(residue >> (d - 1)));
      }
    }
  }
}

bool Prefilter::has_small_factor(std::int64_t n, const Candidate& candidate) {
  std::call_once(built_, [this] { build_powers(); });
  for (int d = 2; d <= depth(n); ++d) {
    const Powers& table = powers_[d - 2];
    const auto row = [&](std::uint32_t e) {
      return &table.rows[(e < table.period ? e : e % table.period) * table.width];
    };
    Lanes sums[kWidest];
    std::copy_n(row(n), table.width, sums);
    for (const Term& term : candidate.terms) {
      const Lanes* residues = row(term.exponent);
      for (std::size_t i = 0; i < table.width; ++i) sums[i] ^= residues[i];
    }
    // A factor is where the other terms add up to the constant.
    Lanes hits{};
    for (std::size_t i = 0; i < table.width; ++i) hits |= sums[i] == 1;
    if (std::bit_cast<__uint128_t>(hits) != 0) return true;
  }
  return false;
}

bool Prefilter::has_root(std::int64_t n, const Candidate& candidate) const {
  const Word p = field_.p();
  const ModularRing ring{p};
  for (Word x = 1; x < p; ++x) {
    Word value = ring.power(x, n % (p - 1)) + candidate.constant;
    for (const Term& term : candidate.terms) value += term.coefficient * ring.power(x, term.exponent % (p - 1));
    if (value % p == 0) return true;
  }
  return false;
}

bool Prefilter::rejects(std::int64_t n, const Candidate& candidate, const GroupOrder* units) {
  if (n == 1) return false;
  const Word p = field_.p();
  const std::size_t terms = candidate.terms.size();
  if (field_.binary() && (terms % 2 == 0 || (terms == 1 && swan_rejects(n, candidate.terms[0].exponent))))
    return true;

  // g(x^d) is a p-th power if p divides d, and is never primitive, since x^d lies in a subfield.
  auto d = static_cast<Word>(n);
  for (std::size_t i = 0; i < terms && d > 1; ++i) d = std::gcd<Word>(d, candidate.terms[i].exponent);
  if (d > 1 && (units != nullptr || d % p == 0)) return true;
  if (field_.binary()) return has_small_factor(n, candidate);

  if (units != nullptr) {
    // The product of the roots of a primitive polynomial generates the units of Z_p.
    const Word norm = n % 2 == 0 ? candidate.constant : p - candidate.constant;
    for (const mpz_class& q : units->primes)
      if (ModularRing{p}.power(norm, (p - 1) / q.get_ui()) == 1) return true;
  }
  return p < kLargestRootSearch && p * terms < static_cast<Word>(n) && has_root(n, candidate);
}

}  // namespace polybatch::search
