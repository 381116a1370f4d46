#include "host/io/titles.hpp"

#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "host/io/fields.hpp"
#include "host/io/labels.hpp"
#include "host/io/location.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/expression.hpp"
#include "host/notation/parser.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kMaxTitles = 50, kLongestTitle = 1 << 16;

std::size_t column_number(const std::string& text) {
  std::size_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  if (number == 0) throw InputError("--column " + text + " is not a field; fields are numbered from 1");
  return number - 1;
}

// "Feedback_Taps" is the column "feedback taps".
std::string comparable(std::string_view name) {
  std::string key = lower_case(plain_text(name));
  std::erase_if(key, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return key;
}

bool is_lone_letter(std::string_view field) { return field.size() == 1 && digits::is_letter(field[0]); }

bool holds_number(std::string_view field) {
  const std::size_t space = field.rfind(' ');
  return space != field.npos && digits::is_decimal(field[space + 1]) && !is_date(field);
}

class Head {
 public:
  Head(LineReader& lines, const InputOptions& options, Source& source)
      : lines_(lines),
        options_(options),
        source_(source),
        splitter_(options.notation),
        parser_(options.field, options.notation, options.width) {}

  void read() {
    if (auto columns = numbered_columns(options_.columns)) {
      source_.layout.columns = std::move(*columns);
    } else if (!find_header()) {
      return;
    }
    std::string first_failure;
    for (std::optional<std::string_view> next; (next = lines_.peek()) && next->size() < kLongestTitle;) {
      const std::string line(*next), text = plain_text(line);
      if (is_blank_line(text)) {
        lines_.skip(line);
        continue;
      }
      adopt_separator(line);
      if (!is_title(line, without_blanks(text))) return;
      if (first_failure.empty()) first_failure = here().with(failure_);
      if (titles_.size() == kMaxTitles) throw InputError(first_failure);
      if (!named_) header_ = line;
      skip_title(line);
    }
    // A header over an empty table is fine, but nothing except titles is a file that was misunderstood.
    const bool header_only = named_ || (titles_.size() == 1 && has_names(header_));
    if (!lines_.peek() && !titles_.empty() && !header_only) throw InputError(first_failure);
  }

  void report() const {
    for (const std::string& note : titles_)
      if (options_.on_note) options_.on_note(note);
  }

 private:
  Location here() const { return {source_.name, lines_.line()}; }

  void skip_title(std::string_view line) {
    titles_.push_back(here().with("skipped as a title or header: " + excerpt(without_blanks(line))));
    lines_.skip(line);
  }

  bool has_names(std::string_view line) {
    const Fields& names = splitter_.names(line);
    return (names.size() == 1 || line.find_first_of(",;\t") != line.npos) &&
           std::ranges::all_of(
               names, [&](auto name) { return name.empty() || is_label(name, options_.notation); }) &&
           (names.size() > 1 || !options_.columns.empty());
  }

  // Returns false for an empty file.
  bool find_header() {
    std::string first;
    for (std::optional<std::string_view> line; titles_.size() < kMaxTitles && (line = lines_.peek());) {
      if (line->size() < kLongestTitle && resolve(splitter_.names(*line))) {
        header_ = *line;
        lines_.skip(*line);
        return named_ = true;
      }
      if (is_blank_line(plain_text(*line))) {
        lines_.skip(*line);
        continue;
      }
      if (first.empty()) first = fmt::format("line {} is {}", lines_.line(), excerpt(*line));
      skip_title(*line);
    }
    if (first.empty()) return false;
    std::string wanted;
    for (const std::string& column : options_.columns) wanted += (wanted.empty() ? "" : ",") + column;
    throw InputError(
        fmt::format("{}: no header has the columns {}; {}. Give --column names from the header, or numbers",
                    source_.name, excerpt(wanted), first));
  }

  bool resolve(const Fields& names) {
    std::vector<std::size_t> columns;
    for (const std::string& column : options_.columns) {
      const auto exact = [&](std::string_view name) { return name == column; };
      const auto matches = [&, any_exact = std::ranges::any_of(names, exact)](std::string_view name) {
        return any_exact ? exact(name) : comparable(name) == comparable(column);
      };
      const auto count = is_digits(column) ? 1 : std::ranges::count_if(names, matches);
      if (count == 0) return false;
      if (count > 1)
        throw InputError(
            here().with("two columns are named " + excerpt(column) + "; give --column a number"));
      columns.push_back(is_digits(column) ? column_number(column)
                                          : std::ranges::find_if(names, matches) - names.begin());
    }
    source_.layout.columns = std::move(columns);
    return true;
  }

  // A separator that gives the header and the next line the same fields is the only one in the file, which
  // lets the other columns hold any text.
  void adopt_separator(std::string_view line) {
    Layout& layout = source_.layout;
    layout.separator = 0;
    if (layout.columns.empty()) return;
    for (const char separator : {'\t', ';', ','}) {
      const std::size_t count = splitter_.count(header_, separator);
      if (count > std::max<std::size_t>(std::ranges::max(layout.columns), 1) &&
          splitter_.count(line, separator) == count) {
        layout.separator = separator;
        layout.header_fields = count;
        return;
      }
    }
  }

  bool is_title(const std::string& line, std::string_view text) {
    const auto label = [&](std::string_view field) { return is_label(field, options_.notation); };
    const bool selecting = !source_.layout.columns.empty();
    Fields fields;
    try {
      fields = splitter_.operands(line, source_.layout);
      if (is_lettered_header(fields, line)) return failure_ = "there is no record below this header", true;
      for (std::size_t k = 0; k < fields.size(); ++k)
        std::cmp_equal(k, options_.integer_operand) ? void(whole_number(fields[k]))
                                                    : void(parser_.parse(fields[k]));
      return false;
    } catch (const InputError& error) {
      failure_ = error.what();
    }
    if (!selecting && fields.size() > 1 &&
        (fields[0] == "line" || (fields[0] == "file" && fields[1] == "line")))
      throw InputError(
          here().with("the table has line numbers beside its polynomials; choose fields with --column"));
    if (fields.empty()) return label(text);
    // "NaN, 0x7" is a record with a gap, unless a whole sentence leads up to the number.
    const auto readable = [&](std::string_view field) { return !is_lone_letter(field) && reads(field); };
    const std::string_view lead = splitter_.by_spaces() ? text : fields[0];
    if (std::ranges::any_of(fields, readable) && std::ranges::count(lead, ' ') < 2) return false;
    // Under a header, so is "about 285".
    if ((named_ || source_.layout.separator != 0) && std::ranges::any_of(fields, holds_number)) return false;
    if (splitter_.by_spaces()) return label(text);
    return std::ranges::all_of(fields, label) || (!selecting && label(text));
  }

  bool reads(std::string_view field) {
    try {
      return parser_.parse(field), true;
    } catch (const InputError&) {
      return false;
    }
  }

  // "f, g" reads as two polynomials. It is a header if the letters differ, or if the next line has another.
  bool is_lettered_header(const Fields& fields, std::string_view line) {
    if (options_.notation != Notation::automatic && options_.notation != Notation::poly) return false;
    if (named_ || fields.empty() || !std::ranges::all_of(fields, is_lone_letter)) return false;
    const std::string letter = lower_case(fields[0]);
    if (std::ranges::any_of(fields, [&](auto field) { return lower_case(field) != letter; })) return true;
    if (letter == "x") return false;
    std::size_t offset = line.size() + 1;
    for (std::optional<std::string_view> next; offset < kLongestTitle && (next = lines_.peek(offset));) {
      const std::string text = lower_case(plain_text(*next));
      if (!is_blank_line(text)) return !uses_variable(text, letter[0]);
      offset += next->size() + 1;
    }
    return false;
  }

  static bool uses_variable(std::string_view text, char letter) {
    if (text.find("0x") != text.npos || text.find("0b") != text.npos) return false;
    for (std::size_t at = text.find(letter); at != text.npos; at = text.find(letter, at + 1))
      if ((at == 0 || !digits::is_letter(text[at - 1])) &&
          (at + 1 == text.size() || !digits::is_letter(text[at + 1])))
        return true;
    return false;
  }

  LineReader& lines_;
  const InputOptions& options_;
  Source& source_;
  FieldSplitter splitter_;
  Parser parser_;
  std::vector<std::string> titles_;  // their notes
  std::string header_;               // the last title, or the line that has the names of --column
  std::string failure_;              // why the last line was not a record
  bool named_ = false;
};

}  // namespace

std::optional<std::vector<std::size_t>> numbered_columns(const std::vector<std::string>& columns) {
  if (!std::ranges::all_of(columns, is_digits)) return std::nullopt;
  std::vector<std::size_t> numbers(columns.size());
  std::ranges::transform(columns, numbers.begin(), column_number);
  return numbers;
}

void skip_titles(LineReader& lines, const InputOptions& options, Source& source) {
  Head head(lines, options, source);
  head.read();
  head.report();
}

}  // namespace polybatch
