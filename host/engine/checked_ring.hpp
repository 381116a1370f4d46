// A LongRing that checks its own steps, since no library can repeat a long computation in a small part of its
// time. A step is checked in linear time, by fingerprints. Squaring is linear, so a whole chain of squares is
// checked by a few more, on the sum of its checkpoints (Gerbicz's check).
#pragma once
#include "host/engine/long_ring.hpp"

namespace polybatch {

/// Rations one kind of check: about the first millisecond of them, and then 2% of the work. Times are cycles.
class Allowance {
 public:
  bool affords(double check, double work) {
    credit_ += 0.02 * work;
    if (credit_ <= 0) return false;
    credit_ -= check;
    return true;
  }

 private:
  double credit_ = 3e6;
};

/// One thread's, for all its rings. Each kind has its own, so that the cheap cannot crowd out the dear.
struct Allowances {
  Allowance steps, chains, factors;
};

/// The error of a check that has failed, modulo a polynomial of this degree.
[[noreturn]] void fail_long_check(std::int64_t degree, const char* what);

class CheckedRing : private LongRing {
 public:
  using LongRing::costs, LongRing::degree, LongRing::enter, LongRing::modulus, LongRing::words,
      LongRing::zero;
  using LongRing::Row;

  CheckedRing(const kernels::InstructionSet& cpu, PolyView f, Modulus choice, Allowances& allowances)
      : LongRing(cpu, f, choice), allowances_(allowances) {}

  // These throw VerificationError.
  void square(Row& r, int times = 1);
  void multiply(Row& r, const Row& a);
  /// The polynomial that r stands for.
  Poly leave(Row r);

 private:
  double step_check_cycles() const { return 1500 + 3.0 * words(); }
  void checked_squares(Row& r, int times);

  Allowances& allowances_;
};

/// f^exponent modulo m, which is odd and has at least two words.
Poly long_power(const kernels::InstructionSet& cpu, PolyView f, std::span<const Word> exponent, PolyView m,
                Allowances& allowances);

}  // namespace polybatch
