// `search`: connects a search to its output, its checkpoint and the reports of progress.
#include <cstdlib>
#include <numeric>

#include "host/commands/search.hpp"
#include "host/commands/search_formula.hpp"
#include "host/io/result_writer.hpp"
#include "host/pipeline/meter.hpp"
#include "host/search/journal.hpp"
#include "host/search/local_workers.hpp"

namespace polybatch {
namespace {

Columns columns_of(const SearchRequest& request) {
  if (!request.options.count) return {.names = {"polynomial"}};
  if (request.output.format == Format::text) return {.names = {"count"}};
  return {.names = {"degree", "count"}};
}

Block count_row(const OutputOptions& output, const Columns& columns, std::int64_t degree, Word found) {
  Block block;
  Rows rows(output, columns, block);
  rows.begin();
  if (columns.names.size() > 1) rows.number(degree);
  rows.number(found);
  rows.end();
  return block;
}

auto formatter(const SearchRequest& request, const Columns& columns) {
  return [&](const PolyList& polys, Block& block) { Rows(request.output, columns, block).polys(polys); };
}

Word total(const search::Position& position) {
  return std::accumulate(position.counts.begin(), position.counts.end(), position.found);
}

Summary search_to_output(const Arguments& arguments, MakeWorkers* make_workers) {
  const SearchRequest request = read_search(arguments);
  const Columns columns = columns_of(request);
  GroupOrders groups(request.options.field, read_factors(arguments));
  if (arguments.has("formula")) {
    const Meter meter(arguments.on_progress, "polynomials");
    const StepListener steps(meter.step_listener());
    return write_formulas(request, arguments, columns, groups), Summary{};
  }
  const std::unique_ptr<search::Workers> workers = make_workers(arguments, request, groups);
  if (!request.checkpoint.empty() && !request.options.count)
    return run_search(request, arguments, groups, *workers, {});

  ResultWriter writer(request.output, columns);
  const auto write = [&](const Block& block) { arguments.on_output(), writer.write(block); };
  search::Sink sink{.format = formatter(request, columns),
                    .results = [&](const PolyList&, const Block& block) { write(block); }};
  if (request.options.count)
    sink.finished = [&](std::int64_t degree, Word count) {
      write(count_row(request.output, columns, degree, count));
    };
  Summary summary = run_search(request, arguments, groups, *workers, sink);
  writer.commit();
  return summary;
}

}  // namespace

Summary run_search(const SearchRequest& request, const Arguments& arguments, GroupOrders& groups,
                   search::Workers& workers, search::Sink sink) {
  const Columns columns = columns_of(request);
  std::optional<search::Journal> journal;
  if (!request.checkpoint.empty()) {
    journal.emplace(request.checkpoint, request.options, request.output, columns,
                    static_cast<double>(request.checkpoint_seconds));
    if (journal->wants_blocks()) sink.format = formatter(request, columns);
    sink.results = [&](const PolyList& polys, const Block& block) { journal->write(polys, block); };
  }
  const search::Position start = journal ? journal->start() : search::Position{};
  Meter meter(arguments.on_progress, "polynomials");
  Word found = total(start);
  meter.start_from(found, 0);
  const StepListener steps(meter.step_listener());
  FormulaAdvice advice(request, arguments, groups);
  bool resuming = start != search::Position{};
  sink.reached = [&](const search::Position& position, double fraction) {
    if (journal) journal->reached(position);
    if (std::exchange(resuming, false)) meter.start_from(found, fraction);
    meter.update(found = total(position), fraction);
    advice.observe(meter.at(found));
  };
  const search::Summary summary = search::run(request.options, groups, workers, sink, start);
  if (journal) journal->finish();
  return {meter.at(found),  0, workers.description(), workers.traits().threads, summary.verified,
          workers.remarks()};
}

std::unique_ptr<search::Workers> local_workers(const Arguments& arguments, const SearchRequest& request,
                                               GroupOrders& groups) {
  const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (ranks != nullptr && std::string_view(ranks) != "1" && !arguments.has("shard"))
    arguments.on_note("every rank of mpirun repeats this whole search; polybatch-mpi shares it out");
  return std::make_unique<search::LocalWorkers>(request.options, groups, request.device, request.verify,
                                                request.threads);
}

Command search_command(MakeWorkers* make_workers) {
  return {
      .name = "search",
      .summary = "List or count the primitive or irreducible polynomials of a degree, or its best CRCs",
      .examples = {"polybatch search -n 16 --limit 3 --to hex", "polybatch search -n 24 --count",
                   "polybatch search -n 2..64 --weight min --limit 1 --to taps",
                   "polybatch search -p 7 -n 5 --irreducible --random 3 --seed 1",
                   "polybatch search -n 12 --any --length 48 --best --no-reciprocals --to koopman"},
      .options =
          query_options() +
          OptionSpecs{{"formula", 0, "", "Print how many there are at once, by Gauss's or Euler's formula"}} +
          field_options() + factors_options() + notation_options() + output_options() + device_options() +
          report_options(),
      .run = [make_workers](const Arguments& arguments) { return search_to_output(arguments, make_workers); },
      .check = read_search};
}

}  // namespace polybatch
