// The sieves of the ascending search, which mark the candidates that deserve a trial.
#include "kernels/algorithms/sieve.hpp"
#include "kernels/cuda/fields.cuh"
#include "kernels/cuda/marks.cuh"

namespace polybatch::kernels::gpu {

inline constexpr int kSieveThreads = 256;

/// A thread crosses off at most 2^this multiples at a time, so that the many multiples of the few smallest
/// irreducibles still occupy the whole block.
inline constexpr int kWalkBits = 7;

POLYBATCH_DEVICE void cross_off(const SieveJob& job, int depth, const u64* base, u32* crossed) {
  const int multiple_bits = job.segment_bits - 2 - depth, part_bits = most(multiple_bits - kWalkBits, 0);
  const u32 steps = u32{1} << (multiple_bits - part_bits);
  const u32 walks = (job.starts[depth + 1] - job.starts[depth]) << part_bits;
  for (u32 walk = threadIdx.x; walk < walks; walk += kSieveThreads) {
    const u32 g = job.irreducibles[job.starts[depth] + (walk >> part_bits)];
    u32 place = first_multiple(g, depth, base, job.degree);
    for (int bit = 0; bit < part_bits; ++bit)
      if ((walk >> bit & 1) != 0) place ^= next_multiple(g, steps << bit);
    for (u32 step = 1; step <= steps; place ^= next_multiple(g, step++))
      atomicOr(&crossed[place / 32], u32{1} << place % 32);
  }
}

/// A block sieves one segment in shared memory, a bit to a place.
__global__ void __launch_bounds__(kSieveThreads)
    binary_sieve_kernel(u64 first_block, const __grid_constant__ SieveJob job) {
  __shared__ u64 base[kMaxRingDegree / 64 + 1];
  u32* crossed = shared_memory<u32>();
  const u32 places = u32{1} << (job.segment_bits - 2);
  const u32 start = (job.first / places + static_cast<u32>(first_block) + blockIdx.x) * places;
  if (static_cast<int>(threadIdx.x) <= job.degree / 64)
    base[threadIdx.x] = job.numbering.base[threadIdx.x] | (threadIdx.x == 0 ? 4 * u64{start} : 0);
  for (u32 word = threadIdx.x; 32 * word < places; word += kSieveThreads) crossed[word] = 0;
  __syncthreads();
  for (int depth = 2; depth <= job.depth; ++depth) cross_off(job, depth, base, crossed);
  __syncthreads();
  for (u32 place = most(job.first, start) + 32 * threadIdx.x; place < start + places;
       place += 32 * kSieveThreads)
    set_marks(job.open, (place - job.first) / 32, ~crossed[(place - start) / 32]);
}

/// A block of the Z_p sieve finds about this many multiples, unless more than kMostParts blocks would then
/// each clear and merge the bits of the same run.
inline constexpr u32 kBlockTasks = 8 * kSieveThreads, kMostParts = 32;
inline constexpr u32 kSectorWords = 8;

/// Division by a p below 2^16.
struct SmallPrime {
  u32 p, reciprocal;

