// The batch pipeline. One thread at a time cuts a chunk from the input; each thread then parses, computes
// and prints its own chunk; the output is written in the order of the input.
#include <unistd.h>

#include <set>
#include <utility>

#include "host/batch/reporter.hpp"
#include "host/io/input.hpp"
#include "host/io/result_writer.hpp"
#include "host/pipeline/chunk_sizer.hpp"
#include "host/pipeline/meter.hpp"
#include "host/pipeline/ordered.hpp"
#include "host/pipeline/stopwatch.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kMaxMessages = 1024;  // held by one slot

struct alignas(128) Slot {
  Chunk chunk;
  Report report;
  ChunkCost cost;
  MemoryShare memory{1};  // which is larger while a GPU works
  double fraction = -1;
  bool unfinished = false;
};

// What the threads of a run share.
struct Shared {
  const BatchJob& job;
  Devices& devices;
  GroupOrders& groups;
  const Columns& columns;
};

class Worker {
 public:
  explicit Worker(const Shared& shared)
      : shared_(shared), job_(shared.job), parser_(job_.input), reporter_(job_, batch_, results_) {
    if (!job_.echoes())
      evaluator_.emplace(job_.operation, Domain{job_.input.field, shared.groups, job_.options}, job_.verify,
                         shared.devices);
  }

  // Goes on with the slot's chunk until it is done or its output is full.
  void work(Slot& slot) {
    const Stopwatch watch;
    const MemoryShare& memory = slot.memory;
    Report& report = slot.report;
    shared_.devices.pin(report.block.bytes, memory.words * sizeof(Word));
    Rows rows(job_.output, shared_.columns, report.block);
    const auto more = [&] { return !reporter_.done() || !slot.chunk.parsed(); };
    while (more() && rows.size() < memory.output_bytes &&
           report.errors.size() < (job_.keep_going ? kMaxMessages : 1))
      reporter_.done() ? next_batch(slot) : reporter_.step(memory.output_bytes / 4, rows, report);
    slot.unfinished = more();
    if (!slot.unfinished) release_if_huge(slot);
    slot.cost.output_bytes += rows.size();
    slot.cost.seconds += watch.seconds();
  }

  std::uint64_t verified() const { return evaluator_ ? evaluator_->verified() : 0; }

 private:
  static void release_if_huge(Slot& slot) {
    Chunk& chunk = slot.chunk;
    if (chunk.parsed() && chunk.bytes.size() > 2 * slot.memory.input_bytes) chunk.bytes = {}, chunk.at = 0;
  }

  void next_batch(Slot& slot) {
    Chunk& chunk = slot.chunk;
    const std::optional<NpyLayout>& array = chunk.source->array;
    batch_.clear();
    if (!array || array->element_size < sizeof(Word))
      shared_.devices.pin(batch_.records.polys, slot.memory.words);
    parser_.parse(chunk, slot.memory.words, job_.keep_going, batch_);
    if (!array) release_if_huge(slot);  // the records of an array lie in its chunk
    slot.cost.words += batch_.records.polys.words();
    slot.report.records += batch_.records.size() + batch_.bad.size();
    if (evaluator_) evaluate(chunk.source->name, slot.report);
    reporter_.restart(chunk.source->name);
  }

  void evaluate(std::string_view file, Report& report) {
    try {
      evaluator_->run(batch_.records, results_);
    } catch (const Mismatch& mismatch) {
      throw VerificationError(Location{file, batch_.line_of(mismatch.record)}.with(mismatch.what()));
    }
    report.notes.insert(report.notes.end(), results_.notes.begin(), results_.notes.end());
  }

  const Shared& shared_;
  const BatchJob& job_;
  RecordParser parser_;
  std::optional<Evaluator> evaluator_;
  ParsedRecords batch_;
  Results results_;
  Reporter reporter_;
};

// Cuts the input into chunks of the size that the devices want.
class Intake {
 public:
  Intake(Input& input, const Devices& devices) : input_(input), devices_(devices) {}

  bool next(Slot& slot, unsigned threads) {
    const GpuPortion portion = devices_.portion();
    slot.memory = MemoryShare(threads, portion.words);
    const ChunkLimits limits = sizer_.limits(slot.memory, portion.words > 0, portion.seconds);
    Chunk& chunk = slot.chunk;
    chunk.bytes.clear();
    devices_.pin(chunk.bytes, limits.bytes);
    if (!input_.next(chunk, limits)) return false;
    slot.cost = {.lines = chunk.lines, .input_bytes = chunk.bytes.size()};
    slot.fraction = input_.fraction();
    starved_ = slot.fraction < 0 && 2 * chunk.bytes.size() < limits.bytes && chunk.lines < limits.lines;
    return true;
  }

