#include "host/engine/search_work.hpp"

#include "host/engine/engine.hpp"
#include "host/notation/notation.hpp"
#include "kernels/routing.hpp"

namespace polybatch {

void SearchWork::keep_rows(ItemRange range, Findings& found) const {
  if (lists(range)) {
    std::ranges::copy(rows, found.polys.push_rows(rows.size() / width, width));
  } else {
    found.unlisted += rows.size() / width;
  }
}

void SearchWork::collect(const kernels::GpuJob& job, ItemRange range, Findings& found) const {
  if (lists(range)) {
    job.collect(found.polys.push_rows(job.found(), width));
  } else {
    found.unlisted += job.found();
  }
}

std::string SearchWork::difference(ItemRange /*range*/, const Findings& gpu, const Findings& cpu) const {
  const auto at = [](const Findings& found, std::size_t i) {
    return i < found.polys.size() ? found.polys[i] : PolyView();
  };
  const auto named = [&](PolyView f) -> std::string {
    if (f.empty()) return "nothing more";
    return width == field.words_for(degree + 1) ? format_poly(field, f) : std::to_string(f[0]) + " at x = p";
  };
  for (std::size_t i = 0; i < std::max(gpu.polys.size(), cpu.polys.size()); ++i)
    if (!std::ranges::equal(at(gpu, i), at(cpu, i)))
      return "  the next result of the search\n  GPU: " + named(at(gpu, i)) + "\n  CPU: " + named(at(cpu, i));
  return {};
}

WorkCost ScanWork::cost(const kernels::InstructionSet& /*cpu*/) const {
  return {std::max<Word>(scan_size(field, degree) / 64, 1),
          routing::trial_seconds(field.p(), degree) / (field.binary() ? 8 : 2),
          8.0 * static_cast<double>(first.size()) / degree};
}

TrialPlan ScanWork::plan(int depth) const {
  TrialPlan trials(field, degree);
  group != nullptr ? trials.add_primitivity(depth, *group) : trials.add_irreducibility(depth);
  return trials;
}

kernels::Window ScanWork::window(ItemRange range, int depth, Poly& start) const {
  start = to_poly(first);
  const __uint128_t radix = field.binary() ? __uint128_t{1} << 64 : field.p();
  __uint128_t carry = range.begin;
  for (std::size_t i = 0; carry != 0; ++i, carry /= radix)
    start[i] = static_cast<Word>((carry += start[i]) % radix);
  return {field.p(),    degree, start.data(),    static_cast<int>(start.size()),
          range.size(), depth,  group != nullptr};
}

void ScanWork::compute(kernels::Backend& cpu, ItemRange range, Findings& found) const {
  const int depth = cpu.sieve_depth(field.p(), degree, range.size());
  Poly start;
  cpu.scan(window(range, depth, start), plan(depth).trials(), rows);
  keep_rows(range, found);
}

kernels::JobPointer ScanWork::stage(kernels::Feeder& feeder, ItemRange range) {
  const int depth =
      feeder.sieve_depth(field.p(), degree, items);  // the same for all parts, which can then join
  if (!gpu_plan) gpu_plan = plan(depth);
  Poly start;
  return feeder.stage(window(range, depth, start), gpu_plan->trials(), lists(range));
}

template <class Tables>
WorkCost BlocksWork<Tables>::cost(const kernels::InstructionSet& /*cpu*/) const {
  const double seconds = routing::product_seconds(field.p(), degree) / (field.binary() ? 1 : 16);
  return {16, kernels::Generator::kLanes * seconds, listed ? 1024.0 : 0.0};
}

template <class Tables>
void BlocksWork<Tables>::compute(kernels::Backend& cpu, ItemRange range, Findings& found) const {
  const Word step = lists(range) ? range.size() : 1024;  // a count need not hold all its results
  for (Word begin = range.begin; begin < range.end; begin += step) {
    cpu.generate(tables->generator(), first + begin, std::min(step, range.end - begin), rows);
    keep_rows(range, found);
  }
}

template struct BlocksWork<kernels::GeneratorTables>;
template struct BlocksWork<kernels::OddGeneratorTables>;

}  // namespace polybatch
