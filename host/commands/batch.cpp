// One command for each row of the table of operations, and `convert`.
#include <fmt/format.h>

#include "host/batch/job.hpp"
#include "host/commands/commands.hpp"
#include "host/commands/options.hpp"

namespace polybatch {
namespace {

const Operation& conversion() {
  static const Operation convert{.name = "convert",
                                 .summary = "The same polynomials in another notation",
                                 .record = "f; ...",
                                 .example = "--from normal --width 16 --to koopman -e 0x1021",
                                 .max_operands = SIZE_MAX,
                                 .fields = {"f"}};
  return convert;
}

BatchJob read_job(const Operation& operation, const Arguments& arguments) {
  const Field field = read_field(arguments);
  BatchJob job{.operation = operation,
               .converts = &operation == &conversion(),
               .reciprocal = arguments.has("reciprocal"),
               .filter = arguments.has("filter"),
               .keep_going = arguments.has("keep-going"),
               .input = read_input(arguments, field, operation),
               .output = read_output(arguments, field),
               .columns = record_columns(arguments, {}),
               .device = read_device(arguments),
               .verify = read_verify(arguments),
               .threads = read_threads(arguments)};
  if (job.output.format == Format::npy && operation.result != ResultKind::polys &&
      operation.result != ResultKind::verdict)
    throw InputError(
        fmt::format("the results of {} do not fit a .npy array; use text, csv or jsonl", operation.name));
  return job;
}

OptionSpecs options_of(const Operation& operation) {
  OptionSpecs options = field_options();
  if (operation.rational) options = options + rational_options();
  if (operation.result == ResultKind::verdict)
    options.push_back({"filter", 0, "", "Print the polynomials that pass, instead of verdicts"});
  if (&operation == &conversion())
    options.push_back({"reciprocal", 0, "", "Reverse the coefficients of each polynomial"});
  if (operation.needs_factors) options = options + factors_options();
  return options + input_options() + output_options() + device_options() + report_options();
}

std::vector<std::string> examples_of(const Operation& operation) {
  std::vector<std::string> examples{fmt::format("polybatch {} {}", operation.name, operation.example)};
  if (operation.max_operands == 1 || operation.min_operands == 1) {
    examples.push_back(
        fmt::format("polybatch {} polys.txt {}", operation.name,
                    operation.result == ResultKind::verdict ? "--filter --to hex" : "-o results.csv"));
  } else if (operation.min_operands == 2) {
    examples.push_back(fmt::format("polybatch {} pairs.txt -o results.txt", operation.name));
  }
  return examples;
}

Command command_of(const Operation& operation) {
  return {.name = std::string(operation.name),
          .summary = fmt::format("{} (records: {})", operation.summary, operation.record),
          .examples = examples_of(operation),
          .files = kInputFiles,
          .options = options_of(operation),
          .run =
              [&operation](const Arguments& arguments) {
                if (arguments.has("rational")) return run_rational(operation, arguments);
                const BatchJob job = read_job(operation, arguments);
                GroupOrders groups(job.input.field, read_factors(arguments));
                return run_batch(job, groups, arguments);
              },
          .check =
              [&operation](const Arguments& arguments) {
                if (arguments.has("rational")) check_rational(arguments);
                read_job(operation, arguments);
              }};
}

}  // namespace

std::vector<Command> batch_commands() {
  std::vector<Command> commands;
  for (const Operation& operation : operations()) commands.push_back(command_of(operation));
  commands.push_back(command_of(conversion()));
  return commands;
}

}  // namespace polybatch
