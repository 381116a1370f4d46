// Checks, sorts and moves the rows of a batch in device memory.
#include "kernels/cuda/fields.cuh"
#include "kernels/cuda/resident_rows.hpp"

namespace polybatch::kernels::gpu {

inline constexpr int kRowThreads = 256;
inline constexpr u32 kNoKey = ~u32{0};

POLYBATCH_DEVICE u64 thread_number(u64 first_block) {
  return (first_block + blockIdx.x) * kRowThreads + threadIdx.x;
}

template <class... Parameters>
void launch_rows(Slot& slot, u64 threads, u64 instructions, void (*kernel)(u64, Parameters...),
                 const std::type_identity_t<Parameters>&... arguments) {
  launch(slot, "launching a pass over the rows",
         {pieces_of(threads, kRowThreads), kRowThreads, 0, instructions}, kernel, arguments...);
}

/// Reading first spares most threads the atomic operation.
POLYBATCH_DEVICE void raise_to(u32* largest, u32 value) {
  if (*largest < value) atomicMax(largest, value);
}

/// Counts the warp's rows under their keys, with one atomic operation for each key. Returns what the count
/// was before this lane's row.
POLYBATCH_DEVICE u32 count_in(KeyTally* tallies, u32 key) {
  const u32 lane = threadIdx.x % kWarp;
  u32 place = 0;
  POLYBATCH_ROLLED
  for (u32 left = __ballot_sync(kAllLanes, key != kNoKey); left != 0;) {
    const u32 leader = 31 - __clz(left), shared_key = __shfl_sync(kAllLanes, key, leader);
    const u32 alike = __ballot_sync(kAllLanes, key == shared_key);
    u32 before = 0;
    if (lane == leader) before = atomicAdd(&tallies[key].rows, static_cast<u32>(__popc(alike)));
    before = __shfl_sync(kAllLanes, before, leader);
    if (key == shared_key) place = before + __popc(alike & ((u32{1} << lane) - 1));
    left &= ~alike;
  }
  return place;
}

struct RowShape {
  u64 length;  // the degree plus 1
  u64 greatest, sum;
};

POLYBATCH_DEVICE RowShape shape_of(DeviceInput matrix, u32 row, bool bits) {
  const u64* words = matrix.data + row * matrix.stride;
  RowShape shape{};
  POLYBATCH_ROLLED
  for (u64 i = 0; i < matrix.width; ++i) {
    const u64 word = words[i];
    if (word != 0) shape.length = bits ? 64 * i + 64 - __clzll(word) : i + 1;
    shape.greatest = most(shape.greatest, word);
    shape.sum ^= word;
  }
  return shape;
}

POLYBATCH_DEVICE u32 survey_row(const SurveyJob& job, u32 row) {
  const bool binary = job.p == 2;
  u64 longest = 0, exponent_bits = 0;
  bool any_zero = false;
  RowShape last{};
  POLYBATCH_ROLLED
  for (int k = 0; k < job.operand_count; ++k) {
    const bool integer = job.exponent && k == 1;
    last = shape_of(job.operands[k], row, binary || integer);
    if (integer) {
      exponent_bits = last.length;
      continue;
    }
    if (!binary && last.greatest >= job.p) raise_to(&job.faults->coefficient, ~row);
    longest = most(longest, last.length);
    any_zero = any_zero || last.length == 0;
  }
  if (job.modulus && last.length == 0) raise_to(&job.faults->zero_modulus, ~row);
  if (exponent_bits > kMostExponentBits) raise_to(&job.faults->exponent, ~row);
  if (longest > job.max_degree + u64{1}) {
    raise_to(&job.faults->degree, ~row);
    return 0;
  }

  const int degree = static_cast<int>(longest) - 1;
  u32 key = 0;
  if (job.zero_annuls && any_zero) return key;
  if (job.grouping == Grouping::by_size) key = size_key(job.p, most(degree, 1));
  if (job.grouping == Grouping::by_degree) key = degree + 1;
  if (job.grouping == Grouping::by_modulus) key = static_cast<u32>(most<u64>(last.length, 1)) - 1;
  if (job.grouping == Grouping::by_trials) {
    const u64 low = job.operands[0].data[row * job.operands[0].stride];
    const bool rootless = binary ? (low & __popcll(last.sum) & 1) != 0 : low != 0;
    key = degree == 1 || (degree > 1 && rootless) ? degree : 0;
  }
  raise_to(&job.tallies[key].degree, most(degree, 1));
  if (job.exponent) raise_to(&job.tallies[key].exponent_bits, static_cast<u32>(exponent_bits));
  return key;
}

__global__ void __launch_bounds__(kRowThreads)
    survey_kernel(u64 first_block, const __grid_constant__ SurveyJob job) {
  const u64 row = thread_number(first_block);
  const u32 key = row < job.rows ? survey_row(job, static_cast<u32>(row)) : kNoKey;
  if (key != kNoKey) job.keys[row] = static_cast<u16>(key);
  count_in(job.tallies, key);
}

void survey_rows(Slot& slot, const SurveyJob& job) {
  u64 words = 0;
  for (int k = 0; k < job.operand_count; ++k) words += job.operands[k].width;
  launch_rows(slot, job.rows, 16 * words + 1024, survey_kernel, job);
}

__global__ void __launch_bounds__(kRowThreads)
    sorting_kernel(u64 first_block, u32 rows, const u16* keys, KeyTally* tallies, u32* order) {
  const u64 row = thread_number(first_block);
  const u32 place = count_in(tallies, row < rows ? keys[row] : kNoKey);
  if (row < rows) order[place] = static_cast<u32>(row);
}

void sort_rows(Slot& slot, u32 rows, const u16* keys, KeyTally* tallies, u32* order) {
  launch_rows(slot, rows, 1024, sorting_kernel, rows, keys, tallies, order);
}

/// A thread for each unit of the plane.
__global__ void __launch_bounds__(kRowThreads)
    gather_kernel(u64 first_block, DeviceInput from, Items rows, PlaneFormat format, void* plane, u32 size) {
  if (thread_number(first_block) >= size) return;
  const auto index = static_cast<u32>(thread_number(first_block));
  const u32 units = format.units;
  const bool tiled = format.order == Order::by_tile, halves = format.packing == Packing::halves;
  const u32 record = tiled ? index / (kWarp * units) * kWarp + index % kWarp : index / units;
  const u32 unit = (tiled ? index / kWarp : index) % units, word = halves ? unit / 2 : unit;
  const u64 value =
      word < from.width ? from.data[rows(least(record, rows.count - 1)) * from.stride + word] : 0;
  if (format.packing == Packing::whole) {
    static_cast<u64*>(plane)[index] = value;
  } else {
    static_cast<u32*>(plane)[index] = static_cast<u32>(halves ? value >> 32 * (unit % 2) : value);
  }
}

void gather_rows(Slot& slot, DeviceInput from, Items rows, PlaneFormat format, void* plane) {
  const auto size = static_cast<u32>(format.bytes(rows.count) / format.unit_bytes());
  launch_rows(slot, size, 128, gather_kernel, from, rows, format, plane, size);
}

/// One word of a record's row, which is 0 past its units.
POLYBATCH_DEVICE u64 word_in(PlaneFormat format, const void* plane, u32 record, u64 word) {
  const auto unit = [&](u64 i) -> u64 {
    if (i >= static_cast<u64>(format.units)) return 0;
    const u64 index = format.order == Order::by_tile ? tile_index(record, format.units) + i * kWarp
                                                     : u64{record} * format.units + i;
    return format.packing == Packing::whole ? static_cast<const u64*>(plane)[index]
                                            : static_cast<const u32*>(plane)[index];
  };
  return format.packing == Packing::halves ? unit(2 * word) | unit(2 * word + 1) << 32 : unit(word);
}

POLYBATCH_INLINE u32 words_in(PlaneFormat format) {
  return format.packing == Packing::halves ? (format.units + 1) / 2 : format.units;
}

/// A thread for each of `words` words of each row.
__global__ void __launch_bounds__(kRowThreads) scatter_kernel(u64 first_block, ScatterJob job, u64 words) {
  const u64 index = thread_number(first_block), record = index / words, word = index - record * words;
  if (record >= job.rows.count) return;
  const u32 row = job.rows(static_cast<u32>(record));
  u64 value = job.plane != nullptr ? word_in(job.format, job.plane, static_cast<u32>(record), word)
              : word == 0          ? job.constant
                                   : 0;
  if (job.kept != nullptr && job.kept[record] == 0) value = 0;
  if (word < job.to.width) {
    job.to.data[row * job.to.stride + word] = value;
  } else if (value != 0) {
    raise_to(&job.faults->width, ~row);
  }
}

void scatter_rows(Slot& slot, const ScatterJob& job) {
  const u64 words = most<u64>(job.to.width, words_in(job.format));
  launch_rows(slot, job.rows.count * words, 128, scatter_kernel, job, words);
}

__global__ void __launch_bounds__(kRowThreads) coprime_kernel(u64 first_block, Items rows, PlaneFormat format,
                                                              const void* plane, u8* coprime, u8* verdicts) {
  if (thread_number(first_block) >= rows.count) return;
  const auto record = static_cast<u32>(thread_number(first_block));
  u64 rest = 0;
  POLYBATCH_ROLLED
  for (u32 word = 0; word < words_in(format); ++word)
    rest |= word_in(format, plane, record, word) ^ (word == 0 ? 1 : 0);
  coprime[record] = rest == 0 ? 1 : 0;
  if (verdicts != nullptr) verdicts[rows(record)] = rest == 0 ? 1 : 0;
}

void find_coprime(Slot& slot, Items rows, PlaneFormat format, const void* plane, u8* coprime, u8* verdicts) {
  launch_rows(slot, rows.count, u64{32} * format.units, coprime_kernel, rows, format, plane, coprime,
              verdicts);
}

__global__ void __launch_bounds__(kRowThreads)
    verdict_kernel(u64 first_block, Items rows, Items chosen, u32 verdict, u8* verdicts) {
  const u64 i = thread_number(first_block);
  if (i < chosen.size()) verdicts[rows(chosen(static_cast<u32>(i)))] = static_cast<u8>(verdict);
}

void set_verdicts(Slot& slot, Items rows, Items chosen, u8 verdict, u8* verdicts) {
  launch_rows(slot, chosen.count, 32, verdict_kernel, rows, chosen, verdict, verdicts);
}

struct RootJob {
  bool binary;
  DeviceInput polys;
  Items rows;
  int exponent_count;
  u64 exponents[SieveJob::kMaxPrimes];
};

/// The root of a x + c is -c / a, whose e-th power is 1 when (-c)^e = a^e.
__global__ void __launch_bounds__(kRowThreads)
    linear_kernel(u64 first_block, const __grid_constant__ RootJob job, MontgomeryConstants constants,
                  u8* verdicts) {
  if (thread_number(first_block) >= job.rows.count) return;
  const u32 row = job.rows(static_cast<u32>(thread_number(first_block)));
  const u64* f = job.polys.data + row * job.polys.stride;
  const auto lanes = Odd<u64>::lanes(constants);
  bool generates = (job.binary ? f[0] & 1 : f[0]) != 0;
  POLYBATCH_ROLLED
  for (int k = 0; k < job.exponent_count; ++k)
    generates = generates && scalar_power(lanes, lanes.enter(lanes.sub(0, f[0])), job.exponents[k]) !=
                                 scalar_power(lanes, lanes.enter(f[1]), job.exponents[k]);
  verdicts[row] = generates ? 1 : 0;
}

void test_roots(Slot& slot, u64 p, std::span<const u64> primes, DeviceInput polys, Items rows, u8* verdicts) {
  RootJob job{p == 2, polys, rows};
  for (const u64 q : primes) job.exponents[job.exponent_count++] = (p - 1) / q;
  launch_rows(slot, rows.count, 64 + 8192 * primes.size(), linear_kernel, job,
              p == 2 ? MontgomeryConstants{} : Odd<u64>::constants(p), verdicts);
}

}  // namespace polybatch::kernels::gpu
