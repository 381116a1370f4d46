// Gathers the jobs of all threads into pieces, and deals those to the streams of the GPUs. A piece goes when
// it is full, or when no thread is on its way with more. Nothing here needs CUDA's headers.
#pragma once
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <vector>

#include "kernels/cuda/job.hpp"

namespace polybatch::kernels {

/// Thread-safe.
class JobQueue {
 public:
  /// Stream s belongs to GPU s % gpus. An `eager` queue is for threads that compute while they wait: it gives
  /// an idle GPU whatever there is. Otherwise idle GPUs wait for more, until nothing has changed for
  /// `patience`.
  JobQueue(int gpus, int streams, bool eager, std::chrono::milliseconds patience);

  /// Changes the number of threads that are between the start and the end of work that may submit jobs.
  void expect(int change);
  void submit(std::span<const JobPointer> jobs);
  static bool done(const GpuJob& job) { return job.done_; }
  /// Throws what the job's piece threw.
  void wait(GpuJob& job);
  /// Nobody will collect these. They may run all the same.
  void withdraw(std::span<const JobPointer> jobs);

  /// For the thread of a stream: waits for its next piece, which is empty once the queue is closed.
  std::vector<JobPointer> next(int stream);
  void finish(int stream, std::span<const JobPointer> piece, const std::exception_ptr& failure);
  void close();

 private:
  using Clock = std::chrono::steady_clock;
  struct Piece {
    std::vector<JobPointer> jobs;
    double load, largest;

    /// Takes over the jobs of `next`, if they follow its own and fit.
    bool absorb(const Piece& next);
    bool full() const;
  };

  int running_on(int gpu) const;
  int best_stream() const;
  void changed();

  const int gpus_;
  const bool eager_;
  const std::chrono::milliseconds patience_;
  std::mutex mutex_;
  std::condition_variable for_streams_, for_threads_;
  std::list<Piece> open_;
  std::vector<bool> busy_;     // of each stream
  std::vector<u64> last_use_;  // of each GPU, counted in pieces
  u64 pieces_ = 0;
  int expected_ = 0, waiting_ = 0, running_ = 0;
  Clock::time_point last_change_;
  bool closed_ = false;
};

}  // namespace polybatch::kernels
