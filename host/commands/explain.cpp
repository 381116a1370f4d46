// `explain`: the working for each record, with an empty line between records.
#include "host/textbook/explain.hpp"

#include "host/commands/commands.hpp"
#include "host/commands/row_writer.hpp"
#include "host/textbook/rational.hpp"

namespace polybatch {
namespace {

struct ExplainJob {
  InputOptions input;
  OutputOptions output;
  DeviceChoice device;
};

ExplainJob read_explain_job(const Arguments& arguments) {
  const Field field = read_field(arguments);
  ExplainJob job{read_input(arguments, field), read_output(arguments, field), read_device(arguments)};
  read_verify(arguments), read_threads(arguments);  // checked, though the working needs neither
  job.input.max_operands = 2;
  job.input.record_form = "f' or 'f; g";
  job.input.long_lists = true;
  if (arguments.has("rational")) {
    check_rational(arguments);
    job.input.notation = Notation::poly;
    job.input.record_form = "f; g";
  }
  if (job.output.format != Format::text)
    throw InputError("explain writes only text; give -o a name such as notes.txt");
  return job;
}

Summary run_explain(const Arguments& arguments) {
  const ExplainJob job = read_explain_job(arguments);
  const Field field = job.input.field;
  GroupOrders groups(field, read_factors(arguments));
  const Devices devices(job.device);  // refuses one that cannot be used
  Output output(job.output.path);
  Meter meter(arguments.on_progress, "records");
  BadRecords bad(arguments);
  std::uint64_t written = 0;
  const auto write = [&](const std::string& text) {
    arguments.on_output();
    output.write((written++ == 0 ? "" : "\n") + text);
    meter.update(written, -1);
  };
  const OnBadRecord on_bad = bad.handler([&](const Location&, const std::string&) { write("error\n"); });

  const int width = job.output.notation == Notation::reflected ? job.output.width : 0;
  const auto is_matrix = [](const Fields& fields) {
    return fields.size() == 1 && looks_like_matrix(fields[0]);
  };
  const auto over_q = [&](const Location&, const Fields& fields) {
    if (is_matrix(fields)) return write(explain_rational_matrix(fields[0]));
    if (fields.size() == 1)
      throw InputError(
          "expected a record 'f; g' or a matrix but found 1 field; separate the operands with ';' or a tab");
    write(explain_rational(fields[0], fields[1]));
  };
  ElementReader matrices(field, OperandKind::matrix);
  const auto claim_matrix = [&](const Location&, const Fields& fields) {
    if (!is_matrix(fields)) return false;
    PolyList matrix;
    matrices.read(fields[0], matrix);
    return write(explain_matrix(field, matrix[0], job.output.notation)), true;
  };
  const StepListener steps(meter.step_listener());
  const auto over_field = [&](const Location&, const Records& records, std::size_t i) {
    write(records.count(i) == 1
              ? explain_poly(field, records.at(i, 0), groups, job.output.notation, width)
              : explain_pair(field, records.at(i, 0), records.at(i, 1), job.output.notation, width));
  };
  if (arguments.has("rational"))
    for_each_text_record(job.input, over_q, on_bad);
  else
    for_each_record(job.input, over_field, on_bad, claim_matrix);
  output.commit();
  return {meter.at(written), bad.count(), "cpu"};
}

}  // namespace

Command explain_command() {
  OptionSpecs text_output = output_options();
  std::erase_if(text_output, [](const Option& option) { return option.name == "format"; });
  return {
      .name = "explain",
      .summary = "Euclid's table for a pair, why a polynomial is or is not primitive, or how a matrix splits",
      .examples = {"polybatch explain -e 'x^8 + x^4 + x^3 + x + 1'",
                   "polybatch explain -p 7 -e 'x^4 - 1; x^3 + 2x + 4'",
                   "polybatch explain --rational -e 'x^3 - 2x^2 + x - 2; x^2 - 3x + 2'",
                   "polybatch explain --rational -e '[[0, 1], [1, 0]]'"},
      .files = kInputFiles,
      .options = field_options() + rational_options() + factors_options() + input_options() + text_output +
                 device_options() + report_options(),
      .run = run_explain,
      .check = read_explain_job};
}

}  // namespace polybatch
