// The CPU's kernels, as one host thread sees them. kernels/cuda/feeder.hpp takes the same work for the GPUs.
#pragma once
#include <span>
#include <vector>

#include "kernels/jobs.hpp"
#include "kernels/odd_generator.hpp"

namespace polybatch::kernels {

class Backend {
 public:
  virtual ~Backend() = default;

  /// The largest Batch::degree that compute() takes; 0 if there is no kernel.
  virtual int max_degree(Op op, u64 p) const = 0;
  /// The largest degree that sift() and scan() take.
  virtual int max_trial_degree(u64 p) const = 0;
  /// The Window::sieve_depth, at most degree / 2, with which scan() must be called.
  virtual int sieve_depth(u64 p, int degree, u64 count) const = 0;

  virtual void compute(const Batch& batch) = 0;
  /// Sets passed[i] to 1 if candidate i passes every trial, otherwise 0. The cheap trials come first.
  virtual void sift(const Candidates& candidates, std::span<const Trial> trials, u8* passed) = 0;
  /// Replaces `found` by the rows of the window that pass the sieve and every trial, ascending.
  virtual void scan(const Window& window, std::span<const Trial> trials, std::vector<u64>& found) = 0;
  /// Replaces `found` by the results of `count` blocks from `first`, by block and lane.
  /// The tables of a degree are always the same.
  virtual void generate(const Generator& generator, u64 first, u64 count, std::vector<u64>& found) = 0;
  virtual void generate(const OddGenerator& generator, u64 first, u64 count, std::vector<u64>& found) = 0;
};

}  // namespace polybatch::kernels
