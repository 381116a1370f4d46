// The options that commands share: each group's specs, and the readers of their values. Readers throw
// InputError.
#pragma once
#include "host/commands/numbers.hpp"
#include "host/io/chunk.hpp"
#include "host/io/rows.hpp"
#include "host/ops/evaluator.hpp"
#include "polybatch/commands.hpp"

namespace polybatch {

using OptionSpecs = std::vector<Option>;
OptionSpecs operator+(OptionSpecs first, const OptionSpecs& second);

/// --prime
OptionSpecs field_options();
Field read_field(const Arguments& arguments);

/// --rational, which read_field() refuses beside --prime.
OptionSpecs rational_options();

/// --from, --width
OptionSpecs notation_options();
Notation read_notation(const Arguments& arguments);
int read_width(const Arguments& arguments);

/// --expr, the notation options, --column and --keep-going. The command also takes kInputFiles.
OptionSpecs input_options();
inline constexpr const char* kInputFiles = "[FILE...]";
/// For records of one polynomial; the caller may change that.
InputOptions read_input(const Arguments& arguments, Field field);
/// For the records of an operation.
InputOptions read_input(const Arguments& arguments, Field field, const Operation& operation);

/// --output, --to, --format, --packed
OptionSpecs output_options();
OutputOptions read_output(const Arguments& arguments, Field field);
/// Columns with these names after the line, the file if there are several, and with room for errors.
Columns record_columns(const Arguments& arguments, std::vector<std::string> names);

/// --device, --isa, --threads, --verify
OptionSpecs device_options();
unsigned read_threads(const Arguments& arguments);
DeviceChoice read_device(const Arguments& arguments);
Verify read_verify(const Arguments& arguments);

/// --factors
OptionSpecs factors_options();
/// The numbers of the file, each checked to be prime; none without the option.
std::vector<mpz_class> read_factors(const Arguments& arguments);

/// --stats and --quiet, which only the command line heeds.
OptionSpecs report_options();

}  // namespace polybatch
