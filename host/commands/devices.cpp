// `devices`, `selftest` and `bench`.
#include <fmt/format.h>

#include <algorithm>

#include "host/commands/commands.hpp"
#include "host/commands/search_request.hpp"
#include "host/commands/spelling.hpp"
#include "host/diagnostics/report.hpp"
#include "host/diagnostics/selftest.hpp"
#include "host/io/output.hpp"
#include "host/pipeline/meter.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using diagnostics::Kind;
using diagnostics::kKindNames;
using diagnostics::Workload;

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
             output.write(fmt::format("{:<12} {:<13} {:<7} {} batches, {} records\n", name_of(checked.kind),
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

std::vector<Kind> read_kinds(const Arguments& arguments) {
  const std::vector<std::string> names(std::begin(kKindNames), std::end(kKindNames));
  std::vector<Kind> kinds;
  const std::string list = arguments.text("operation");
  for (std::size_t at = 0; arguments.has("operation") && at <= list.size();) {
    const std::string name = list.substr(at, list.find(',', at) - at);
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
      throw InputError(
          fmt::format("--operation: there is no '{}'; did you mean '{}'?", name, nearest(name, names)));
    kinds.push_back(static_cast<Kind>(found - names.begin()));
    at += name.size() + 1;
  }
  for (std::size_t k = 0; list.empty() && k < names.size(); ++k)
    if (!packed_only(static_cast<Kind>(k))) kinds.push_back(static_cast<Kind>(k));
  return kinds;
}

/// The usual rows of each operation or, if a field or degrees are named, those.
std::vector<Workload> read_workloads(const Arguments& arguments) {
  const Field field = read_field(arguments);
  const bool usual = !arguments.has("prime") && !arguments.has("degree");
  const std::vector<std::int64_t> degrees =
      parse_degrees(arguments.text("degree", field.binary() ? "32" : "4"), "--degree", 2);
  std::vector<Workload> workloads;
  for (const Kind kind : read_kinds(arguments)) {
    for (const Workload& workload : diagnostics::usual_workloads())
      if (usual && workload.kind == kind) workloads.push_back(workload);
    for (const std::int64_t n : degrees)
      if (const Workload workload{kind, field, n}; (!usual || packed_only(kind)) && workload.exists())
        workloads.push_back(workload);
  }
  if (workloads.empty())
    throw InputError(
        "mul, factor and unordered have kernels only over GF(2), and unordered only for degrees 20 to 60");
  return workloads;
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
  const std::vector<Workload> workloads = read_workloads(arguments);
  const std::string format = read_bench_format(arguments);
  const double seconds = read_seconds(arguments);
  diagnostics::Report report{"polybatch " + version(), list_devices().processor,
                             diagnostics::targets_of(read_device(arguments))};
  Output output(arguments.text("output"));
  Meter meter(arguments.on_progress, "rows");
  if (format == "table") output.write(table_head(report));
  for (const Workload& workload : workloads) {
    report.measurements.push_back(measure(workload, report.targets, seconds));
    arguments.on_output();
    if (format == "table") output.write(table_rows(report, report.measurements.back()));
    const std::size_t done = report.measurements.size();
    meter.update(done, static_cast<double>(done) / static_cast<double>(workloads.size()));
  }
  if (format != "table") output.write(format == "json" ? as_json(report) : as_svg(report));
  output.commit();
  return {};
}

void check_bench(const Arguments& arguments) {
  read_workloads(arguments);
  read_bench_format(arguments);
  read_seconds(arguments);
  read_device(arguments);
}

}  // namespace

std::vector<Command> device_commands() {
  const OptionSpecs bench_options = {
      {"operation", 0, "LIST",
       "Only these: gcd, xgcd, resultant, invmod, mulmod, powmod, irreducible, primitive, order, search, "
       "unordered, mul, factor"},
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
