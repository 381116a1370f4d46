// `--rational`: the batch commands over Q, on the reference path.
#include "host/ops/rational.hpp"
#include "host/commands/commands.hpp"
#include "host/commands/row_writer.hpp"

namespace polybatch {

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

Summary run_rational(const Operation& operation, const Arguments& arguments) {
  check_rational(arguments);
  InputOptions input = read_input(arguments, Field(), operation);
  input.notation = Notation::poly;
  const OutputOptions output = read_output(arguments, Field());
  Columns columns = record_columns(arguments, {operation.fields.begin(), operation.fields.end()});
  RowWriter writer(output, columns);
  Meter meter(arguments.on_progress, "records");
  BadRecords bad(arguments);

  std::uint64_t records = 0;
  const auto evaluate = [&](const Location& location, const Fields& operands) {
    const std::vector<std::string> results = evaluate_rational(operation, operands);
    if (records++ == 0) {
      const std::vector<std::string> named = columns.names;
      for (std::size_t k = named.size(); k < results.size(); ++k)
        columns.names.push_back(column_name(named, k));
    }
    writer.row(location, [&](Rows& rows) {
      for (const std::string& result : results) rows.text(result);
    });
    arguments.on_output();
    writer.flush();
    meter.update(records, -1);
  };
  for_each_text_record(input, evaluate, bad.handler([&](const Location& location, const std::string& cause) {
    ++records;
    writer.error(location, cause);
    writer.flush();
  }));
  writer.commit();
  return {meter.at(records), bad.count(), "reference"};
}

}  // namespace polybatch
