#include "host/io/declarations.hpp"

#include "host/io/fields.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/literal.hpp"

namespace polybatch {
namespace {

std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;"));
  text = without_blanks(text.substr(word.size()));
  return word;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool starts_with_constant(std::string_view text) { return marked_literal(take_word(text)).has_value(); }

// "POLY equ 1021h", "table: .word 0x1021" and ".equ POLY, 0x1021".
std::optional<Labelled> split_directive(std::string_view line, bool assembler) {
  if (line.empty() || digits::is_decimal(line[0]) || !has_any(line.substr(0, 80), " \t")) return std::nullopt;
  std::string_view rest = line, label;
  for (int place = 0; place < 2; ++place) {
    const std::string_view written = take_word(rest);
    const std::string word = lower_case(written.substr(0, 16));
    if (is_one_of(word, {".equ", ".set", "%define", "`define"})) {
      label = take_word(rest);
      return Labelled{label, {}, without_blanks(rest.substr(rest.starts_with(',') ? 1 : 0))};
    }
    const bool data = is_one_of(word, {"equ", "dw", "dq", "dc.b", "dc.w", "dc.l", "defb", "defw", ".byte",
                                       ".short", ".hword", ".word", ".int", ".long", ".quad", ".db", ".dw"});
    const bool hex_too = assembler && is_one_of(word, {"db", "dd", "dcb", "dcd"});
    if ((data || hex_too) && !rest.empty() && (digits::is_decimal(rest[0]) || starts_with_constant(rest)))
      return Labelled{label, {}, rest};
    label = written;
  }
  return std::nullopt;
}

// Whether a label runs over a separator, as it would in "x; g = x + 1". std::array<int, 4> does not.
bool spans_fields(std::string_view label) {
  if (find_outside(label, ';') != label.npos) return true;
  if (find_outside(label, ',') != label.npos && !has_any(label, "<")) return true;
  const std::string_view first = label.substr(0, label.find('\t'));
  return first.size() < label.size() && (first.size() == 1 || std::ranges::all_of(first, digits::is_hex));
}

}  // namespace

std::optional<Labelled> split_declaration(std::string_view line, bool lists, bool assembler) {
  if (auto parts = split_label(line, lists)) {
    // The parser refuses "x = 0", which may be an equation.
    const bool equation = lower_case(parts->label) == "x" && parts->value.starts_with('0') &&
                          parts->value.find_first_not_of("0 ;") == line.npos;
    return equation || spans_fields(parts->label) ? std::nullopt : parts;
  }
  return split_directive(line, assembler);
}

std::optional<Labelled> split_define(std::string_view line) {
  if (!line.starts_with("#define") || take_word(line) != "#define") return std::nullopt;
  const std::string_view name = take_word(line);
  std::string_view value = without_blanks(line.substr(0, line.find('/')));
  if (!starts_with_constant(value)) value = unwrapped(value, "()");
  if (!marked_literal(value)) return std::nullopt;
  return Labelled{name, {}, value};
}

bool skips_constant(std::string_view line) {
  if (split_define(line) || take_word(line) != "#define") return false;
  const std::string_view name = take_word(line);
  return name.size() > 1 && !has_any(name, "(") && !names_parameter(name) &&
         has_any(line.substr(0, line.find('/')), "0123456789");
}

bool is_assembler_line(std::string_view line) {
  const auto parts = split_directive(without_blanks(line), true);
  if (!parts || line.starts_with('`')) return false;
  const std::size_t bits = parts->value.find_first_not_of("01");  // db 10111000b
  return ((bits != line.npos && bits >= 8 && (parts->value[bits] | 0x20) == 'b') ||
          starts_with_constant(parts->value) || split_directive(without_blanks(line), false));
}

bool names_parameter(std::string_view label) {
  std::string name = lower_case(unwrapped(label, "\"\""));
  name.erase(0, name.find_last_of(" \t_") + 1);
  if (name.ends_with('.') || (name.ends_with('s') && name != "bits")) name.pop_back();
  return is_one_of(name, {"id", "idx", "no", "nr", "row", "line", "file", "degree", "deg", "width", "bits",
                          "length", "size", "weight", "count", "order", "period", "init", "xorout"});
}

}  // namespace polybatch
