#include "host/io/input_options.hpp"

#include <charconv>

#include "host/notation/characters.hpp"
#include "host/notation/parser.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

std::size_t column_number(std::string_view digits) {
  std::uint32_t number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (number == 0) throw InputError("there is no field " + excerpt(digits) + "; fields are numbered from 1");
  return number - 1;
}

void validate(const InputOptions& options) {
  for (const std::string& column : options.columns) {
    if (column.empty()) throw InputError("--column takes numbers or names, such as 2,3");
    if (column == options.width_column) throw InputError("--column and --width-column name the same field");
    if (is_digits(column)) column_number(column);
  }
  const bool widths = !options.width_column.empty();
  if (is_digits(options.width_column)) column_number(options.width_column);
  if (widths && !needs_width(options.notation))
    throw InputError("--width-column goes with --from normal, reversed or reflected");
  if (widths && options.width != 0) throw InputError("give --width or --width-column, not both");
  static_cast<void>(Parser(options.field, options.notation, widths ? 1 : options.width));
}

}  // namespace polybatch
