// How operands and results lie in device memory. Each operand of a piece has its own plane, in units just
// wide enough for the field, so that little crosses the bus and a warp's accesses are contiguous.
#pragma once
#include "kernels/cuda/tuning.hpp"

namespace polybatch::kernels::gpu {

enum class Packing : u8 {
  halves,  // a unit is half a word: 32 coefficients over GF(2), or 32 bits of an exponent
  narrow,  // a unit is a coefficient below 2^32
  whole,   // a unit is a word
};

inline Packing packing_of(u64 p) {
  return p == 2 ? Packing::halves : p >> 32 == 0 ? Packing::narrow : Packing::whole;
}

enum class Order : u8 {
  by_record,  // for kernels that spread a record over threads
  by_tile,    // [tile of 32 records][unit][record], for kernels that give a thread whole records
};

POLYBATCH_INLINE u64 tile_index(u64 record, int units) {
  return record / kWarp * kWarp * units + record % kWarp;
}

/// A plane as a kernel sees it.
struct Plane {
  void* data;
  int units;   // of each record
  int stride;  // from one record to the next: `units`, but for the operands of Euclid's algorithm
};

struct PlaneFormat {
  Packing packing;
  Order order;
  int units;

  /// For rows of `length` coefficients, or bits of an exponent.
  static PlaneFormat of(Packing packing, Order order, int length) {
    return {packing, order, packing == Packing::halves ? (length + 31) / 32 : length};
  }

  std::size_t unit_bytes() const { return packing == Packing::whole ? sizeof(u64) : sizeof(u32); }
  std::size_t record_bytes() const { return units * unit_bytes(); }
  std::size_t bytes(std::size_t count) const { return (count + kWarp - 1) / kWarp * kWarp * record_bytes(); }
  Plane at(void* data) const { return {data, units, units}; }
  Plane strided(void* data, std::size_t bytes) const {
    return {data, units, static_cast<int>(bytes / unit_bytes())};
  }

  /// Reads `count` rows that are `stride` words apart. The last is repeated to the end of its tile.
  void pack(const u64* rows, std::size_t stride, std::size_t count, void* plane) const;
  /// The words that the longest of so many records takes, and at least 1. The order is by record.
  int longest(const void* plane, std::size_t count) const;
  /// Writes rows of `width` words, cut or padded with zeros.
  void unpack(const void* plane, std::size_t count, u64* rows, std::size_t stride, int width) const;
};

/// For rows of `length` coefficients, in the kernels that work modulo a polynomial of this degree.
inline PlaneFormat ring_format(u64 p, int modulus_degree, int length) {
  if (p == 2 && modulus_degree > kWidestSlices) return {Packing::whole, Order::by_tile, (length + 63) / 64};
  return PlaneFormat::of(packing_of(p), Order::by_tile, length);
}

}  // namespace polybatch::kernels::gpu
