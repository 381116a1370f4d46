// `devices`, `selftest` and `bench`.
#include <fmt/format.h>

#include <algorithm>

#include "host/commands/commands.hpp"
#include "host/commands/search_request.hpp"
#include "host/diagnostics/report.hpp"
#include "host/diagnostics/selftest.hpp"
#include "host/io/output.hpp"
#include "host/notation/spelling.hpp"
#include "host/pipeline/meter.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using diagnostics::Case;
using diagnostics::Subject;

OptionSpecs target_options() {
  return {{"device", 0, "DEVICE", "cpu, cuda or cuda:0,2 (default: every device that can be used)"},
          {"isa", 0, "ISA", "Only this CPU instruction set: portable, avx2, avx512 or neon"}};
}

Summary run_devices(const Arguments& /*arguments*/) {
  Output("").write(diagnostics::describe(list_devices()));
  return {};
}

Summary run_selftest(const Arguments& arguments) {
  Output output("");
  std::size_t batches = 0, failures = 0;
  selftest(diagnostics::targets_of(read_device(arguments)), arguments.has("quick"),
           [&](const diagnostics::Checked& checked) {
             output.write(fmt::format("{:<12} {:<13} {:<7} {} batches, {} records\n", checked.subject->name,
                                      checked.target->name, checked.failures.empty() ? "ok" : "FAILED",
                                      checked.batches, checked.records));
             for (const std::string& failure : checked.failures)
               arguments.on_error(checked.target->name + ": " + failure);
             batches += checked.batches;
             failures += checked.failures.size();
           });
  if (failures > 0)
    throw VerificationError(fmt::format("{} of {} batches had a wrong result", failures, batches));
  output.write(fmt::format("all {} batches passed\n", batches));
  return {};
}

std::vector<const Subject*> read_subjects(const Arguments& arguments) {
  std::vector<const Subject*> chosen;
  const std::string list = arguments.text("operation");
  for (std::size_t at = 0; arguments.has("operation") && at <= list.size();
       at += chosen.back()->name.size() + 1)
    chosen.push_back(&diagnostics::subject_named(list.substr(at, list.find(',', at) - at)));
  for (const Subject& subject : diagnostics::subjects())
    if (list.empty() && !usual_cases(subject).empty()) chosen.push_back(&subject);
  return chosen;
}

/// The usual rows of each operation or, if it has none or a field or degrees are named, those.
std::vector<Case> read_cases(const Arguments& arguments) {
  const Field field = read_field(arguments);
  const std::vector<std::int64_t> degrees =
      parse_degrees(arguments.text("degree", field.binary() ? "32" : "4"), "--degree", 2);
  std::vector<Case> cases;
  for (const Subject* subject : read_subjects(arguments)) {
    const std::vector<Case> usual =
        arguments.has("prime") || arguments.has("degree") ? std::vector<Case>() : usual_cases(*subject);
    cases.insert(cases.end(), usual.begin(), usual.end());
    for (const std::int64_t n : degrees)
      if (const Case what{subject, field, n}; usual.empty() && what.exists()) cases.push_back(what);
  }
  if (cases.empty())
    throw InputError(
        "unordered has kernels over GF(2) for degrees 20 to 60, and for an odd p < 2^16 up to degree 32 "
        "where 2^20 <= p^n <= 2^62");
  return cases;
}

std::string read_bench_format(const Arguments& arguments) {
  const std::string path = arguments.text("output");
  std::string format = arguments.text("format", path.ends_with(".json")  ? "json"
                                                : path.ends_with(".svg") ? "svg"
                                                                         : "table");
  if (format != "table" && format != "json" && format != "svg")
    throw InputError(fmt::format("--format takes table, json or svg here, not '{}'", format));
  return format;
}

double read_seconds(const Arguments& arguments) {
  return 1e-3 * static_cast<double>(read_number(arguments, "milliseconds", 100, 1, 3'600'000));
}

Summary run_bench(const Arguments& arguments) {
  const std::vector<Case> cases = read_cases(arguments);
  const std::string format = read_bench_format(arguments);
  const double seconds = read_seconds(arguments);
  diagnostics::Report report{"polybatch " + version(), list_devices().processor,
                             diagnostics::targets_of(read_device(arguments))};
  Output output(arguments.text("output"));
  Meter meter(arguments.on_progress, "rows");
  if (format == "table") output.write(table_head(report));
  for (const Case& what : cases) {
    report.measurements.push_back(measure(what, report.targets, seconds));
    arguments.on_output();
    if (format == "table") output.write(table_rows(report, report.measurements.back()));
    const std::size_t done = report.measurements.size();
    meter.update(done, static_cast<double>(done) / static_cast<double>(cases.size()));
  }
  if (format != "table") output.write(format == "json" ? as_json(report) : as_svg(report));
  output.commit();
  return {};
}

void check_bench(const Arguments& arguments) {
  read_cases(arguments);
  read_bench_format(arguments);
  read_seconds(arguments);
  read_device(arguments);
}

}  // namespace

std::vector<Command> device_commands() {
  std::string names;
  for (const Subject& subject : diagnostics::subjects()) names += ", " + subject.name;
  const OptionSpecs bench_options = {
      {"operation", 0, "LIST", "Only these:" + names.substr(1)},
      {"prime", 'p', "P", "Measure over Z_p, in place of the usual rows"},
      {"degree", 'n', "DEGREES", "Measure at these degrees, in place of the usual rows: 63 or 32,64,128"},
      {"milliseconds", 0, "N", "How long each timing runs (default 100)"},
      {"format", 0, "FORMAT", "table (the default), json or svg; inferred from the ending of -o"},
      {"output", 'o', "FILE", "Write here; the file appears only when it is complete"},
      {"quiet", 'q', "", "No progress bar"}};
  return {{.name = "devices",
           .summary = "The GPUs and CPU paths found, and why any cannot be used",
           .examples = {"polybatch devices"},
           .run = run_devices},
          {.name = "selftest",
           .summary = "Run every kernel of the chosen devices against the reference path",
           .examples = {"polybatch selftest  # every device",
                        "polybatch selftest --device cuda:0 --quick  # one GPU, briefly"},
           .options = target_options() + OptionSpecs{{"quick", 0, "", "Small batches at fewer sizes"}},
           .run = run_selftest,
           .check = read_device},
          {.name = "bench",
           .summary = "Throughput of this machine's devices beside NTL and FLINT",
           .examples = {"polybatch bench  # every device",
                        "polybatch bench --operation gcd -n 63 --device cpu --milliseconds 10",
                        "polybatch bench --device cuda -o chart.svg  # the GPUs, as a chart"},
           .options = target_options() + bench_options,
           .run = run_bench,
           .check = check_bench}};
}

}  // namespace polybatch
