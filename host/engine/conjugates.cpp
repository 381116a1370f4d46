#include "host/engine/conjugates.hpp"

#include <algorithm>
#include <cmath>

#include "host/engine/long_arithmetic.hpp"

namespace polybatch {
namespace {

// The powers that one composition keeps take at most 32 MiB.
constexpr int kMostStoredWords = 1 << 22;

/// How many powers a composition keeps. Half of them are squares, which cost less than Horner's products.
int stored_powers(const CheckedRing& ring) {
  const auto [square, multiply] = ring.costs();
  return std::min(static_cast<int>(std::sqrt(2 * multiply / (multiply + square) * ring.degree())),
                  kMostStoredWords / ring.words());
}

}  // namespace

Conjugates::Conjugates(CheckedRing& ring) : ring_(ring), known_{{0, ring.enter(Poly{2})}} {
  const auto [square, multiply] = ring.costs();
  const double n = ring.degree(), stored = stored_powers(ring);
  composition_cycles_ = stored * (square + multiply) / 2 + n / stored * multiply + 0.35 * n * ring.words();
}

const Conjugates::Row& Conjugates::at(int k) {
  const auto& [reached, nearest] = *std::prev(known_.upper_bound(k));
  const bool by_half = composes(k) && (k - reached) * ring_.costs().square > composition_cycles_;
  Row power = by_half ? composed_with_itself(at(k / 2)) : nearest;
  ring_.square(power, by_half ? k % 2 : k - reached);
  return known_[k] = std::move(power);
}

Poly Conjugates::product_of_differences(int first, int last) {
  const auto minus_x = [this](Row r) { return add_words(r.data(), known_[0]), r; };
  Row power = at(first), product = minus_x(power);
  for (int k = first; k < last; ++k) {
    ring_.square(power);
    ring_.multiply(product, minus_x(power));
  }
  known_[last] = std::move(power);
  return to_poly(trimmed(product));
}

/// By Brent and Kung's method: about 2 sqrt(n) products.
Conjugates::Row Conjugates::composed_with_itself(const Row& h) {
  const int n = ring_.degree(), step = stored_powers(ring_);
  std::vector<Row> powers{ring_.enter(Poly{1}), h};
  powers.reserve(step + 1);
  for (int i = 2; i <= step; ++i) {
    powers.push_back(powers[i % 2 == 0 ? i / 2 : i - 1]);
    i % 2 == 0 ? ring_.square(powers.back()) : ring_.multiply(powers.back(), h);
  }
  const Poly outer = ring_.leave(h);
  Row result = ring_.zero();
  for (int low = (n - 1) / step * step; low >= 0; low -= step) {
    if (low + step < n) ring_.multiply(result, powers[step]);
    for (int i = 0; i < step; ++i)
      if (coefficient(Field(), outer, low + i) != 0) add_words(result.data(), powers[i]);
  }
  return result;
}

}  // namespace polybatch
