// The GPUs of a job, as all its threads see them. A thread stages its work as jobs and submits those to the
// queue; each GPU has a few streams, each with a thread, that take pieces from there. Nothing here needs
// CUDA's headers.
#pragma once
#include "kernels/cuda/gpu.hpp"
#include "kernels/cuda/job_queue.hpp"
#include "kernels/cuda/pinned_pool.hpp"
#include "kernels/cuda/tuning.hpp"
#include "kernels/generator_tables.hpp"
#include "kernels/odd_generator_tables.hpp"

namespace polybatch::kernels {

/// The most that a piece holds, which follows from the cards' multiprocessors and memory.
struct PieceSize {
  std::size_t bytes = 0;    // of the operands, or of the results, as rows of words
  u64 numbers = 0;          // of a list of candidates; over GF(2), a window has four polynomials for each
  u64 blocks = 0;           // of the unordered search
  int multiprocessors = 0;  // that it is meant to fill

  /// For a card whose memory sets no bound.
  static PieceSize of(int multiprocessors) {
    const auto count = static_cast<std::size_t>(least(multiprocessors, gpu::kMostMultiprocessors));
    return {count * gpu::kPieceBytes, count * gpu::kPieceNumbers, count * gpu::kPieceBlocks,
            static_cast<int>(count)};
  }
};

/// Thread-safe. The limits and the jobs' contracts are those of Backend.
class Feeder {
 public:
  /// Waits for the pieces that are running, and drops the others.
  virtual ~Feeder() = default;

  virtual JobQueue& queue() = 0;
  virtual PinnedPool& memory() const = 0;
  virtual PieceSize piece() const = 0;
  virtual DeviceTimes times() const = 0;

  virtual int max_degree(Op op, u64 p) const = 0;
  virtual int max_trial_degree(u64 p) const = 0;
  virtual int sieve_depth(u64 p, int degree, u64 count) const = 0;

  // Each job covers as much of the work's beginning as a piece holds. Rows in memory() may be read from there
  // until the job is done; others are copied.

  /// `narrow` is null, or the same matrix as Batch::in with 32 bits for each word. Batch::out is not used.
  virtual JobPointer stage(const Batch& batch, const u32* narrow) = 0;
  /// With `screen`, the rows are single words over GF(2), and those that x or x + 1 divides fail at once.
  virtual JobPointer stage(const Candidates& candidates, std::span<const Trial> trials, bool screen) = 0;
  /// Unless the results are to be `listed`, they are only counted, and stay on the device.
  virtual JobPointer stage(const Window& window, std::span<const Trial> trials, bool listed) = 0;
  virtual JobPointer stage(std::shared_ptr<const GeneratorTables> tables, u64 first, u64 count,
                           bool listed) = 0;
  virtual JobPointer stage(std::shared_ptr<const OddGeneratorTables> tables, u64 first, u64 count,
                           bool listed) = 0;
};

struct FeederOptions {
  /// See JobQueue. No thread then ever waits for CUDA but in JobQueue::wait().
  bool eager = false;
  /// The most memory to use on each GPU, if that is less than three quarters of what is free.
  std::size_t device_bytes = SIZE_MAX;
};

/// Throws RunError if one of these GPUs cannot be used.
std::unique_ptr<Feeder> make_feeder(std::span<const int> gpus, FeederOptions options = {});

}  // namespace polybatch::kernels
