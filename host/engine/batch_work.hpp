// A batch of one Op, as a kind of work. work.hpp describes the members.
#pragma once
#include "host/engine/work.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

struct BatchWork {
  using Output = PolyList;

  Field field;
  kernels::Batch batch;        // without `out`
  const kernels::u32* narrow;  // as Feeder::stage() takes it

  Word count() const { return batch.count; }
  WorkCost cost(const kernels::InstructionSet& cpu) const;
  bool suits(const kernels::Feeder& feeder) const {
    return batch.degree <= feeder.max_degree(batch.op, batch.p);
  }
  void compute(kernels::Backend& cpu, ItemRange range, PolyList& results) const;
  kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range) const;
  void collect(const kernels::GpuJob& job, ItemRange range, PolyList& results) const;
  std::string difference(ItemRange range, const PolyList& gpu, const PolyList& cpu) const;

 private:
  kernels::Batch part(ItemRange range) const;
};

}  // namespace polybatch
