// `generate`: seeded random records. Each record has its own stream of random words, so the output depends
// on neither the threads nor the number of records, and a seed must give the same records in every release.
#include "host/commands/commands.hpp"
#include "host/commands/options.hpp"
#include "host/io/result_writer.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/pipeline/chunk_sizer.hpp"
#include "host/pipeline/meter.hpp"
#include "host/pipeline/ordered.hpp"

namespace polybatch {
namespace {

struct Plan {
  OutputOptions output;
  std::uint64_t records, seed;
  std::size_t operands, degree, common_degree;
  DeviceChoice device;
  unsigned threads;

  std::size_t record_words() const { return operands * output.field.words_for(degree + 1); }
};

Plan read_plan(const Arguments& arguments) {
  if (!arguments.has("degree")) throw InputError("generate needs the degree, as in -n 63");
  Plan plan{
      .output = read_output(arguments, read_field(arguments)),
      .records = read_number(arguments, "records", 10),
      .seed = read_number(arguments, "seed", 1),
      .operands = read_number(arguments, "operands", arguments.has("common-degree") ? 2 : 1, 1, kMaxOperands),
      .degree = read_number(arguments, "degree", 0, 0, kMaxDegree),
      .common_degree = read_number(arguments, "common-degree", 0),
      .device = read_device(arguments),
      .threads = read_threads(arguments)};
  read_verify(arguments);  // checked, though there is nothing to verify
  if (plan.common_degree > plan.degree) throw InputError("--common-degree cannot be more than the degree");
  if (plan.record_words() > kMaxRecordWords)
    throw InputError("a record would take more than the limit of 128 MiB; ask for fewer operands");
  return plan;
}

void draw(const Plan& plan, std::uint64_t first, std::size_t count, PolyList& polys) {
  const Field field = plan.output.field;
  Poly common, f;
  polys.clear();
  for (std::uint64_t record = first; record < first + count; ++record) {
    Random random(scramble(Random(plan.seed).word() + record));
    if (plan.common_degree > 0) common = random.poly(field, plan.common_degree);
    for (std::size_t k = 0; k < plan.operands; ++k) {
      f = random.poly(field, plan.degree - plan.common_degree, std::move(f));
      if (plan.common_degree > 0) f = libraries::mul(field, f, common);
      polys.push(f);
    }
  }
}

Summary generate(const Arguments& arguments) {
  const Plan plan = read_plan(arguments);
  const Devices devices(plan.device);  // refuses one that cannot be used
  Columns columns;
  for (std::size_t k = 0; k < plan.operands; ++k) columns.names.push_back(column_name({"f"}, k));
  ResultWriter writer(plan.output, columns);
  Meter meter(arguments.on_progress, "records");

  struct alignas(128) Slot {
    std::uint64_t first = 0, count = 0;
    PolyList polys;
    Block block;
  };
  const std::size_t record_bytes = plan.record_words() * (plan.output.field.binary() ? 512 : 32);
  const unsigned threads = threads_for_records(plan.threads, record_bytes / sizeof(Word));
  const std::size_t per_chunk = std::max<std::size_t>(MemoryShare(threads).output_bytes / record_bytes, 1);
  std::vector<Slot> slots(ordered_slots(threads));
  std::uint64_t taken = 0;
  const auto take = [&](unsigned index) {
    slots[index].first = taken;
    taken += slots[index].count = std::min(per_chunk, plan.records - taken);
    return slots[index].count > 0;
  };
  const auto work = [&](unsigned index, unsigned) {
    Slot& slot = slots[index];
    draw(plan, slot.first, slot.count, slot.polys);
    slot.block.clear();
    Rows(plan.output, columns, slot.block).polys(slot.polys, 0, slot.count, plan.operands);
  };
  const auto deliver = [&](unsigned index) {
    const std::uint64_t done = slots[index].first + slots[index].count;
    arguments.on_output();
    writer.write(slots[index].block);
    meter.update(done, static_cast<double>(done) / static_cast<double>(plan.records));
    return true;
  };
  run_ordered(threads, {take, work, deliver});
  writer.commit();
  return {meter.at(plan.records), 0, "cpu", threads};
}

}  // namespace

Command generate_command() {
  return {
      .name = "generate",
      .summary = "Seeded random records, as input for the other commands",
      .examples = {"polybatch generate --records 1000 --operands 2 -n 63 --seed 7 --to hex -o pairs.txt",
                   "polybatch generate -p 101 --records 3 --operands 2 -n 5 --common-degree 2"},
      .options =
          OptionSpecs{
              {"degree", 'n', "DEGREE", "The exact degree of every polynomial"},
              {"records", 0, "N", "How many records (default 10)"},
              {"operands", 0, "K", "Polynomials in a record (default 1, or 2 with --common-degree)"},
              {"common-degree", 0, "D", "Give the polynomials of each record a common factor of this degree"},
              {"seed", 0, "S", "The same seed gives the same records (default 1)"}} +
          field_options() + output_options() + device_options() + report_options(),
      .run = generate,
      .check = read_plan};
}

}  // namespace polybatch
