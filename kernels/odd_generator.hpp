// The unordered search over Z_p, for odd p. With alpha a primitive element of GF(p^n), lane l of block b
// stands for alpha^k, where k = 512 b + l, or 1024 b + 2 l + 1 if only primitive polynomials are wanted. Its
// result is the minimal polynomial f, as the number f(p).
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

/// Which exponents are taken: see algorithms/lyndon_words.hpp.
struct Exponents {
  static constexpr int kLanes = 512, kWords = kLanes / 64;
  static constexpr int kMaxDegree = 32, kMaxPrimes = 15;
  /// The bounds of p^n. At the least, one of any two factors spans a block.
  static constexpr u64 kLeastField = u64{1} << 20, kGreatestField = u64{1} << 62;

  struct Period {
    u64 length;
    u64 comb;     // a bit at every multiple of `length` below 64
    u64 advance;  // 64 mod length
  };

  u64 p;
  int degree;
  bool primitive;
  Period powers[kMaxDegree];  // of p
  int prime_count;
  Period primes[kMaxPrimes];  // the odd ones of p^n - 1, if `primitive`

  /// The exponents of a block.
  POLYBATCH_INLINE u64 span() const { return primitive ? 2 * kLanes : kLanes; }
};

/// Built by odd_generator_tables.hpp. Numbers are plain residues modulo `modulus`, and alpha is a root of the
/// primitive polynomial read modulo that.
struct OddGenerator {
  static constexpr int kMaxDegree = Exponents::kMaxDegree;

  /// Divides by -k, where k = p^v u.
  struct Divisor {
    u32 exact;   // 1 / p^v mod 2^32
    u32 factor;  // -1 / u
  };

  Exponents exponents;
  u64 modulus;                       // the least power of p above the degree, below 2^16
  Divisor divisors[kMaxDegree + 1];  // by k
  /// [bit][i < degree][m < degree][j < kMaxDegree]: coefficient i of alpha^(m + (j + 1) 2^bit span).
  const u16* jumps;
  /// [l / 64][j < degree][i < degree][l % 64]: the trace of alpha^(i + (j + 1) k), for the k of block 0.
  const u16* traces;
};

}  // namespace polybatch::kernels
