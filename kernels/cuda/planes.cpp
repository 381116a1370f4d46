#include "kernels/cuda/planes.hpp"

namespace polybatch::kernels::gpu {
namespace {

/// Calls visit(record, the index of its first unit, the step to its next).
template <class Visit>
void each_record(PlaneFormat format, std::size_t count, Visit visit) {
  if (format.order == Order::by_tile) {
    for (std::size_t record = 0; record < count; ++record)
      visit(record, tile_index(record, format.units), kWarp);
  } else {
    for (std::size_t record = 0; record < count; ++record) visit(record, record * format.units, 1);
  }
}

template <class Unit, int kPerWord>
void pack_as(PlaneFormat format, const u64* rows, std::size_t stride, std::size_t count, void* plane) {
  each_record(format, count, [=](std::size_t record, std::size_t first, std::size_t step) {
    const u64* row = rows + record * stride;
    Unit* units = static_cast<Unit*>(plane) + first;
    for (std::size_t i = 0, end = format.units; i < end; ++i)
      units[i * step] = static_cast<Unit>(row[i / kPerWord] >> 32 * (i % kPerWord));
  });
}

template <class Unit, int kPerWord>
void unpack_as(PlaneFormat format, const void* plane, std::size_t count, u64* rows, std::size_t stride,
               int width) {
  each_record(format, count, [=](std::size_t record, std::size_t first, std::size_t step) {
    u64* row = rows + record * stride;
    const Unit* units = static_cast<const Unit*>(plane) + first;
    int word = 0;
    for (int i = 0; i < format.units; i += kPerWord) {
      const u64 high = kPerWord == 2 && i + 1 < format.units ? units[(i + 1) * step] : 0;
      row[word++] = units[i * step] | high << 32;
    }
    while (word < width) row[word++] = 0;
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

void PlaneFormat::unpack(const void* plane, std::size_t count, u64* rows, std::size_t stride,
                         int width) const {
  switch (packing) {
    case Packing::halves: return unpack_as<u32, 2>(*this, plane, count, rows, stride, width);
    case Packing::narrow: return unpack_as<u32, 1>(*this, plane, count, rows, stride, width);
    case Packing::whole: return unpack_as<u64, 1>(*this, plane, count, rows, stride, width);
  }
}

}  // namespace polybatch::kernels::gpu
