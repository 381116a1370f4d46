// The options of fields, input and output.
#include "host/commands/options.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/notation/characters.hpp"
#include "host/notation/printer.hpp"

namespace polybatch {
namespace {

std::vector<std::string> read_all(const Arguments& arguments, const std::string& name) {
  std::vector<std::string> values;
  for (auto [at, end] = arguments.options.equal_range(name); at != end; ++at) values.push_back(at->second);
  return values;
}

std::vector<std::string> read_columns(const Arguments& arguments) {
  std::vector<std::string> columns;
  for (const std::string& list : read_all(arguments, "column")) {
    for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
      end = std::min(list.find(',', start), list.size());
      columns.emplace_back(without_blanks(std::string_view(list).substr(start, end - start)));
    }
  }
  return columns;
}

Format read_format(const Arguments& arguments) {
  const std::pair<std::string, Format> formats[] = {
      {"text", Format::text}, {"csv", Format::csv}, {"jsonl", Format::jsonl}, {"npy", Format::npy}};
  const std::string given = lower_case(arguments.text("format")), path = lower_case(arguments.text("output"));
  for (const auto& [name, format] : formats)
    if (arguments.has("format") ? given == name : path.ends_with("." + name)) return format;
  if (!arguments.has("format")) return Format::text;
  throw InputError(excerpt(given) + " is not a format; choose from text, csv, jsonl, npy");
}

// As in `polybatch convert f >> f`, which would never end.
void refuse_feedback(const InputOptions& input) {
  struct stat out{};
  if (fstat(STDOUT_FILENO, &out) != 0 || !S_ISREG(out.st_mode)) return;
  for (const std::string& path :
       input.files.empty() && input.records.empty() ? std::vector<std::string>{"-"} : input.files) {
    struct stat in{};
    const int failed = path == "-" ? fstat(STDIN_FILENO, &in) : stat(path.c_str(), &in);
    if (failed == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino)
      throw InputError((path == "-" ? "standard input" : path) +
                       " is also standard output; to replace a file, use -o");
  }
}

}  // namespace

OptionSpecs operator+(OptionSpecs first, const OptionSpecs& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

OptionSpecs field_options() {
  return {{"prime", 'p', "P", "The field Z_p, for any prime below 2^64 (default 2)"}};
}
OptionSpecs rational_options() { return {{"rational", 0, "", "Work over Q instead of Z_p"}}; }

Field read_field(const Arguments& arguments) {
  if (arguments.has("rational") && arguments.has("prime"))
    throw InputError("give --rational or -p, not both");
  return arguments.has("prime") ? Field(read_number(arguments, "prime", 2)) : Field();
}

OptionSpecs notation_options() {
  return {{"from", 0, "NOTATION",
           "Notation of the input: any of --to, or auto (the default: poly, 0x, 0b and 0o)"},
          {"width", 0, "N", "The degree that normal and reversed leave out, or the bits of reflected"}};
}

Notation read_notation(const Arguments& arguments) { return notation_named(arguments.text("from", "auto")); }

int read_width(const Arguments& arguments) {
  const Notation from = read_notation(arguments), to = notation_named(arguments.text("to", "poly"));
  // Ignoring it would read a CRC polynomial without its top term.
  if (arguments.has("width") && !needs_width(from) && !needs_width(to))
    throw InputError("--width goes with --from normal, reversed or reflected");
  return static_cast<int>(read_number(arguments, "width", 0, 1, kMaxDegree));
}

OptionSpecs input_options() {
  return OptionSpecs{
             {"expr", 'e', "RECORD", "A record given here rather than in a file; may be repeated", true}} +
         notation_options() +
         OptionSpecs{{"column", 0, "K[,K...]",
                      "Take the operands from these fields, by number from 1 or by header name", true},
                     {"split", 0, "", "Make a record of every field, and of every list within a list"},
                     {"width-column", 0, "K", "Take each record's --width from this field"},
                     {"keep-going", 0, "", "Write 'error' for a bad record, go on, and exit with status 2"}};
}

InputOptions read_input(const Arguments& arguments, Field field) {
  InputOptions input{.field = field,
                     .notation = read_notation(arguments),
                     .width = read_width(arguments),
                     .packed = arguments.has("packed"),
                     .records = read_all(arguments, "expr"),
                     .files = arguments.files,
                     .columns = read_columns(arguments),
                     .width_column = arguments.text("width-column"),
                     .split = arguments.has("split"),
                     .on_note = arguments.on_note};
  if (arguments.has("width-column") && input.width_column.empty())
    throw InputError("--width-column takes a number or a name");
  validate(input);
  if (arguments.text("output", "-") == "-") refuse_feedback(input);
  return input;
}

InputOptions read_input(const Arguments& arguments, Field field, const Operation& operation) {
  InputOptions input = read_input(arguments, field);
  input.min_operands = operation.min_operands();
  input.max_operands = operation.max_operands();
  for (int k = 0; k < std::ssize(operation.operands); ++k)
    if (operation.operands[k].kind == ValueKind::integer) input.integer_operand = k;
  input.record_form = operation.record();
  if (const ValueKind kind = operation.operands[0].kind;
      kind == ValueKind::sequence || kind == ValueKind::matrix) {
    input.kind = kind == ValueKind::matrix ? OperandKind::matrix : OperandKind::sequence;
    if (input.notation != Notation::automatic)
      throw InputError(fmt::format("{} reads no polynomials; leave out --from", operation.name));
    if (input.split && kind == ValueKind::matrix)
      throw InputError("a matrix is one record; leave out --split");
    input.notation = Notation::coeffs, input.long_lists = true;
  }
  return input;
}

OptionSpecs output_options() {
  return {
      {"output", 'o', "FILE", "Write to this file, which appears only when it is complete"},
      {"to", 0, "NOTATION",
       "Notation of the output: poly (the default), hex, bin, oct, int, coeffs, coeffs-asc, exponents, taps, "
       "koopman, normal, reversed, reflected or sobol"},
      {"format", 0, "FORMAT", "text, csv, jsonl or npy (default: by the ending of -o, or text)"},
      {"packed", 0, "", ".npy files hold 64 coefficients of GF(2) in each uint64"}};
}

OutputOptions read_output(const Arguments& arguments, Field field) {
  OutputOptions output{field, notation_named(arguments.text("to", "poly")), read_format(arguments),
                       arguments.has("packed"), arguments.text("output")};
  if (output.notation == Notation::automatic) output.notation = Notation::poly;
  // A width for the input says nothing of the degree of a result.
  if (output.notation == Notation::reflected || !needs_width(read_notation(arguments)))
    output.width = read_width(arguments);
  static_cast<void>(Printer(field, output.notation, output.width));  // refuses a bad combination
  if (arguments.has("output") && output.path.empty()) throw InputError("the name after -o is empty");
  if (output.packed && !field.binary()) throw InputError("--packed is for GF(2); leave it out with -p");
  if (output.format == Format::npy && arguments.has("keep-going"))
    throw InputError(".npy cannot mark a bad record; leave out --keep-going, or use another --format");
  return output;
}

Columns record_columns(const Arguments& arguments, std::vector<std::string> names) {
  return {.names = std::move(names),
          .line = true,
          .file = arguments.files.size() + (arguments.has("expr") ? 1 : 0) > 1,
          .error = arguments.has("keep-going")};
}

OptionSpecs report_options() {
  return {{"stats", 0, "", "Print a summary on standard error: device, rate and results verified"},
          {"quiet", 'q', "", "Show no progress bar"}};
}

}  // namespace polybatch
