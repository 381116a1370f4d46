#include "host/io/notes.hpp"

#include <fmt/format.h>

namespace polybatch {
namespace {

std::string explain(Doubt doubt, const InputOptions& options) {
  switch (doubt) {
    case Doubt::reduced:
      return fmt::format("a coefficient of {0} or more was reduced mod {0}; check -p and --from",
                         options.field.p());
    case Doubt::binary_prefix:
      return "0b was read as the mark of binary; if it starts hex digits, write 0x before them";
    case Doubt::suffix_letter:
      return "a number and a letter were read as a product; if the letter is a suffix, give --from";
    case Doubt::continued_line:
      return "a polynomial that starts with + or - was read as a record of its own; if it continues the line "
             "above, join the two";
    case Doubt::spaced_product:
      return "a space was read as a product; if it parts two fields, write ';' or a tab";
    case Doubt::exponent_line:
      return "indented numbers were read as a record; if they are exponents of the line below, print with ^";
    case Doubt::skipped_define:
      return "this #define was skipped as a comment; to have it read, give it one constant with 0x, 0b or 0o";
    case Doubt::header_like: return "the first line was read as a record; if it is a header, put # before it";
    case Doubt::unused_bars:
      return "| was not read as a separator; if it parts the cells, put one at the start of each row too";
    case Doubt::numbers_apart:
      return "one number was read as a whole list; if it is part of one, put the list in brackets";
    case Doubt::lone_term:
      return "a lone number was read as a sequence of one term; each line is a sequence, so join a column "
             "with paste -s";
    case Doubt::commented_row:
      return "a row that starts with # or // was skipped as a comment; if it is data, put its first field in "
             "quotes";
    case Doubt::extra_fields:
      return "the row has more or fewer fields than the table, and they were counted from the left; put "
             "quotes around a field that holds the separator";
    case Doubt::decimal_in_code:
      return fmt::format(
          "digits with no mark were read as {}, though source code may mean another radix; mark them, or "
          "check --from",
          bare_radix(options.notation) == 16  ? "hex"
          : options.notation == Notation::oct ? "octal"
                                              : "decimal");
    case Doubt::parameter:
      return "the value of what looks like a parameter was read as a polynomial; to skip the line, put # "
             "before it";
    case Doubt::no_value: return "a name with no value was skipped";
    case Doubt::top_term:
      return fmt::format(
          "--from {} adds the top term x^{} to every operand, residues too; to give a residue, use --from "
          "hex and write the modulus in full",
          name_of(options.notation), options.width != 0 ? std::to_string(options.width) : "width");
    case Doubt::counting_field:
      return "the first field was read as an operand; if it is a row index, choose "
             "fields with --column";
  }
  return {};
}

}  // namespace

void Notes::tell(const std::string& note) {
  const std::lock_guard lock(mutex_);
  if (options_.on_note) options_.on_note(note);
}

void Notes::tell_new(Doubts doubts, const Location& location) {
  for (unsigned fresh = doubts.bits() & ~told_.fetch_or(doubts.bits()); fresh != 0; fresh &= fresh - 1)
    tell(location.with(explain(static_cast<Doubt>(std::countr_zero(fresh)), options_)));
}

}  // namespace polybatch
