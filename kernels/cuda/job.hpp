// A thread's work for a GPU. The feeder joins the jobs of all threads into pieces, and launches each piece as
// one. Nothing here needs CUDA's headers.
#pragma once
#include <atomic>
#include <exception>
#include <memory>
#include <optional>
#include <span>

#include "kernels/common.hpp"

namespace polybatch::kernels {
namespace gpu {
class Slot;
}

/// A job owns what it reads and writes, or reads pinned memory, so that its thread may walk away from it.
class GpuJob {
 public:
  using Piece = std::span<GpuJob* const>;

  virtual ~GpuJob() = default;

  /// The records, candidates or blocks that it covers.
  u64 count() const { return count_; }
  /// The part of a piece that it takes, up to 1.
  double load() const { return load_; }
  /// Nothing unless `next` can follow it in a piece; otherwise the load of what lies between the two.
  virtual std::optional<double> gap_to(const GpuJob& next) const = 0;
  /// Computes a piece that begins with this job, and waits for it.
  virtual void run(gpu::Slot& slot, Piece piece) = 0;

  /// Once a search is done: how many results it has.
  u64 found() const { return found_; }
  /// Once it is done: writes the results, in the form that the Backend gives them.
  virtual void collect(void* results) const = 0;
  /// Once a batch is done: the words of its longest result, and the same in rows of that width. Most gcds
  /// are far shorter than their operands.
  virtual int longest() const { return 0; }
  virtual void collect_rows(u64* /*rows*/, int /*width*/) const {}

 protected:
  u64 count_ = 0, found_ = 0;
  double load_ = 0;

 private:
  friend class JobQueue;
  std::atomic<bool> done_ = false;
  bool awaited_ = false, withdrawn_ = false;
  std::exception_ptr failure_;
};

using JobPointer = std::shared_ptr<GpuJob>;

}  // namespace polybatch::kernels
