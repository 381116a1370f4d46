// Every threshold and cost that decides where work runs. They change the time, and never a result.
// kernels/cuda/tuning.hpp has the size of a GPU's pieces.
#pragma once
#include <bit>
#include <cstddef>
#include <cstdint>

namespace polybatch::routing {

// Lanes, or one record at a time. bench_crossover measures these.

/// The lanes' highest degrees, which bound a thread's scratch memory to a few MiB.
inline constexpr int kMaxBinaryDegree = 8191, kMaxOddDegree = 4095, kMaxOddTrialDegree = 256;

/// Up to so many records are not sorted into groups unless the lanes would take them.
inline constexpr std::size_t kFewRecords = 16;

/// One pass of an AVX-512 kernel, over a whole vector of problems of degree n, takes as long as
/// base + n / slope + overhead / n calls of the faster library. The kernels are quadratic and the libraries
/// are not, so the ratio grows with n. These fits lie a little above what a Skylake Xeon gave with NTL 11.5
/// and FLINT 2.9.
struct PassCost {
  double base, slope, overhead;
};

struct LaneCosts {
  PassCost pass[5];  // by CostClass, up to irreducibility
  int imbalance;     // about half of what the kernels gain on balanced operands
};

/// By LaneWidth.
inline constexpr LaneCosts kLaneCosts[] = {
    {{{16, 80, 40}, {16, 80, 40}, {20, 50, 250}, {6, 10, 0}, {20, 1.5, 0}}, 8},         // GF(2)
    {{{0.85, 1300, 14}, {0.8, 450, 7}, {3, 110, 24}, {1.5, 45, 0}, {1.5, 11, 0}}, 8},   // p < 2^16
    {{{0.8, 1000, 6}, {0.9, 420, 2}, {1.5, 450, 12}, {1.4, 160, 0}, {1.3, 16, 0}}, 4},  // p < 2^31
    {{{1.1, 1200, 5}, {1.2, 430, 2}, {2.8, 140, 12}, {1.2, 55, 0}, {1.2, 11, 0}}, 4},   // p < 2^32
    {{{1.7, 900, 5}, {1.6, 350, 2}, {2.5, 220, 8}, {2.2, 90, 0}, {1.7, 22, 0}}, 2},     // p < 2^64
};

/// A pass costs about the same on every instruction set, but this part of it on a single word.
inline constexpr double kSingleWordPass = 0.4;

/// A pass of the bit-sliced lanes of GF(3) costs what one in so many of its problems do on 16-bit lanes.
inline constexpr std::size_t kTritGain = 4;

// Over GF(2): bit-sliced lanes, packed words, a LongRing or NTL.

/// A whole vector of problems bit-sliced, and one problem packed.
struct BinaryCosts {
  std::size_t sliced, packed;
};

/// Nanoseconds for Euclid's algorithm with so many rows of results, on a Zen 3. On a Skylake Xeon a pass of
/// AVX-512 takes four fifths as long as one of AVX2.
inline BinaryCosts euclid_costs(std::size_t n, std::size_t rows, std::size_t lanes, int carryless_cycles) {
  return {(n * n + 75 * n) * (4 * rows + 1) / (lanes == 512 ? 13 : 11),
          40 + 5 * n / 2 + rows * (n / 4 + n * n / 5500) * carryless_cycles / 2};
}

/// Instructions for the squares of a trial. Past 7 words, packed code is not unrolled.
inline BinaryCosts trial_costs(std::size_t n, std::size_t squares, std::size_t lanes, int carryless_cycles) {
  const std::size_t words = (n + 63) / 64;
  return {squares * ((lanes == 512 ? 3 : 5) * n * n / 2 + 8 * n),
          squares * (words * words + 5 * words + 12) * carryless_cycles * (words < 8 ? 1 : 2) + 600};
}

/// What divides the packed cost of a trial on so many lanes of VPCLMULQDQ. Some processors take eight in two
/// halves.
inline std::size_t wide_gain(std::size_t lanes) { return 1 + lanes / 4; }

/// The most words at which the packed kernels, which need no batch, beat NTL.
struct PackedLimits {
  std::size_t euclid, product, power, trial, factoring;
};
inline constexpr PackedLimits kWithCarryless{8192, 64, 8, 128, 32}, kWithoutCarryless{4, 1, 1, 0, 1};

/// The degrees from which a LongRing beats the trials on lanes on a Zen 3: for too few polynomials to fill
/// the packed lanes, for sparse ones, and for any.
inline constexpr std::int64_t kLongTestIfFew = 320, kLongTestIfSparse = 900, kLongTest = 1500;
inline constexpr std::size_t kFewTests = 3;

/// The degree of the modulus from which its powers win, alone and against whole vectors of lanes. A short
/// exponent does not pay for bringing the base into the ring.
inline constexpr std::int64_t kLongPower = 64, kLongPowerInBatches = 512, kLongPowerExponentBits = 8;

/// The words from which Karatsuba's method saves more than padding its operands costs, and past which they
/// are padded to whole vectors of AVX-512.
inline constexpr std::size_t kLeastKaratsubaWords = 6, kPaddedProductWords = 12;

/// What such a product of 16 words takes, and one point of the transform that replaces it.
inline double cycles_of_16_words(int vector_words) {
  return vector_words == 8 ? 170 : vector_words == 4 ? 260 : 400;
}
inline constexpr double kCyclesPerPoint = 290;

// Over Z_p: NTL or FLINT.

enum class LibraryCall { product, division, gcd, xgcd, power };

/// For operands of n terms, with NTL 11.5 and FLINT 2.9 on a Skylake Xeon. FLINT packs small coefficients
/// into one integer, so NTL's transforms gain the sooner the larger p is.
inline bool ntl_is_faster(LibraryCall call, std::uint64_t p, std::size_t n) {
  const auto bits = std::bit_width(p);
  switch (call) {
    case LibraryCall::product: return bits > 32 ? n >= 1024 : bits > 24 && n >= 8192;
    case LibraryCall::xgcd: return bits > 24 && n >= 900;
    case LibraryCall::division: return bits > 32 && n >= 8192;
    case LibraryCall::gcd:
      // FLINT turns to its half-gcd a little too soon.
      if (bits > 32) return n >= 128;
      return bits > 24 ? (n >= 280 && n < 1100) || n >= 8192 : bits <= 16 && n >= 200 && n < 400;
    case LibraryCall::power:
      if (bits > 24) return n <= 24 || n >= 200;
      return n >= (bits > 16 ? 450 : bits > 4 ? 1500 : 8192);
  }
  return false;
}

// The methods of `shared`, other than its trees. bench_shared measures these.

inline bool all_pairs_win(std::uint64_t p, std::size_t records, std::int64_t degree) {
  return p != 2 && p >> 32 == 0 && records <= 100 && degree <= 128;
}

/// Over Z_p the tree is the faster by little at this size, and its levels would take gigabytes.
inline bool factoring_wins(std::uint64_t p, std::size_t records, std::size_t words, std::int64_t degree) {
  return p == 2 ? degree < 256 && records > 2000 : degree <= 256 && words > 1 << 23;
}

// The CPU or the GPUs. These are judgements: none has been measured on a GPU.

/// Under `auto`, how long each worker's kernels run before the GPUs are started: about what that takes.
inline constexpr double kStartSeconds = 0.3;

/// The pieces for each GPU that the chunks of all workers make together: the threads of one piece read and
/// print while the other is computed.
inline constexpr double kPiecesInFlight = 2;

/// Under `auto`, a chunk takes at most this part of the time so far, so that the last leaves little waiting.
inline constexpr double kChunkOfRun = 1.0 / 32;

/// The GPUs' share of each call under `auto`: at first, at least and at most. The rest keeps the thread busy
/// while it waits, and shows the CPU's rate.
inline constexpr double kFirstShare = 0.25, kLeastShare = 1.0 / 16, kMostShare = 255.0 / 256;

/// What using a GPU costs the host beyond the measured staging, which counts twice: for each byte, since
/// chunks outgrow the cache, and as a part of the CPU's kernels, whose calls are cut up.
inline constexpr double kUncachedByteSeconds = 0.25e-9, kCuttingLoss = 0.05;

/// Whether the GPUs pay is judged after this many calls and seconds of each worker. If not, they rest for so
/// many times that long, and twice as long again after each further failure, up to a limit.
inline constexpr double kTrialCalls = 4, kTrialSeconds = 0.02, kFirstRest = 32, kLongestRest = 512;

/// The most of a call that the CPU recomputes as a check.
inline constexpr double kMostRecomputed = 0.25;

/// A piece of a search holds at most the work of this many seconds of a core for each multiprocessor, which
/// bounds what a checkpoint loses. Under `auto`, a chunk also takes a core at most the second, should the GPU
/// fail.
inline constexpr double kSecondsPerMultiprocessor = 1, kLongestOnFallback = 10;

/// Roughly what the CPU's kernels take for one problem's product or gcd at degree n. It sizes the sample that
/// is recomputed, whose real time is then charged.
inline double product_seconds(std::uint64_t p, double n) {
  return 5e-9 + (n + 8) * (n + 8) * (p == 2 ? 2e-12 : p >> 32 == 0 ? 4e-10 : 2e-9);
}

/// Likewise for the trials of one candidate, most of which fail early.
inline double trial_seconds(std::uint64_t p, double n) {
  return product_seconds(p, n) * (n + static_cast<double>(std::bit_width(p))) / 4;
}

}  // namespace polybatch::routing
