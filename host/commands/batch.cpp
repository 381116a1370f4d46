// One command for each row of the table of operations.
#include <fmt/format.h>

#include "host/batch/job.hpp"
#include "host/commands/commands.hpp"
#include "host/commands/options.hpp"

namespace polybatch {
namespace {

bool gives_verdicts(const Operation& operation) { return operation.results[0].kind == ValueKind::verdict; }

BatchJob read_job(const Operation& operation, const Arguments& arguments) {
  const Field field = read_field(arguments);
  Options own = arguments.options;
  std::erase_if(own, [&](const auto& given) {
    return std::ranges::count(operation.options, given.first, &Option::name) == 0;
  });
  BatchJob job{.operation = operation,
               .options = own,
               .results = results_of(operation, field, own),
               .filter = arguments.has("filter"),
               .keep_going = arguments.has("keep-going"),
               .input = read_input(arguments, field, operation),
               .output = read_output(arguments, field),
               .columns = record_columns(arguments, {}),
               .device = read_device(arguments),
               .verify = read_verify(arguments),
               .threads = read_threads(arguments)};
  if (job.output.format == Format::npy && !fits_array(job.results))
    throw InputError(fmt::format("the results of {} do not fit a .npy array; use text, csv or jsonl",
                                 own.empty() ? std::string(operation.name) : "--" + own.begin()->first));
  if (arguments.has("rational")) check_rational(arguments);
  return job;
}

Summary run_operation(const Operation& operation, const Arguments& arguments) {
  const BatchJob job = read_job(operation, arguments);
  if (arguments.has("rational")) return run_rational(job, arguments);
  if (operation.method->data_set) return run_shared(job, arguments);
  GroupOrders groups(job.input.field, read_factors(arguments));
  return run_stream(job, groups, arguments);
}

OptionSpecs options_of(const Operation& operation) {
  OptionSpecs options = field_options();
  if (operation.method->rational != nullptr) options = options + rational_options();
  if (gives_verdicts(operation))
    options.push_back({"filter", 0, "", "Print the polynomials that pass, instead of verdicts"});
  options = options + operation.options;
  if (operation.method->needs_factors) options = options + factors_options();
  return options + input_options() + output_options() + device_options() + report_options();
}

std::vector<std::string> examples_of(const Operation& operation) {
  std::vector<std::string> examples{fmt::format("polybatch {} {}", operation.name, operation.example)};
  if (operation.operands.back().kind != ValueKind::polynomial) return examples;
  if (operation.min_operands() == 1) {
    examples.push_back(fmt::format("polybatch {} polys.txt {}", operation.name,
                                   gives_verdicts(operation) ? "--filter --to hex" : "-o results.csv"));
  } else if (operation.min_operands() == 2) {
    examples.push_back(fmt::format("polybatch {} pairs.txt -o results.txt", operation.name));
  }
  return examples;
}

Command command_of(const Operation& operation) {
  return {.name = std::string(operation.name),
          .summary = fmt::format("{} (records: {})", operation.summary, operation.record()),
          .examples = examples_of(operation),
          .files = kInputFiles,
          .options = options_of(operation),
          .run = [&operation](const Arguments& arguments) { return run_operation(operation, arguments); },
          .check = [&operation](const Arguments& arguments) { read_job(operation, arguments); }};
}

}  // namespace

std::vector<Command> batch_commands() {
  std::vector<Command> commands;
  for (const Operation& operation : operations()) commands.push_back(command_of(operation));
  return commands;
}

}  // namespace polybatch
