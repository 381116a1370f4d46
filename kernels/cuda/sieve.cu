// The sieves of the ascending search, which flag the candidates that deserve a trial.
#include "kernels/algorithms/sieve.hpp"
#include "kernels/cuda/fields.cuh"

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
  const u32 end = least(places, job.first + job.count - start);
  for (u32 place = most(job.first, start) - start + threadIdx.x; place < end; place += kSieveThreads)
    job.open[start + place - job.first] = ~crossed[place / 32] >> place % 32 & 1;
}

/// Opens the candidates whose constant term is not zero, nor one that no primitive polynomial has.
__global__ void __launch_bounds__(kSieveThreads)
    constant_term_kernel(u64 first_block, const __grid_constant__ SieveJob job,
                         MontgomeryConstants constants) {
  const u64 i = (first_block + blockIdx.x) * kSieveThreads + threadIdx.x;
  if (i >= job.count) return;
  const auto lanes = Odd<u64>::lanes(constants);
  u32 number = job.first + static_cast<u32>(i);
  const u64 term = job.numbering.base[0] + job.numbering.take_digit(number);
  const u64 norm = lanes.enter(job.degree % 2 == 0 ? term : lanes.sub(0, term));
  bool open = term != 0;
  for (int k = 0; k < job.exponent_count; ++k) {
    u64 power = norm;
    for (int bit = 62 - __clzll(job.exponents[k]); bit >= 0; --bit) {
      power = lanes.mul(power, power);
      if ((job.exponents[k] >> bit & 1) != 0) power = lanes.mul(power, norm);
    }
    open = open && power != lanes.one();
  }
  job.open[i] = open ? 1 : 0;
}

/// Division by a p below 2^16.
struct SmallPrime {
  u32 p, reciprocal;

  POLYBATCH_DEVICE u32 remainder(u32 x) const {
    x -= __umulhi(x, reciprocal) * p;
    return least(x, x - p);
  }
};

/// Each monic g of degree `depth` has exactly one multiple in a run of p^depth candidates, and a thread
/// finds it. Taking the reducible g too costs less than a table of the others would save.
__global__ void __launch_bounds__(kSieveThreads)
    odd_sieve_kernel(u64 first_block, const __grid_constant__ SieveJob job, SmallPrime prime, int depth,
                     u32 run) {
  constexpr int kTop = kOddSieveDepth - 1;
  const u32 task =
      job.first / run * run + static_cast<u32>(first_block + blockIdx.x) * kSieveThreads + threadIdx.x;
  u32 upper = task / run, which = task % run;
  if (upper * run >= job.first + job.count) return;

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

  u32 number = task / run;
  POLYBATCH_UNROLL
  for (int i = kTop; i >= 0; --i)
    if (i > kTop - depth) number = number * prime.p + (rest[i] == 0 ? 0 : prime.p - rest[i]);
  if (number - job.first < job.count) job.open[number - job.first] = 0;
}

/// How many aligned runs of this size hold the job's numbers.
inline u64 runs_of(const SieveJob& job, u32 size) {
  return (job.first + job.count - 1) / size - job.first / size + 1;
}

void run_sieve(Slot& slot, const SieveJob& job) {
  constexpr const char* kName = "launching the sieve";
  if (job.p == 2) {
    const u32 places = u32{1} << (job.segment_bits - 2);
    const Grid grid{runs_of(job, places), kSieveThreads, pieces_of(places, 32) * sizeof(u32),
                    places / 8 + u64{1000} * job.degree};
    return launch(slot, kName, grid, binary_sieve_kernel, job);
  }
  const u64 instructions = 64 + u64{64} * job.exponent_count * bit_length(job.p);
  launch(slot, kName, {pieces_of(job.count, kSieveThreads), kSieveThreads, 0, instructions},
         constant_term_kernel, job, Odd<u64>::constants(job.p));
  u32 run = 1;
  for (int depth = 1; depth <= job.depth; ++depth) {
    const SmallPrime prime{job.numbering.radix, ~u32{0} / job.numbering.radix};
    run *= prime.p;
    const Grid grid{pieces_of(runs_of(job, run) * run, kSieveThreads), kSieveThreads, 0,
                    u64{64} * job.degree};
    launch(slot, kName, grid, odd_sieve_kernel, job, prime, depth, run);
  }
}

}  // namespace polybatch::kernels::gpu
