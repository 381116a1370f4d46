// One call's work, as the dispatcher divides it between the CPU and the GPUs: a range of items, whose results
// follow each other in the output.
//
// A kind of work is a struct with these members, as in batch_work.hpp:
//   Output                          PolyList, std::vector<kernels::u8> or Findings
//   count()                         of its items
//   cost(cpu)                       a WorkCost
//   suits(feeder)                   whether a GPU has a kernel for it
//   compute(cpu, range, output)     appends the results of a range
//   stage(feeder, range)            a job for the range, or for its beginning
//   collect(job, range, output)     appends the job's results
//   difference(range, gpu, cpu)     describes the first result that differs between two outputs, if any does
#pragma once
#include <string>
#include <vector>

#include "host/core/poly_list.hpp"
#include "kernels/backend.hpp"
#include "kernels/cuda/feeder.hpp"

namespace polybatch {

struct ItemRange {
  Word begin = 0, end = 0;
  bool sampled = false;  // its results will be checked, so they are needed even where a count would do

  Word size() const { return end - begin; }
};

struct WorkCost {
  Word grain;      // the fewest items that the CPU does at about its full speed
  double seconds;  // of one item on the CPU, roughly
  double bytes;    // of one item's operands and results
};

/// The results of a search, some of which may only have been counted.
struct Findings {
  PolyList polys;
  Word unlisted = 0;
};

class Work {
 public:
  virtual ~Work() = default;

  virtual void compute(kernels::Backend& cpu, ItemRange range) = 0;
  virtual kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range) = 0;
  virtual void collect(const kernels::GpuJob& job, ItemRange range) = 0;
  /// rewind() drops the results since mark().
  virtual void mark() = 0;
  virtual void rewind() = 0;
  /// Computes a range aside, for difference() to compare a job's results with.
  virtual void recompute(kernels::Backend& cpu, ItemRange range) = 0;
  virtual std::string difference(const kernels::GpuJob& job, ItemRange range) = 0;
};

template <class Kind>
class WorkOf final : public Work {
  using Output = typename Kind::Output;

 public:
  WorkOf(Kind& kind, Output& output) : kind_(kind), output_(output) {}

  void compute(kernels::Backend& cpu, ItemRange range) override { kind_.compute(cpu, range, output_); }
  kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range) override {
    return kind_.stage(feeder, range);
  }
  void collect(const kernels::GpuJob& job, ItemRange range) override { kind_.collect(job, range, output_); }

  void mark() override {
    if constexpr (std::is_same_v<Output, Findings>) {
      size_ = output_.polys.size(), unlisted_ = output_.unlisted;
    } else {
      size_ = output_.size();
    }
  }
  void rewind() override {
    if constexpr (std::is_same_v<Output, Findings>) {
      output_.polys.truncate(size_), output_.unlisted = unlisted_;
    } else if constexpr (std::is_same_v<Output, PolyList>) {
      output_.truncate(size_);
    } else {
      output_.resize(size_);
    }
  }

  void recompute(kernels::Backend& cpu, ItemRange range) override { kind_.compute(cpu, range, expected_); }
  std::string difference(const kernels::GpuJob& job, ItemRange range) override {
    Output given;
    kind_.collect(job, range, given);
    return kind_.difference(range, given, expected_);
  }

 private:
  Kind& kind_;
  Output& output_;
  Output expected_;
  std::size_t size_ = 0;
  Word unlisted_ = 0;
};

}  // namespace polybatch
