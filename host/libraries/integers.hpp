// Factoring integers on FLINT, in steps of bounded length. The results are the same on every run.
#pragma once
#include <gmpxx.h>

#include <memory>
#include <optional>
#include <vector>

#include "host/core/field.hpp"

namespace polybatch::libraries {

/// The distinct primes of n > 0.
std::vector<Word> prime_factors(Word n);

/// The primes q = 1 mod d, among the first `candidates` such numbers, that divide base^d - 1.
std::vector<Word> small_primes_of_power(Word base, Word d, Word candidates);

/// A fixed sequence of curves for the elliptic-curve method, which serves one thread.
class EllipticCurves {
 public:
  EllipticCurves();
  ~EllipticCurves();

  /// Tries the next curve, with this stage-one bound, on an odd composite.
  std::optional<mpz_class> proper_divisor(const mpz_class& n, Word bound);

 private:
  struct Random;
  std::unique_ptr<Random> random_;
};

}  // namespace polybatch::libraries
