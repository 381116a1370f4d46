// The trials of a list of candidates, as a kind of work. work.hpp describes the members.
#pragma once
#include "host/engine/work.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

/// Whether x divides f or, over GF(2), x + 1 does: three of every four there, at no cost.
inline bool has_plain_root(Field field, PolyView f) {
  if (!field.binary()) return f[0] == 0;
  Word sum = 0;
  for (const Word word : f) sum ^= word;
  return (f[0] & __builtin_parityll(sum)) == 0;
}

struct SiftWork {
  using Output = std::vector<kernels::u8>;

  Field field;
  kernels::Candidates candidates;
  std::span<const kernels::Trial> trials;
  bool screen = false;  // the rows are single words over GF(2), and may have plain roots

  Word count() const { return candidates.count; }
  WorkCost cost(const kernels::InstructionSet& cpu) const;
  bool suits(const kernels::Feeder& feeder) const {
    return candidates.degree <= feeder.max_trial_degree(field.p());
  }
  void compute(kernels::Backend& cpu, ItemRange range, Output& passed) const;
  kernels::JobPointer stage(kernels::Feeder& feeder, ItemRange range) const {
    return feeder.stage(part(range), trials, screen);
  }
  static void collect(const kernels::GpuJob& job, ItemRange range, Output& passed);
  std::string difference(ItemRange range, const Output& gpu, const Output& cpu) const;

 private:
  kernels::Candidates part(ItemRange range) const;
};

}  // namespace polybatch