  void observe(const ChunkCost& cost) { sizer_.observe(cost); }
  // Whether the last chunk was all that a pipe or a terminal had to give.
  bool starved() const { return starved_; }

 private:
  Input& input_;
  const Devices& devices_;
  ChunkSizer sizer_;
  bool starved_ = false;
};

// Receives the reports in order.
class Delivery {
 public:
  Delivery(const BatchJob& job, const Arguments& arguments, const Columns& columns)
      : arguments_(arguments),
        keep_going_(job.keep_going),
        typed_(job.input.files.empty() && job.input.records.empty() && isatty(STDIN_FILENO) != 0),
        writer_(job.output, columns),
        meter_(arguments.on_progress, "records") {}

  void deliver(Report& report, double fraction) {
    arguments_.on_output();
    writer_.write(report.block);
    for (const std::string& text : report.notes)
      if (notes_.insert(text).second) arguments_.on_note(text);
    if (!keep_going_ && !report.errors.empty()) throw InputError(report.errors[0]);
    for (const std::string& text : report.errors) arguments_.on_error(text);
    bad_ += report.errors.size();
    records_ += std::exchange(report.records, 0);
    if (!typed_) meter_.update(records_, fraction);
    report.block.clear(), report.notes.clear(), report.errors.clear();
  }

  StepListener::Function step_listener() const { return meter_.step_listener(); }

  Summary finish(const std::string& device, unsigned threads, std::uint64_t verified) {
    writer_.commit();
    return {meter_.at(records_), bad_, device, threads, verified};
  }

 private:
  const Arguments& arguments_;
  bool keep_going_, typed_;
  ResultWriter writer_;
  Meter meter_;
  std::set<std::string> notes_;
  std::uint64_t records_ = 0, bad_ = 0;
};

struct RecordShape {
  std::size_t operands, words;
};

// The first record decides the columns of a table, and whether many threads fit in memory.
RecordShape first_record(const BatchJob& job, Chunk& chunk) {
  const std::uint64_t line = chunk.line;
  ParsedRecords batch;
  if (!chunk.parsed()) RecordParser(job.input).parse(chunk, 1, false, batch);
  chunk.at = 0, chunk.line = line;
  if (batch.records.size() == 0) return {std::max(job.input.min_operands, job.input.columns.size()), 0};
  return {batch.records.count(0), batch.records.polys.words()};
}

std::vector<std::string> result_names(const BatchJob& job, std::size_t operands) {
  if (job.filter) return {"f"};
  std::vector<std::string> names;
  for (const Parameter& result : results_of(job.operation, job.input.field, job.options, operands))
    names.push_back(result.name);
  return names;
}

}  // namespace

Summary run_stream(const BatchJob& job, GroupOrders& groups, const Arguments& arguments) {
  Input input(job.input);
  Devices devices(job.device);
  Columns columns = job.columns;
  if (!job.filter) columns.kind = job.results[0].kind;
  Delivery delivery(job, arguments, columns);

  Intake intake(input, devices);
  Slot first;
  const bool any = intake.next(first, devices.workers(job.threads));
  const RecordShape shape = first_record(job, first.chunk);
  columns.names = result_names(job, shape.operands);
  const unsigned threads = devices.workers(threads_for_records(job.threads, shape.words));

  const Shared shared{job, devices, groups, columns};
  std::vector<Slot> slots(ordered_slots(threads));
  std::vector<std::unique_ptr<Worker>> workers(threads);
  const auto take = [&, started = false](unsigned index) mutable {
    if (std::exchange(started, true)) return intake.next(slots[index], threads);
    slots[index] = std::move(first);
    return true;
  };
  const auto work = [&](unsigned index, unsigned worker) {
    if (!workers[worker]) workers[worker] = std::make_unique<Worker>(shared);
    const StepListener steps(delivery.step_listener());
    workers[worker]->work(slots[index]);
    if (!slots[index].unfinished) intake.observe(slots[index].cost);
  };
  const auto deliver = [&](unsigned index) {
    Report& report = slots[index].report;
    delivery.deliver(report, slots[index].fraction);
    if (report.block.bytes.capacity() > 3 * slots[index].memory.output_bytes) report.block.bytes = {};
    return true;
  };
  if (any)
    run_ordered(threads, {take, work, deliver, [&] { input.cancel(); },
                          [&](unsigned index) { return slots[index].unfinished; }, devices.announcer(),
                          [&] { return intake.starved(); }});

  std::uint64_t verified = 0;
  for (const auto& worker : workers) verified += worker ? worker->verified() : 0;
  Summary summary = delivery.finish(devices.description(), threads, verified);
  for (std::string& layout : input.layouts()) summary.remarks.push_back(std::move(layout));
  for (std::string& remark : devices.remarks()) summary.remarks.push_back(std::move(remark));
  return summary;
}

}  // namespace polybatch
