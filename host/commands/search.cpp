// `search`: connects a search to its output, its checkpoint and the reports of progress.
#include <cstdlib>
#include <numeric>

#include "host/commands/search.hpp"
#include "host/io/result_writer.hpp"
#include "host/pipeline/meter.hpp"
#include "host/search/journal.hpp"
#include "host/search/team.hpp"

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

Word total(const search::Position& position) {
  return std::accumulate(position.counts.begin(), position.counts.end(), position.found);
}

Summary run_search(const Arguments& arguments, MakeWorkers* make_workers) {
  const SearchRequest request = read_search(arguments);
  const search::Options& options = request.options;
  const Columns columns = columns_of(request);
  GroupOrders groups(options.field, read_factors(arguments));
  const std::unique_ptr<search::Workers> workers = make_workers(arguments, request, groups);

  // A resumable listing goes to the journal, and anything else straight to the writer.
  std::optional<search::Journal> journal;
  std::optional<ResultWriter> writer;
  if (request.checkpoint.empty() || options.count) writer.emplace(request.output, columns);
  if (!request.checkpoint.empty())
    journal.emplace(request.checkpoint, options, request.output, columns,
                    static_cast<double>(request.checkpoint_seconds));
  const search::Position start = journal ? journal->start() : search::Position{};
  Meter meter(arguments.on_progress, "polynomials");
  Word found = total(start);
  meter.start_from(found, 0);
  bool resuming = start != search::Position{};

  search::Sink sink;
  if (writer || journal->wants_blocks())
    sink.format = [&](const PolyList& polys, Block& block) {
      Rows(request.output, columns, block).polys(polys);
    };
  sink.results = [&](const PolyList& polys, const Block& block) {
    arguments.on_output();
    writer ? writer->write(block) : journal->write(polys, block);
  };
  if (options.count)
    sink.finished = [&](std::int64_t degree, Word count) {
      arguments.on_output();
      writer->write(count_row(request.output, columns, degree, count));
    };
  sink.reached = [&](const search::Position& position, double fraction) {
    if (journal) journal->reached(position);
    if (std::exchange(resuming, false)) meter.start_from(found, std::max(fraction, 0.0));
    meter.update(found = total(position), fraction);
  };
  const search::Summary summary = search::run(options, groups, *workers, sink, start);

  if (journal) journal->finish();
  if (writer) writer->commit();
  return {meter.at(found), 0, workers->description(), workers->traits().threads, summary.verified};
}

}  // namespace

std::unique_ptr<search::Workers> local_workers(const Arguments& arguments, const SearchRequest& request,
                                               GroupOrders& groups) {
  const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (ranks != nullptr && std::string_view(ranks) != "1" && !arguments.has("shard"))
    arguments.on_note("every rank of mpirun repeats this whole search; polybatch-mpi shares it out");
  return std::make_unique<search::Team>(request.options, groups, request.device, request.verify,
                                        request.threads);
}

Command search_command(MakeWorkers* make_workers) {
  return {.name = "search",
          .summary = "List or count the primitive or irreducible polynomials of a degree",
          .examples = {"polybatch search -n 16 --limit 3 --to hex", "polybatch search -n 24 --count",
                       "polybatch search -n 2..64 --weight min --limit 1 --to taps",
                       "polybatch search -p 7 -n 5 --irreducible --random 3 --seed 1"},
          .options = search_options(),
          .run = [make_workers](const Arguments& arguments) { return run_search(arguments, make_workers); },
          .check = read_search};
}

}  // namespace polybatch
