// The two searches, as kinds of work. work.hpp describes the members.
#pragma once
#include <optional>

#include "host/engine/trial_plan.hpp"
#include "host/engine/work.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

/// What both have in common.
struct SearchWork {
  using Output = Findings;

  Field field;
  int degree;
  Word items;
  bool listed;              // otherwise only a sample is, and the rest is counted
  std::vector<Word>& rows;  // scratch
  std::size_t width;        // of a result: its words, or 1 if it comes as its value at x = p

  Word count() const { return items; }
  void collect(const kernels::GpuJob& job, ItemRange range, Findings& found) const;
  std::string difference(ItemRange range, const Findings& gpu, const Findings& cpu) const;

 protected:
  bool lists(ItemRange range) const { return listed || range.sampled; }
  void keep_rows(ItemRange range, Findings& found) const;
};

/// The items are the polynomials from `first` on. Without a `group`, the irreducible ones are found.
struct ScanWork : SearchWork {
  PolyView first;
  const GroupOrder* group;
  std::optional<TrialPlan> gpu_plan{};

  WorkCost cost(const kernels::InstructionSet& cpu) const;
  bool suits(const kernels::Feeder& feeder) const { return degree <= feeder.max_trial_degree(field.p()); }
  void compute(kernels::Backend& cpu, ItemRange range, Findings& found) const;
  kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range);

 private:
  TrialPlan plan(int depth) const;
  kernels::Window window(ItemRange range, int depth, Poly& start) const;
};

/// The items are the generator's blocks from `first` on.
template <class Tables>
struct BlocksWork : SearchWork {
  Word first;
  const std::shared_ptr<const Tables>& tables;

  WorkCost cost(const kernels::InstructionSet& cpu) const;
  static bool suits(const kernels::Feeder& /*feeder*/) { return true; }
  void compute(kernels::Backend& cpu, ItemRange range, Findings& found) const;
  kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range) const {
    return feeder.stage(tables, first + range.begin, range.size(), lists(range));
  }
};

}  // namespace polybatch
