// `search`: connects a search to its output, its checkpoint and the progress bar.
#include <numeric>

#include "cli/progress.hpp"
#include "cli/search/hire.hpp"
#include "host/io/result_writer.hpp"
#include "host/search/journal.hpp"

namespace polybatch::cli {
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

int run_search(const Arguments& arguments) {
  const SearchRequest request = read_search(arguments);
  const search::Options& options = request.options;
  const Columns columns = columns_of(request);
  GroupOrders groups(options.field, read_factors(arguments));
  const std::unique_ptr<search::Workers> workers = hire(arguments, request, groups);

  // A resumable listing goes to the journal, and anything else straight to the writer.
  std::optional<search::Journal> journal;
  std::optional<ResultWriter> writer;
  if (request.checkpoint.empty() || options.count) writer.emplace(request.output, columns);
  if (!request.checkpoint.empty())
    journal.emplace(request.checkpoint, options, request.output, columns,
                    static_cast<double>(request.checkpoint_seconds));
  const search::Position start = journal ? journal->start() : search::Position{};
  Progress progress(arguments, "polynomials");
  Word found = total(start);
  progress.start_from(found, 0);
  bool resuming = start != search::Position{};

  search::Sink sink;
  if (writer || journal->wants_blocks())
    sink.format = [&](const PolyList& polys, Block& block) {
      Rows(request.output, columns, block).polys(polys);
    };
  sink.results = [&](const PolyList& polys, const Block& block) {
    progress.make_way();
    writer ? writer->write(block) : journal->write(polys, block);
  };
  if (options.count)
    sink.finished = [&](std::int64_t degree, Word count) {
      progress.make_way();
      writer->write(count_row(request.output, columns, degree, count));
    };
  sink.reached = [&](const search::Position& position, double fraction) {
    if (journal) journal->reached(position);
    if (std::exchange(resuming, false)) progress.start_from(found, std::max(fraction, 0.0));
    progress.update(found = total(position), fraction);
  };
  const search::Summary summary = search::run(options, groups, *workers, sink, start);

  if (journal) journal->finish();
  if (writer) writer->commit();
  progress.finish(found, workers->description(), workers->traits().threads, summary.verified);
  return 0;
}

}  // namespace

std::vector<Command> search_commands() {
  return {{.name = "search",
           .summary = "List or count the primitive or irreducible polynomials of a degree",
           .examples = {"polybatch search -n 16 --limit 3 --to hex", "polybatch search -n 24 --count",
                        "polybatch search -n 2..64 --weight min --limit 1 --to taps",
                        "polybatch search -p 7 -n 5 --irreducible --random 3 --seed 1"},
           .options = search_options(),
           .run = run_search,
           .check = read_search}};
}

}  // namespace polybatch::cli
