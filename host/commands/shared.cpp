// `shared`: the one command that holds all of its input.
#include "host/ops/shared.hpp"

#include <map>

#include "host/commands/commands.hpp"
#include "host/commands/row_writer.hpp"

namespace polybatch {
namespace {

struct SharedJob {
  InputOptions input;
  OutputOptions output;
  DeviceChoice device;
  Verify verify;
  unsigned threads;
};

SharedJob read_shared_job(const Arguments& arguments) {
  const Field field = read_field(arguments);
  SharedJob job{read_input(arguments, field), read_output(arguments, field), read_device(arguments),
                read_verify(arguments), read_threads(arguments)};
  if (arguments.has("pairs") && job.output.format == Format::npy)
    throw InputError("the results of --pairs do not fit a .npy array; use text, csv or jsonl");
  return job;
}

/// A bad record stands as the polynomial 1, which shares nothing and keeps the others' numbers.
struct DataSet {
  PolyList polys;
  std::vector<Location> locations;
  std::map<std::size_t, std::string> causes;
  std::size_t zeros = 0;
};

DataSet read_data(const InputOptions& input, BadRecords& bad) {
  DataSet data;
  const auto take = [&](const Location& location, const Records& records, std::size_t i) {
    if (records.at(i, 0).empty() && data.zeros++ == 0)
      input.on_note(
          location.with("this record is 0, so every other record shares all of its factors with it"));
    data.polys.push(records.at(i, 0));
    data.locations.push_back(location);
  };
  for_each_record(input, take, bad.handler([&](const Location& location, const std::string& cause) {
    data.causes[data.polys.size()] = cause;
    data.polys.push_word(1);
    data.locations.push_back(location);
  }));
  return data;
}

void write_parts(const DataSet& data, const PolyList& parts, RowWriter& writer, BadRecords& bad) {
  const OnBadRecord mark = [&](const Location& location, const std::string& cause) {
    writer.error(location, cause);
  };
  const OnBadRecord on_bad = bad.handler(mark);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Location& location = data.locations[i];
    if (data.causes.contains(i)) {
      mark(location, data.causes.at(i));
      continue;
    }
    try {
      if (parts[i].empty() && data.zeros == 1)
        throw InputError(
            "the result for 0 is the product of the other records, which would pass the limit of degree "
            "2^20; remove this record");
      writer.row(location, [&](Rows& rows) { rows.poly(parts[i]); });
    } catch (const InputError& error) {
      if (!on_bad) throw InputError(location.with(error.what()));
      on_bad(location, error.what());
    }
  }
}

Summary run_shared(const Arguments& arguments) {
  const SharedJob job = read_shared_job(arguments);
  const bool pairs = arguments.has("pairs");
  const Columns columns = pairs ? Columns{{"i", "j", "gcd"}} : record_columns(arguments, {"shared"});
  Devices devices(job.device);
  RowWriter writer(job.output, columns);
  Meter meter(arguments.on_progress, "records");
  BadRecords bad(arguments);
  const DataSet data = read_data(job.input, bad);

  SharedFactors shared(job.input.field, job.verify, devices, job.threads);
  PolyList parts;
  try {
    parts = shared.parts(data.polys);
  } catch (const Mismatch& mismatch) {
    throw VerificationError(data.locations[mismatch.record].with(mismatch.what()));
  }
  if (pairs) {
    shared.pairs(data.polys, parts, [&](std::size_t i, std::size_t j, PolyView gcd) {
      writer.row({}, [&](Rows& rows) { rows.number(i + 1), rows.number(j + 1), rows.poly(gcd); });
    });
  } else {
    write_parts(data, parts, writer, bad);
  }
  writer.commit();
  return {meter.at(data.polys.size()), bad.count(), devices.description(), job.threads, shared.verified()};
}

}  // namespace

Command shared_command() {
  const OptionSpecs pairs{
      {"pairs", 0, "", "List the record numbers i and j, and the gcd, of each pair with a common factor"}};
  return {.name = "shared",
          .summary = "The gcd of each polynomial and the product of all the others (records: f)",
          .examples = {"polybatch shared -e 'x^3 + 1' -e 'x^3 + x + 1' -e 'x^2 + 1'",
                       "polybatch shared polys.txt --pairs --to hex"},
          .files = kInputFiles,
          .options = field_options() + pairs + input_options() + output_options() + device_options() +
                     report_options(),
          .run = run_shared,
          .check = read_shared_job};
}

}  // namespace polybatch
