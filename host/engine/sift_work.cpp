#include "host/engine/sift_work.hpp"

#include "host/notation/notation.hpp"
#include "kernels/routing.hpp"

namespace polybatch {
namespace {

constexpr Word kScreenedAtOnce = 1 << 15;  // so that the rows that are left stay in the cache

kernels::u8* more_verdicts(SiftWork::Output& passed, std::size_t count) {
  passed.resize(passed.size() + count);
  return passed.data() + (passed.size() - count);
}

}  // namespace

WorkCost SiftWork::cost(const kernels::InstructionSet& cpu) const {
  // Only the first trial sees all the candidates, and it takes many to fill the lanes of the later ones.
  const Word kept = screen ? 4 : 1;
  return {4 * kept * cpu.lanes(field.p()),
          routing::trial_seconds(field.p(), candidates.degree) / static_cast<double>(kept),
          8.0 * candidates.width + 1};
}

kernels::Candidates SiftWork::part(ItemRange range) const {
  kernels::Candidates some = candidates;
  some.rows += range.begin * candidates.width;
  some.count = range.size();
  return some;
}

void SiftWork::compute(kernels::Backend& cpu, ItemRange range, Output& passed) const {
  if (!screen) return cpu.sift(part(range), trials, more_verdicts(passed, range.size()));
  const std::size_t most = std::min(range.size(), kScreenedAtOnce);
  std::vector<Word> rows(most);
  std::vector<kernels::u32> places(most);
  Output verdicts(most);
  for (Word begin = range.begin; begin < range.end; begin += most) {
    const kernels::Candidates all = part({begin, std::min(begin + most, range.end)});
    kernels::Candidates left{all.p, all.degree, 0, rows.data(), 1};
    for (kernels::u32 i = 0; i < all.count; ++i) {
      rows[left.count] = all.rows[i];
      places[left.count] = i;
      left.count += has_plain_root(Field(), {all.rows + i, 1}) ? 0 : 1;
    }
    cpu.sift(left, trials, verdicts.data());
    kernels::u8* const out = more_verdicts(passed, all.count);
    for (std::size_t k = 0; k < left.count; ++k) out[places[k]] = verdicts[k];
  }
}

void SiftWork::collect(const kernels::GpuJob& job, ItemRange range, Output& passed) {
  job.collect(more_verdicts(passed, range.size()));
}

std::string SiftWork::difference(ItemRange range, const Output& gpu, const Output& cpu) const {
  const auto differing = std::ranges::mismatch(gpu, cpu).in1;
  if (differing == gpu.end()) return {};
  const kernels::Candidates one = part({range.begin + (differing - gpu.begin()), range.end});
  return "  input: " + format_poly(field, {one.rows, static_cast<std::size_t>(one.width)}) +
         (*differing != 0 ? "\n  GPU: passes its trials\n  CPU: fails"
                          : "\n  GPU: fails its trials\n  CPU: passes");
}

}  // namespace polybatch