  POLYBATCH_DEVICE u32 remainder(u32 x) const {
    x -= __umulhi(x, reciprocal) * p;
    return least(x, x - p);
  }
};

/// The sieve by the polynomials of one degree over Z_p. Each monic g has exactly one multiple in a run of
/// p^depth candidates, and a thread finds it. Taking the reducible g too costs less than a table of the
/// others would save.
struct OddPass {
  SmallPrime prime;
  int depth;
  u32 run;
  u32 span, parts;  // `parts` blocks share `span` candidates, which are whole runs
};

/// The number of the multiple of g number task % run, in the run that holds `task`.
POLYBATCH_DEVICE u32 multiple_in_run(const SieveJob& job, const OddPass& pass, u32 task) {
  constexpr int kTop = kOddSieveDepth - 1;
  const SmallPrime prime = pass.prime;
  const int depth = pass.depth;
  u32 upper = task / pass.run, which = task % pass.run, number = upper;

  // x^depth = tail modulo g. These stand at the top of their arrays, with zeros below.
  u32 tail[kOddSieveDepth], rest[kOddSieveDepth] = {};
  POLYBATCH_UNROLL
  for (int i = kTop; i >= 0; --i) tail[i] = job.numbering.take_digit(which);

  // Horner's rule needs the digits of `upper` from the highest, so they are stacked first.
  u64 stacked = 0;
  int varying = depth;
  const int digit_bits = 32 - __clz(prime.p - 1);
  for (; upper != 0; ++varying) stacked = stacked << digit_bits | job.numbering.take_digit(upper);
  POLYBATCH_ROLLED
  for (int k = job.degree; k >= depth; --k) {
    u32 digit = static_cast<u32>(job.numbering.base[k]);
    if (k < varying) {
      digit += static_cast<u32>(stacked) & ((u32{1} << digit_bits) - 1);
      stacked >>= digit_bits;
    }
    const u32 overflow = least(rest[kTop] + digit, rest[kTop] + digit - prime.p);
    POLYBATCH_UNROLL
    for (int i = kTop; i >= 0; --i) rest[i] = prime.remainder((i > 0 ? rest[i - 1] : 0) + overflow * tail[i]);
  }

  POLYBATCH_UNROLL
  for (int i = kTop; i >= 0; --i)
    if (i > kTop - depth) number = number * prime.p + (rest[i] == 0 ? 0 : prime.p - rest[i]);
  return number;
}

/// Sets the bit of each multiple. They fall at random, so a block gathers its own in shared memory first.
__global__ void __launch_bounds__(kSieveThreads)
    odd_sieve_kernel(u64 first_block, const __grid_constant__ SieveJob job, OddPass pass) {
  u32* crossed = shared_memory<u32>();
  const u32 block = static_cast<u32>(first_block + blockIdx.x), count = job.open.count;
  const u32 start = job.first / pass.run * pass.run + block / pass.parts * pass.span;
  const u32 end = least(start + pass.span, (job.first + count + pass.run - 1) / pass.run * pass.run);
  const u32 first_word = (most(start, job.first) - job.first) / 32 / kSectorWords * kSectorWords;
  const u32 words = (least(end - job.first, count) + 31) / 32 - first_word;
  for (u32 word = threadIdx.x; word < words; word += kSieveThreads) crossed[word] = 0;
  __syncthreads();
  POLYBATCH_ROLLED
  for (u32 task = start + block % pass.parts * kSieveThreads + threadIdx.x; task < end;
       task += pass.parts * kSieveThreads) {
    const u32 place = multiple_in_run(job, pass, task) - job.first;
    if (place < count) atomicOr(&crossed[place / 32 - first_word], u32{1} << place % 32);
  }
  __syncthreads();
  for (u32 word = threadIdx.x; word < words; word += kSieveThreads)
    atomicOr(&job.open.words[first_word + word], crossed[word]);
}

/// Turns the bits of the multiples into marks for the others, unless their constant term is zero, or one that
/// no primitive polynomial has.
__global__ void __launch_bounds__(kSieveThreads)
    constant_term_kernel(u64 first_block, const __grid_constant__ SieveJob job,
                         MontgomeryConstants constants) {
  const u32 item = static_cast<u32>(first_block + blockIdx.x) * kSieveThreads + threadIdx.x;
  const u32 i = least(item, job.open.count - 1);
  const auto lanes = Odd<u64>::lanes(constants);
  u32 number = job.first + i;
  const u64 term = job.numbering.base[0] + job.numbering.take_digit(number);
  const u64 norm = lanes.enter(job.degree % 2 == 0 ? term : lanes.sub(0, term));
  bool open = term != 0 && item == i && (job.open.words[i / 32] >> i % 32 & 1) == 0;
  for (int k = 0; k < job.exponent_count; ++k) {
    const u64 power = scalar_power(lanes, norm, job.exponents[k]);
    open = open && power != lanes.one();
  }
  mark_item(job.open, item, open);
}

/// How many aligned runs of this size hold the job's numbers.
inline u64 runs_of(const SieveJob& job, u32 size) {
  return (job.first + job.open.count - 1) / size - job.first / size + 1;
}

inline constexpr const char* kLaunchingSieve = "launching the sieve";

inline void run_odd_sieve(Slot& slot, const SieveJob& job) {
  slot.clear(job.open.words, job.open.word_count() * sizeof(u32));
  OddPass pass{{job.numbering.radix, ~u32{0} / job.numbering.radix}, 1, 1};
  for (; pass.depth <= job.depth; ++pass.depth) {
    pass.run *= pass.prime.p;
    pass.span = most(kBlockTasks / pass.run, u32{1}) * pass.run;
    pass.parts = least(static_cast<u32>(pieces_of(pass.span, kBlockTasks)), kMostParts);
    const Grid grid{pieces_of(runs_of(job, pass.run) * pass.run, pass.span) * pass.parts, kSieveThreads,
                    (pass.span / 32 + kSectorWords + 2) * sizeof(u32),
                    pieces_of(pass.span, pass.parts * kSieveThreads) * 64 * job.degree};
    launch(slot, kLaunchingSieve, grid, odd_sieve_kernel, job, pass);
  }
  const u64 instructions = 64 + u64{64} * job.exponent_count * bit_length(job.p);
  launch(slot, kLaunchingSieve, {pieces_of(job.open.count, kSieveThreads), kSieveThreads, 0, instructions},
         constant_term_kernel, job, Odd<u64>::constants(job.p));
}

void run_sieve(Slot& slot, const SieveJob& job) {
  if (job.p != 2) return run_odd_sieve(slot, job);
  const u32 places = u32{1} << (job.segment_bits - 2);
  const Grid grid{runs_of(job, places), kSieveThreads, pieces_of(places, 32) * sizeof(u32),
                  places / 8 + u64{1000} * job.degree};
  launch(slot, kLaunchingSieve, grid, binary_sieve_kernel, job);
}

}  // namespace polybatch::kernels::gpu
