// What the host asks of the kernels. Polynomials are rows of words, lowest degree first and padded with
// zeros: 64 coefficients a word over GF(2), otherwise one in 0..p-1.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels {

enum class Op : u8 {
  gcd,        // f, g -> d
  invmod,     // f, m -> d, u
  xgcd,       // f, g -> d, u, v
  resultant,  // f, g -> one word; for odd p, and in every record the larger degree is exactly `degree`
  mulmod,     // f, g, m -> residue
  powmod,     // f, e, m -> residue
  lfsr,       // s -> its recurrence; every s has exactly `degree` terms, as its coefficients below x^degree
};

struct OpTraits {
  int operands, results;  // rows of a record
  bool modular;           // the last operand is a modulus, and the result a residue
  bool exponent;          // the second operand is an integer
  bool scalar;            // the result is one element of the field
};

POLYBATCH_INLINE constexpr OpTraits traits_of(Op op) {
  switch (op) {
    case Op::gcd: return {2, 1, false, false, false};
    case Op::invmod: return {2, 2, false, false, false};
    case Op::xgcd: return {2, 3, false, false, false};
    case Op::resultant: return {2, 1, false, false, true};
    case Op::mulmod: return {3, 1, true, false, false};
    case Op::powmod: return {3, 1, true, true, false};
    case Op::lfsr: return {1, 1, false, false, false};
  }
  return {};
}

POLYBATCH_INLINE constexpr int operands_of(Op op) { return traits_of(op).operands; }
POLYBATCH_INLINE constexpr int results_of(Op op) { return traits_of(op).results; }
POLYBATCH_INLINE constexpr bool is_modular(Op op) { return traits_of(op).modular; }
POLYBATCH_INLINE constexpr bool has_exponent(Op op) { return traits_of(op).exponent; }
POLYBATCH_INLINE constexpr bool is_scalar(Op op) { return traits_of(op).scalar; }

/// One polynomial.
struct Words {
  const u64* data;
  int size;
};

struct Batch {
  Op op;
  u64 p;
  std::size_t count;
  int degree;          // at least 1; no polynomial operand exceeds it
  int modulus_degree;  // mulmod, powmod: exactly that of every m, at least 1; otherwise 0
  int exponent_bits;   // powmod: no e is longer
  const u64* in;       // count * operands_of(op) rows
  int in_width;        // enough for `degree`, and for the exponents
  u64* out;            // count * results_of(op) rows, written whole
  int out_width;       // just enough for `degree`, or for a residue, or 1 for a resultant
};

/// One test of a polynomial f of degree n >= 2 with f(0) != 0.
struct Trial {
  enum Kind : u8 {
    power,    // passes if x^e != 1 mod f, where e > 0 has the `length` given bits
    coprime,  // passes if f is coprime to x^(p^i) - x for each set bit i, 0 < i < length
    rabin,    // likewise, and x^(p^(length - 1)) = x mod f
    norms,    // over GF(2), with m = norm_degree(n) and e = (2^n - 1) / (2^m - 1): passes if
              // x^((2^n - 1) / q) != 1 for each prime q of 2^m - 1
  };
  Kind kind;
  int length;
  const u64* bits;
};

/// The largest proper divisor of n that is a power of two up to 32. Then 2^m - 1 is a product of Fermat
/// primes.
POLYBATCH_INLINE constexpr int norm_degree(int n) { return least((n & -n) == n ? n / 2 : n & -n, 32); }

/// Polynomials of exactly one degree, at least 2, with f(0) != 0. They need not be monic.
struct Candidates {
  u64 p;
  int degree;
  std::size_t count;
  const u64* rows;
  int width;  // just enough for `degree`
};

/// The `count` polynomials from `first` on by value, all monic and of one degree, at least 2.
struct Window {
  u64 p;
  int degree;
  const u64* first;
  int width;  // just enough for `degree`
  u64 count;
  /// Those with f(0) = 0 or with a factor of degree up to this must be dropped before the trials.
  int sieve_depth;
  /// If set, f(0) * (-1)^degree must generate the units of Z_p, as it does for every primitive f.
  /// This is a hint: the trials reject the others too.
  bool primitive;
};

/// The tables of the unordered search over GF(2), built by generator_tables.hpp. With alpha a root of
/// `modulus`, lane l of block b stands for alpha^k, where k = 1024 b + 2 l + 1.
struct Generator {
  static constexpr int kLanes = 512, kWords = kLanes / 64, kBlockBits = 10;
  static constexpr int kMinDegree = 2 * kBlockBits, kMaxDegree = 60, kMaxPrimes = 12;

  struct Prime {
    u64 value;
    u64 reciprocal;  // floor(2^64 / value)
    u64 pattern;     // a bit at every multiple of `value` below 64
    u64 advance;     // -64 mod value
  };

  int degree;
  u64 modulus, inverse;  // inverse * modulus = 1 mod x^64; field elements are kept times x^64
  u64 one;
  int prime_count;
  Prime primes[kMaxPrimes];  // of 2^degree - 1
  /// [i < degree - kBlockBits][j < 64]: alpha^((2j + 1) 2^(i + kBlockBits)).
  const u64* jumps;
  /// [j < degree][nibble < (degree + 3) / 4][value < 16][kWords]: for the element y that has just this
  /// nibble, bit l is the trace of y * alpha^((2j + 1)(2l + 1)).
  const u64* traces;
  /// [the top kBlockBits of k, below kLanes][kWords]: the lanes whose suffixes of up to kBlockBits bits all
  /// exceed the prefix of the same length.
  const u64* endings;
};

}  // namespace polybatch::kernels
