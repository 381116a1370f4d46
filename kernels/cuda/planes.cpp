#include "kernels/cuda/planes.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>
#include <vector>

namespace polybatch::kernels::gpu {
namespace {

/// Calls visit(record, the index of its first unit, the step to its next). The step is a constant, so that
/// loops over the units of a record become vector code.
template <class Visit>
void each_record(PlaneFormat format, std::size_t count, Visit visit) {
  if (format.order == Order::by_tile) {
    for (std::size_t record = 0; record < count; ++record)
      visit(record, tile_index(record, format.units), std::integral_constant<std::size_t, kWarp>());
  } else {
    for (std::size_t record = 0; record < count; ++record)
      visit(record, record * format.units, std::integral_constant<std::size_t, 1>());
  }
}

template <class Unit, int kPerWord>
void pack_as(PlaneFormat format, const u64* rows, std::size_t stride, std::size_t count, void* plane) {
  const std::size_t padded = format.order == Order::by_tile ? (count + kWarp - 1) / kWarp * kWarp : count;
  each_record(format, padded, [=](std::size_t record, std::size_t first, auto step) {
    const u64* row = rows + std::min(record, count - 1) * stride;
    Unit* units = static_cast<Unit*>(plane) + first;
    const std::size_t whole = format.units / kPerWord;
    for (std::size_t word = 0; word < whole; ++word)
      for (int k = 0; k < kPerWord; ++k)
        units[(kPerWord * word + k) * step] = static_cast<Unit>(row[word] >> 32 * k);
    if (format.units % kPerWord != 0) units[kPerWord * whole * step] = static_cast<Unit>(row[whole]);
  });
}

template <class Unit, int kPerWord>
void unpack_as(PlaneFormat format, const void* plane, std::size_t count, u64* rows, std::size_t stride,
               int width) {
  const int taken = std::min(format.units, kPerWord * width);
  each_record(format, count, [=](std::size_t record, std::size_t first, auto step) {
    u64* row = rows + record * stride;
    const Unit* units = static_cast<const Unit*>(plane) + first;
    std::size_t word = 0;
    for (const std::size_t whole = taken / kPerWord; word < whole; ++word)
      row[word] =
          units[kPerWord * word * step] | (kPerWord == 2 ? u64{units[(2 * word + 1) * step]} << 32 : 0);
    if (taken % kPerWord != 0) row[word] = units[kPerWord * word * step], ++word;
    std::fill(row + word, row + width, 0);
  });
}

}  // namespace

void PlaneFormat::pack(const u64* rows, std::size_t stride, std::size_t count, void* plane) const {
  switch (packing) {
    case Packing::halves: return pack_as<u32, 2>(*this, rows, stride, count, plane);
    case Packing::narrow: return pack_as<u32, 1>(*this, rows, stride, count, plane);
    case Packing::whole: return pack_as<u64, 1>(*this, rows, stride, count, plane);
  }
}

int PlaneFormat::longest(const void* plane, std::size_t count) const {
  // Comparing the end of each record with zeros reads forwards, and on the widest vectors.
  const std::size_t each = record_bytes(), word = packing == Packing::narrow ? sizeof(u32) : sizeof(u64);
  const std::vector<std::byte> zeros(each);
  const auto* record = static_cast<const std::byte*>(plane);
  std::size_t used = word;
  for (std::size_t i = 0; i < count && used < each; ++i, record += each)
    while (used < each && std::memcmp(record + used, zeros.data(), each - used) != 0) used += word;
  return static_cast<int>(used / word);
}

void PlaneFormat::unpack(const void* plane, std::size_t count, u64* rows, std::size_t stride,
                         int width) const {
  switch (packing) {
    case Packing::halves: return unpack_as<u32, 2>(*this, plane, count, rows, stride, width);
    case Packing::narrow: return unpack_as<u32, 1>(*this, plane, count, rows, stride, width);
    case Packing::whole: return unpack_as<u64, 1>(*this, plane, count, rows, stride, width);
  }
}

}  // namespace polybatch::kernels::gpu
