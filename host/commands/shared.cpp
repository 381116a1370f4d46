// `shared`: the one command that holds all of its input.
#include "host/shared/shared.hpp"

#include <map>

#include "host/commands/commands.hpp"
#include "host/commands/row_writer.hpp"

namespace polybatch {
namespace {

/// A bad record stands as the polynomial 1, which shares nothing and keeps the others' numbers.
struct DataSet {
  PolyList polys;
  std::vector<Location> locations;
  std::map<std::size_t, std::string> causes;
  std::vector<std::string> layouts;
  bool has_zero = false;
};

DataSet read_data(const InputOptions& input, BadRecords& bad) {
  DataSet data;
  const auto take = [&](const Location& location, const Records& records, std::size_t i) {
    if (records.at(i, 0).empty() && !std::exchange(data.has_zero, true))
      input.on_note(
          location.with("this record is 0, so every other record shares all of its factors with it"));
    data.polys.push(records.at(i, 0));
    data.locations.push_back(location);
  };
  data.layouts =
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
  const std::optional<std::size_t> past_limit = lone_zero_past_limit(data.polys, parts);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Location& location = data.locations[i];
    if (data.causes.contains(i)) {
      mark(location, data.causes.at(i));
      continue;
    }
    try {
      if (i == past_limit) throw InputError(kZeroPastLimit);
      writer.row(location, [&](Rows& rows) { rows.poly(parts[i]); });
    } catch (const InputError& error) {
      if (!on_bad) throw InputError(location.with(error.what()));
      on_bad(location, error.what());
    }
  }
}

}  // namespace

Summary run_shared(const BatchJob& job, const Arguments& arguments) {
  const bool pairs = arguments.has("pairs");
  Columns columns = pairs ? Columns{} : job.columns;
  for (const Parameter& result : job.results) columns.names.push_back(result.name);
  Devices devices(job.device);
  RowWriter writer(job.output, columns);
  Meter meter(arguments.on_progress, "records");
  BadRecords bad(arguments);
  const DataSet data = read_data(job.input, bad);

  SharedFactors shared(job.input.field, job.verify, devices, job.threads,
                       [&] { meter.update(data.polys.size(), -1); });
  PolyList parts;
  try {
    parts = shared.parts(data.polys);
  } catch (const Mismatch& mismatch) {
    throw VerificationError(data.locations[mismatch.record].with(mismatch.what()));
  }
  arguments.on_output();
  if (pairs) {
    shared.pairs(data.polys, parts, [&](std::size_t i, std::size_t j, PolyView gcd) {
      arguments.on_output();
      writer.row({}, [&](Rows& rows) { rows.number(i + 1), rows.number(j + 1), rows.poly(gcd); });
    });
  } else {
    write_parts(data, parts, writer, bad);
  }
  writer.commit();
  Summary summary{meter.at(data.polys.size()), bad.count(), devices.description(), job.threads,
                  shared.verified(),           data.layouts};
  std::ranges::move(devices.remarks(), std::back_inserter(summary.remarks));
  return summary;
}

}  // namespace polybatch
