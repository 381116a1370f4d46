#include "cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace polybatch::cli {
namespace {

using Entry = std::pair<std::string_view, std::string_view>;

constexpr std::string_view kPurpose = "millions of polynomials over GF(2) and Z_p at once, on CPUs and GPUs";
constexpr std::string_view kRecords =
    "A record is one line, whose fields are separated by tabs, ';' or commas. Empty lines and # comments are "
    "skipped, and so are titles above the first record. Results go to standard output, one line a record, "
    "and "
    "everything else to standard error. Numeric options accept 1e9, 2^61-1 and 0x1f.";
constexpr Entry kNotations[] = {{"poly", "x^8 + x^4 + x^3 + x^2 + 1"},
                                {"hex", "0x11d"},
                                {"bin", "0b100011101"},
                                {"oct", "0o435"},
                                {"int", "285, the value at x = p"},
                                {"coeffs", "[1, 0, 0, 0, 1, 1, 1, 0, 1], highest degree first"},
                                {"coeffs-asc", "[1, 0, 1, 1, 1, 0, 0, 0, 1], constant first"},
                                {"exponents", "8,4,3,2,0"},
                                {"taps", "8,4,3,2, the +1 implied"},
                                {"koopman", "0x8e, the +1 dropped"},
                                {"normal", "0x1d, the top term dropped; reading needs --width 8"},
                                {"reversed", "0xb8, the bits of normal in reverse"},
                                {"reflected", "0x171 with --width 9, every term with the bits in reverse"},
                                {"sobol", "8 14, the degree and the inner coefficients"}};
constexpr Entry kStatuses[] = {{"0", "Done."},
                               {"1", "The run failed: I/O, a device or memory."},
                               {"2", "Bad usage or input."},
                               {"3", "A result failed verification."}};

// A term, and its explanation folded into a column beside it.
std::string item(std::string_view term, std::string_view text, std::size_t indent) {
  constexpr std::size_t kWidth = 100;
  std::string all, line = indent == 0 ? "" : "  " + std::string(term);
  if (indent > 0 && line.size() + 2 > indent) all = line + "\n", line.clear();
  line.resize(indent, ' ');
  while (indent + text.size() > kWidth) {
    const std::size_t space = text.rfind(' ', kWidth - indent);
    if (space == text.npos) break;
    all += line.append(text.substr(0, space)) + "\n";
    line.assign(indent, ' ');
    text.remove_prefix(space + 1);
  }
  return all + line.append(text) + "\n";
}

std::string usage(const Command& command) {
  return "polybatch " + command.name + (command.options.empty() ? "" : " [OPTION...]") +
         (command.files.empty() ? "" : " " + command.files);
}

std::string spelling(const Option& spec) {
  return (spec.letter != 0 ? fmt::format("-{}, --", spec.letter) : "--") + spec.name +
         (spec.value.empty() ? "" : " " + spec.value);
}

std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char c : text)
    escaped += c == '\\'   ? "\\e"
               : c == '-'  ? "\\-"
               : c == '\'' ? "\\(aq"
               : c == '^'  ? "\\(ha"
                           : std::string(1, c);
  return escaped;
}

std::string roff_item(std::string_view term, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(text));
}

bool same(const Option& a, const Option& b) { return a.name == b.name && a.help == b.help; }

// The options that several commands share, which the man page explains once.
std::vector<Option> common_options(const std::vector<Command>& commands) {
  std::vector<Option> all, common;
  for (const Command& command : commands)
    all.insert(all.end(), command.options.begin(), command.options.end());
  for (const Option& spec : all) {
    const auto is_it = [&](const Option& other) { return same(spec, other); };
    if (std::ranges::count_if(all, is_it) > 1 && std::ranges::none_of(common, is_it)) common.push_back(spec);
  }
  return common;
}

std::string roff_command(const Command& command, const std::vector<Option>& common) {
  std::string text = fmt::format(".SS {}\n{}.\n", roff(usage(command)), roff(command.summary)), shared;
  for (const Option& spec : command.options) {
    if (std::ranges::any_of(common, [&](const Option& other) { return same(spec, other); })) {
      shared += (shared.empty() ? "--" : ", --") + spec.name;
    } else {
      text += roff_item(spelling(spec), spec.help);
    }
  }
  if (!shared.empty()) text += ".PP\nCommon options: " + roff(shared) + ".\n";
  text += ".PP\n.RS\n.nf\n";
  for (const std::string& example : command.examples) text += roff(example) + "\n";
  return text + ".fi\n.RE\n";
}

}  // namespace

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      fmt::format("Usage: polybatch COMMAND [OPTION...] [FILE...]\nWorks on {}.\n\nCommands:\n", kPurpose);
  for (const Command& command : commands) text += item(command.name, command.summary, 16);
  text += "\nNotations, for --from and --to:\n";
  for (const auto& [name, example] : kNotations) text += item(name, example, 16);
  return text + "\n" + item("", kRecords, 0) +
         "\npolybatch COMMAND --help shows a command's options and examples.\n";
}

std::string help(const Command& command) {
  std::string text = fmt::format("Usage: {}\n{}.\n\nOptions:\n", usage(command), command.summary);
  for (const Option& spec : command.options)
    text += item((spec.letter != 0 ? "" : "    ") + spelling(spec), spec.help, 28);
  text += item("-h, --help", "Show this help", 28) + "\nExamples:\n";
  for (const std::string& example : command.examples) text += "  " + example + "\n";
  return text;
}

std::string man_page(const std::vector<Command>& commands) {
  std::string text = fmt::format(
      ".TH POLYBATCH 1 \"\" \"polybatch {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\npolybatch \\- {}\n"
      ".SH SYNOPSIS\n.B polybatch\n\\fICOMMAND\\fR [\\fIOPTION\\fR...] [\\fIFILE\\fR...]\n.SH "
      "DESCRIPTION\n{}\n"
      ".SH COMMANDS\n",
      version(), kPurpose, roff(kRecords));
  const std::vector<Option> common = common_options(commands);
  for (const Command& command : commands) text += roff_command(command, common);
  text += ".SH COMMON OPTIONS\n";
  for (const Option& spec : common) text += roff_item(spelling(spec), spec.help);
  text += ".SH NOTATIONS\n";
  for (const auto& [name, example] : kNotations) text += roff_item(name, example);
  text += ".SH EXIT STATUS\n";
  for (const auto& [status, meaning] : kStatuses) text += roff_item(status, meaning);
  return text;
}

}  // namespace polybatch::cli
