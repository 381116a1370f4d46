// The kernels that check, sort and move the rows of a batch in device memory.
#pragma once
#include "kernels/cuda/kernels.hpp"
#include "kernels/cuda/resident.hpp"

namespace polybatch::kernels::gpu {

/// What the rows of one launch must share, which gives each row its key. Key 0 is for those whose result is
/// 0.
enum class Grouping : u8 {
  by_size,     // the larger degree, roughly
  by_degree,   // the larger degree, plus 1
  by_modulus,  // the degree of the last operand
  by_trials,   // the degree, unless it is 2 or more and x, or over GF(2) x + 1, is a factor
};

struct KeyTally {
  u32 rows;
  u32 degree, exponent_bits;  // the largest
};

/// Each is 0, or the complement of the first row that has the fault.
struct RowFaults {
  u32 coefficient, zero_modulus, degree, exponent, width;
};

inline constexpr u32 kMostExponentBits = 1 << 30;

struct SurveyJob {
  u64 p;
  Grouping grouping;
  int operand_count, max_degree;
  bool exponent;     // the second operand is an integer
  bool modulus;      // the last must not be 0
  bool zero_annuls;  // if any is 0, so is the result
  u32 rows;
  DeviceInput operands[3];
  u16* keys;
  KeyTally* tallies;  // cleared beforehand, like the faults
  RowFaults* faults;
};

/// The key of Grouping::by_size, which degrees within a quarter of each other share.
POLYBATCH_INLINE u32 size_key(u64 p, int degree) {
  return degree | ((1 << most(bit_length(degree) - 3, p == 2 ? 4 : 0)) - 1);
}

void survey_rows(Slot& slot, const SurveyJob& job);
/// Lists the rows by key. KeyTally::rows must hold where each key's begin, and ends up where they end.
void sort_rows(Slot& slot, u32 rows, const u16* keys, KeyTally* tallies, u32* order);

/// Fills a plane with the given rows.
void gather_rows(Slot& slot, DeviceInput from, Items rows, PlaneFormat format, void* plane);

struct ScatterJob {
  Items rows;
  PlaneFormat format;
  const void* plane;  // if null, every result is `constant`
  u64 constant;
  const u8* kept;  // if set, the result is 0 where this is
  DeviceOutput to;
  RowFaults* faults;
};

void scatter_rows(Slot& slot, const ScatterJob& job);
/// Notes which of a plane's gcds are 1: in `coprime` by record, and in `verdicts`, if set, by row.
void find_coprime(Slot& slot, Items rows, PlaneFormat format, const void* plane, u8* coprime, u8* verdicts);

/// Gives the verdict to rows(i), for each i of `chosen`.
void set_verdicts(Slot& slot, Items rows, Items chosen, u8 verdict, u8* verdicts);
/// Says of each polynomial of degree 1 whether its root generates the units of Z_p.
void test_roots(Slot& slot, u64 p, std::span<const u64> primes, DeviceInput polys, Items rows, u8* verdicts);

}  // namespace polybatch::kernels::gpu
