// `--rational`: the batch commands over Q, on the reference path.
#include "host/textbook/rational.hpp"
#include "host/commands/commands.hpp"
#include "host/commands/row_writer.hpp"
#include "host/notation/characters.hpp"

namespace polybatch {
namespace {

/// A spreadsheet would run a cell that starts with a minus, unless it is a plain number.
std::string no_formula(const std::string& text) {
  return text.starts_with('-') && !is_digits(text.substr(1)) ? "(" + text + ")" : text;
}

}  // namespace

void check_rational(const Arguments& arguments) {
  const OutputOptions output = read_output(arguments, read_field(arguments));
  const Notation from = read_notation(arguments);
  if (output.notation != Notation::poly || (from != Notation::automatic && from != Notation::poly))
    throw InputError("--rational reads and writes only the poly notation; leave out --from and --to");
  if (output.format == Format::npy)
    throw InputError("rationals do not fit a .npy array; use text, csv or jsonl");
  read_verify(arguments), read_threads(arguments);
  if (read_device(arguments).kind == DeviceKind::cuda)
    throw InputError("--rational runs on the reference path, not on a GPU; leave out --device");
}

Summary run_rational(const BatchJob& job, const Arguments& arguments) {
  InputOptions input = job.input;
  input.notation = Notation::poly;
  Columns columns = job.columns;
  const auto name_columns = [&](std::size_t operands) {
    columns.names.clear();
    for (const Parameter& result : results_of(job.operation, {}, job.options, operands))
      columns.names.push_back(result.name);
  };
  name_columns(0);
  RowWriter writer(job.output, columns);
  Meter meter(arguments.on_progress, "records");
  BadRecords bad(arguments);

  std::uint64_t records = 0;
  const auto evaluate = [&](const Location& location, const Fields& operands) {
    const std::vector<std::string> results = evaluate_rational(job.operation, operands);
    if (records++ == 0) name_columns(operands.size());
    writer.row(location, [&](Rows& rows) {
      for (const std::string& result : results)
        rows.text(job.output.format == Format::csv ? no_formula(result) : result);
    });
    arguments.on_output();
    writer.flush();
    meter.update(records, -1);
  };
  const auto layouts = for_each_text_record(
      input, evaluate, bad.handler([&](const Location& location, const std::string& cause) {
        ++records;
        writer.error(location, cause);
        writer.flush();
      }));
  writer.commit();
  return {meter.at(records), bad.count(), "reference", 1, std::nullopt, layouts};
}

}  // namespace polybatch
