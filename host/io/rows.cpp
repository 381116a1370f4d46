#include "host/io/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/io/npy.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/radix.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr char kVerdictLines[3][9] = {"false\n", "true\n", "unknown\n"};
constexpr std::size_t kVerdictSizes[3] = {6, 5, 8};

[[noreturn]] void refuse_npy() {
  throw InputError(".npy holds only polynomials, verdicts and integers of 64 bits; use another --format");
}

}  // namespace

bool fits_array(std::span<const Parameter> results) {
  const ValueKind kind = results[0].kind;
  return (kind == ValueKind::polynomial || kind == ValueKind::integer || kind == ValueKind::verdict) &&
         std::ranges::all_of(results, [&](const Parameter& result) { return result.kind == kind; });
}

std::string column_name(const std::vector<std::string>& names, std::size_t k) {
  return k < names.size() ? names[k] : names.back() + std::to_string(k - names.size() + 2);
}

Rows::Rows(const OutputOptions& options, const Columns& columns, Block& block)
    : options_(options),
      columns_(columns),
      printer_(options.field, options.notation, options.width),
      runs_(block.runs),
      out_(block.bytes) {}

void Rows::polys(const PolyList& list, std::size_t first, std::size_t rows, std::size_t per_row) {
  if (rows == 0) return;
  if (options_.format == Format::npy) return check_count(per_row), npy_polys(list, first, rows * per_row);
  const std::size_t start = out_.size();
  try {
    if (options_.format == Format::text) return printer_.print_rows(list, first, rows, per_row, out_);
    for (std::size_t row = 0; row < rows; ++row) {
      begin();
      for (std::size_t k = 0; k < per_row; ++k) poly(list[first++]);
      end();
    }
  } catch (const InputError&) {
    out_.resize(start);
    throw;
  }
}

void Rows::verdicts(std::span<const Verdict> list) {
  if (options_.format == Format::npy) {
    std::memcpy(npy_room(list.size(), 1, 1), list.data(), list.size());
  } else if (options_.format == Format::text) {
    char* at = out_.room(8 * list.size());
    for (const Verdict value : list) {
      std::memcpy(at, kVerdictLines[static_cast<int>(value)], 8);
      at += kVerdictSizes[static_cast<int>(value)];
    }
    out_.advance(at);
  } else {
    for (const Verdict value : list) begin(), verdict(value), end();
  }
}

void Rows::begin(const Location& location) {
  row_start_ = out_.size();
  cells_ = results_ = 0;
  if (options_.format != Format::csv && options_.format != Format::jsonl) return;
  if (columns_.file) open_cell("file"), echoed(location.file);
  if (columns_.line) open_cell("line"), decimal(location.line);
}

void Rows::poly(PolyView f) {
  if (options_.format != Format::npy) return printed(f);
  const NpyLayout layout{.width = npy_width(f),
                         .element_size = npy_element_size(options_.field, options_.packed),
                         .packed = options_.packed};
  pack_npy(layout, options_.field, f, npy_room(1, layout.width, layout.element_size));
  ++results_;
}

void Rows::factorisation(const Factorisation& product) { printed(product); }

void Rows::verdict(Verdict value) {
  if (options_.format == Format::npy) return ++results_, verdicts({&value, 1});
  if (value == Verdict::unknown) return unknown();
  open_result();
  out_.put(value == Verdict::yes ? "true" : "false");
}

void Rows::integer(PolyView value) {
  const Word low = value.empty() ? 0 : value[0];
  if (options_.format == Format::npy) {
    if (value.size() > 1)
      throw InputError("the result has more than the 64 bits of a .npy element; use another --format");
    std::memcpy(npy_room(1, 1, sizeof low), &low, sizeof low);
    ++results_;
    return;
  }
  if (value.size() > 1) return text(value_of_poly(Field(), value).get_str());
  open_result();
  if (options_.format == Format::jsonl) out_.put('"');
  decimal(low);
  if (options_.format == Format::jsonl) out_.put('"');
}

void Rows::roots(std::span<const Root> list) {
  std::string all;
  for (const auto& [value, times] : list) all += fmt::format("{}{}:{}", all.empty() ? "" : " ", value, times);
  list.empty() ? none() : text(all);
}

void Rows::bounds(std::span<const Bound> list) {
  std::string all;
  for (const Bound& bound : list)
    all += fmt::format("{}{}{}", all.empty() ? "" : " ", bound.value, bound.exact ? "" : "+");
  list.empty() ? none() : text(all);
}

void Rows::witnesses(std::span<const Bound> list) {
  std::string all;
  for (const Bound& bound : list)
    all += fmt::format("{}{}{}", all.empty() ? "" : " ", fmt::join(bound.witness, ","),
                       bound.exact ? "" : "unknown");
  list.empty() ? none() : text(all);
}

void Rows::components(std::span<const Component> list) {
  const bool json = options_.format == Format::jsonl;
  const std::string_view separator = json ? "," : options_.format == Format::csv ? "; " : "\t";
  open_result();
  if (options_.format != Format::text) out_.put(json ? '[' : '"');
  for (const Component& component : list) {
    if (&component != list.data()) out_.put(separator);
    if (json) out_.put(R"({"power":")");
    printer_.print(Factorisation{1, {component.factor}}, out_);
    out_.put(json ? R"(","basis":)" : separator);
    out_.put(fmt::format("{}", component.basis));
    if (json) out_.put('}');
  }
  if (options_.format != Format::text) out_.put(json ? ']' : '"');
}

