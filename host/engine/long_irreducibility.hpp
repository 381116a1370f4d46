// Irreducibility of long polynomials over GF(2), one at a time: a sieve by gcds, as deep as it pays, and then
// Rabin's test.
#pragma once
#include "host/engine/checked_ring.hpp"

namespace polybatch {

class LongIrreducibility {
 public:
  static constexpr int kLeastDegree = 256;

  /// The instruction set has carry-less products.
  explicit LongIrreducibility(const kernels::InstructionSet& cpu) : cpu_(cpu) {}

  /// f has a constant term and at least kLeastDegree. Throws VerificationError if a kernel errs.
  bool operator()(PolyView f);

 private:
  bool passes(PolyView f);
  bool has_factor_in_subfield(PolyView f, int d);
  bool gcd_divides(PolyView f, PolyView a, PolyView b);

  const kernels::InstructionSet& cpu_;
  Allowances allowances_;
  // A lone polynomial is mostly expected to be irreducible, so the deep sieve waits for one that is not.
  bool met_reducible_ = false;
};

}  // namespace polybatch
