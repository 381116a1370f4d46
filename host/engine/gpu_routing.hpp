// Every constant that routes work between the CPU and the GPUs. They are judgements: none has been measured
// on a GPU. kernels/cuda/tuning.hpp has the size of a piece, and crossover.cpp the choices on the CPU.
#pragma once
#include <bit>
#include <cstdint>

namespace polybatch::routing {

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