void Rows::text(std::string_view value) { open_result(), quoted(value); }
void Rows::number(std::uint64_t value) { open_result(), decimal(value); }

void Rows::none() {
  if (options_.format == Format::npy) return columns_.kind == ValueKind::integer ? integer({}) : poly({});
  open_result();
  out_.put(options_.format == Format::jsonl ? "null" : "none");
}

void Rows::unknown() {
  if (options_.format == Format::npy)
    throw InputError("the result is unknown, which .npy cannot mark; use another --format");
  text("unknown");
}

void Rows::end() {
  check_count(results_);
  if (options_.format == Format::csv)
    for (std::size_t k = results_; k < columns_.names.size() + (columns_.error ? 1 : 0); ++k) open_cell({});
  if (options_.format != Format::npy) out_.put(options_.format == Format::jsonl ? "}\n" : "\n");
}

void Rows::error(const Location& location, std::string_view cause) {
  if (options_.format == Format::npy) refuse_npy();
  begin(location);
  if (options_.format == Format::text) return out_.put("error\n");
  if (options_.format == Format::csv) {
    text("error");
    while (results_ < columns_.names.size()) open_result();
  }
  open_cell("error"), echoed(cause);
  out_.put(options_.format == Format::jsonl ? "}\n" : "\n");
}

void Rows::check_count(std::size_t results) const {
  const std::size_t expected = columns_.names.size();
  if (options_.format == Format::npy ? results != expected
                                     : options_.format == Format::csv && results > expected)
    throw InputError(
        fmt::format("this record has {} results, but the first gave the table {} columns; "
                    "use --format text or jsonl",
                    results, expected));
}

void Rows::open_cell(std::string_view name) {
  if (options_.format == Format::jsonl) {
    out_.put(cells_ == 0 ? '{' : ','), out_.put('"'), out_.put(name), out_.put("\":");
  } else if (cells_ > 0) {
    out_.put(options_.format == Format::csv ? ',' : '\t');
  }
  ++cells_;
}

void Rows::open_result() {
  if (options_.format == Format::npy) refuse_npy();
  const std::size_t k = results_++;
  k < columns_.names.size() ? open_cell(columns_.names[k]) : open_cell(column_name(columns_.names, k));
}

// No notation has a character that needs an escape. In JSON even `int` is a string, as it outgrows a double.
template <class Value>
void Rows::printed(const Value& value) {
  using enum Notation;
  const Notation to = options_.notation;
  const bool commas = to == coeffs || to == coeffs_asc || to == exponents || to == taps;
  const bool quotes = options_.format == Format::jsonl || (options_.format == Format::csv && commas);
  open_result();
  if (quotes) out_.put('"');
  printer_.print(value, out_);
  if (quotes) out_.put('"');
}

void Rows::quoted(std::string_view value) {
  const bool json = options_.format == Format::jsonl;
  if (!json && (options_.format == Format::text || value.find_first_of(",;\t\"\r\n") == value.npos))
    return out_.put(value);
  out_.put('"');
  for (const char c : value) {
    if (json && static_cast<unsigned char>(c) < ' ') {
      out_.put(fmt::format("\\u{:04x}", static_cast<int>(c)));
      continue;
    }
    if (c == '"' || (json && c == '\\')) out_.put(json ? '\\' : '"');
    out_.put(c);
  }
  out_.put('"');
}

// Text from outside becomes valid UTF-8, and never something that a spreadsheet would run as a formula.
void Rows::echoed(std::string_view value) {
  const bool formula = options_.format == Format::csv && value.find_first_of("=+-@\t\r") == 0;
  if (!formula && is_plain(value)) return quoted(value);
  std::string safe = formula ? "'" : "";
  while (!value.empty()) append_utf8(take_character(value), safe);
  quoted(safe);
}

void Rows::decimal(std::uint64_t value) {
  out_.advance(digits::write_decimal(out_.room(2 * digits::kPadding), value));
}

std::size_t Rows::npy_width(PolyView f) const {
  return f.empty() ? 1 : options_.packed ? f.size() : static_cast<std::size_t>(degree(options_.field, f)) + 1;
}

char* Rows::npy_room(std::size_t count, std::size_t width, std::size_t element_size) {
  if (runs_.empty() || runs_.back().width != width) runs_.push_back({0, width});
  runs_.back().count += count;
  char* at = out_.room(count * width * element_size);
  out_.advance(at + count * width * element_size);
  return at;
}

void Rows::npy_polys(const PolyList& list, std::size_t first, std::size_t count) {
  NpyLayout layout{.element_size = npy_element_size(options_.field, options_.packed),
                   .packed = options_.packed};
  if (options_.packed && list.width() == 1) {
    std::memcpy(npy_room(count, 1, sizeof(Word)), list.data() + first, count * sizeof(Word));
    return;
  }
  std::size_t words = 0;
  for (std::size_t i = first; i < first + count; ++i) {
    const PolyView f = list[i];
    layout.width = std::max(layout.width, npy_width(f));
    words = std::max(words, f.size());
  }
  char* row = npy_room(count, layout.width, layout.element_size);
  // The rows of gcds are nearly all padding, which need not be read again.
  for (std::size_t i = first; i < first + count; ++i, row += layout.poly_bytes())
    pack_npy(layout, options_.field,
             list.width() == 0 ? list[i] : trimmed({list.data() + i * list.width(), words}), row);
}

}  // namespace polybatch
