#include "host/engine/batch_work.hpp"

#include "host/notation/notation.hpp"
#include "kernels/routing.hpp"

namespace polybatch {

WorkCost BatchWork::cost(const kernels::InstructionSet& cpu) const {
  const int results = results_of(batch.op);
  const double products = results + (has_exponent(batch.op) ? 1.5 * batch.exponent_bits : 0);
  return {static_cast<Word>(cpu.lanes(batch.p)), products * routing::product_seconds(batch.p, batch.degree),
          8.0 * (operands_of(batch.op) * batch.in_width + results * batch.out_width)};
}

kernels::Batch BatchWork::part(ItemRange range) const {
  kernels::Batch records = batch;
  records.in += range.begin * operands_of(batch.op) * batch.in_width;
  records.count = range.size();
  return records;
}

void BatchWork::compute(kernels::Backend& cpu, ItemRange range, PolyList& results) const {
  kernels::Batch records = part(range);
  records.out = results.push_rows(range.size() * results_of(batch.op), batch.out_width);
  cpu.compute(records);
}

kernels::JobPointer BatchWork::stage(kernels::Feeder& feeder, ItemRange range) const {
  const kernels::Batch records = part(range);
  return feeder.stage(records, narrow == nullptr ? nullptr : narrow + (records.in - batch.in));
}

void BatchWork::collect(const kernels::GpuJob& job, ItemRange range, PolyList& results) const {
  const int width = job.longest();
  job.collect_rows(results.push_rows(range.size() * results_of(batch.op), width), width);
}

std::string BatchWork::difference(ItemRange range, const PolyList& gpu, const PolyList& cpu) const {
  std::size_t same = 0;
  while (same < gpu.size() && std::ranges::equal(gpu[same], cpu[same])) ++same;
  if (same == gpu.size()) return {};
  const std::size_t results = results_of(batch.op), width = batch.in_width;
  const std::size_t record = same / results;
  std::string text = "  input: ";
  const Word* row = part({range.begin + record, range.end}).in;
  for (int k = 0; k < operands_of(batch.op); ++k, row += width) {
    const PolyView f = trimmed({row, width});
    text += k > 0 ? "; " : "";
    text +=
        has_exponent(batch.op) && k == 1 ? format_poly(Field(), f, Notation::integer) : format_poly(field, f);
  }
  for (const PolyList* list : {&gpu, &cpu}) {
    text += list == &gpu ? "\n  GPU: " : "\n  CPU: ";
    for (std::size_t k = 0; k < results; ++k)
      text += (k > 0 ? "; " : "") + format_poly(field, (*list)[record * results + k]);
  }
  return text;
}

}  // namespace polybatch
