// The host's side of each kind of job: it cuts the job into pieces and runs them through a pipeline. The
// contracts are those of Backend.
#pragma once
#include "kernels/cuda/kernels.hpp"
#include "kernels/cuda/pipeline.hpp"
#include "kernels/small_irreducibles.hpp"

namespace polybatch::kernels::gpu {

void compute_batch(Pipeline& pipeline, const Batch& batch);
void sift_candidates(Pipeline& pipeline, const Candidates& candidates, std::span<const Trial> trials,
                     u8* passed);

/// The ascending search, which keeps the sieve's tables from one window to the next.
class WindowScanner {
 public:
  explicit WindowScanner(Pipeline& pipeline) : pipeline_(pipeline) {}

  int sieve_depth(u64 p, int degree, u64 count) const;
  void scan(const Window& window, std::span<const Trial> trials, std::vector<u64>& found);

 private:
  u64 capacity(u64 p) const;
  int segment_bits(int degree, u64 count) const;
  void prepare_sieve(const Window& window);

  Pipeline& pipeline_;
  Buffer irreducibles_{Buffer::device};
  int stored_depth_ = 1;
  SieveJob sieve_{};
  u64 factored_ = 0;  // the p whose exponents sieve_ holds
  int exponent_count_ = 0;
};

/// The unordered search, which keeps the tables of the last degree on the device.
class BlockGenerator {
 public:
  explicit BlockGenerator(Pipeline& pipeline) : pipeline_(pipeline) {}

  void generate(const Generator& generator, u64 first, u64 count, std::vector<u64>& found);

 private:
  void store_tables(const Generator& generator);

  Pipeline& pipeline_;
  Buffer jumps_{Buffer::device}, traces_{Buffer::device}, endings_{Buffer::device};
  Generator stored_{};
};

}  // namespace polybatch::kernels::gpu
