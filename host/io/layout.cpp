#include "host/io/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace polybatch {
namespace {

std::string describe_style(const Layout& layout) {
  switch (layout.style) {
    case Style::records:
      return layout.raised      ? "exponents above their lines"
             : layout.assembler ? "assembler source"
                                : "a record a line";
    case Style::delimited:
      return fmt::format("a table of {} fields separated by {}", layout.fields,
                         layout.separator == '\t'  ? "tabs"
                         : layout.separator == ';' ? "semicolons"
                                                   : "commas");
    case Style::spaced:
      return fmt::format("a table of {} fields {}", layout.fields,
                         layout.alignment == Alignment::right  ? "aligned to the right"
                         : layout.alignment == Alignment::left ? "aligned to the left"
                                                               : "separated by spaces");
    case Style::markdown: return fmt::format("a Markdown table of {} fields", layout.fields);
    case Style::keys: return "rows of keys and values";
  }
  return {};
}

}  // namespace

std::size_t Layout::reach() const {
  return std::max(columns.empty() ? 0 : std::ranges::max(columns) + 1, width_column ? *width_column + 1 : 0);
}

std::string describe(const Layout& layout) {
  const auto field = [&](std::size_t k) {
    return layout.keys.empty() ? std::to_string(k + 1) : layout.keys[k];
  };
  std::string text = describe_style(layout);
  if (layout.header_line != 0) text += fmt::format(", header on line {}", layout.header_line);
  if (layout.index) text += ", row index in field 1";
  for (std::size_t k = 0; k < layout.columns.size(); ++k)
    text += (k > 0                       ? ","
             : layout.columns.size() > 1 ? ", operands from fields "
                                         : ", operand from field ") +
            field(layout.columns[k]);
  if (layout.width_column) text += ", width from field " + field(*layout.width_column);
  return text;
}

}  // namespace polybatch
