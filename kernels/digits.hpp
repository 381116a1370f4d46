// The digits of numbers in base p, at one product each and without a division.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

class Digits {
 public:
  /// For numbers of `count` >= 1 digits, where p is odd and p^count is at most 2^62.
  Digits(u64 p, int count) : p_(p), count_(count) {
    for (int i = 0; i < count; ++i) range_ *= p;
    reciprocal_ = ~__uint128_t{0} / range_ + 1;
  }

  /// p^count.
  u64 range() const { return range_; }

  /// Lowest first. The fraction number / range errs upwards, by less than the last digit is worth.
  void write(u64 number, u64* digits) const {
    u64 fraction = static_cast<u64>(reciprocal_ * number >> 64) + 1;
    const u64 p = p_;
    for (int i = count_ - 1; i >= 0; --i) {
      const __uint128_t product = __uint128_t{fraction} * p;
      digits[i] = static_cast<u64>(product >> 64);
      fraction = static_cast<u64>(product);
    }
  }

 private:
  u64 p_, range_ = 1;
  int count_;
  __uint128_t reciprocal_;
};

}  // namespace polybatch::kernels
