#include "host/io/titles.hpp"

#include <fmt/format.h>

#include "host/io/cells.hpp"
#include "host/io/comments.hpp"
#include "host/io/declarations.hpp"
#include "host/io/first_record.hpp"
#include "host/io/head_rows.hpp"
#include "host/io/labels.hpp"
#include "host/io/table_shape.hpp"
#include "host/io/title_judge.hpp"
#include "host/io/wrapping.hpp"
#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kMaxTitles = 50;

// How many columns a line names with a word each, or 0 if it is rather a title.
std::size_t count_names(std::string_view line) {
  const std::string typed = plain_text(line);
  std::string_view text = without_blanks(std::string_view(typed).substr(0, find_comment(typed, 0, {})));
  text = text.substr(0, text.find_last_not_of(" \t,;") + 1);
  Fields names;
  if (has_any(text, "\t;")) {
    cut(text, '\t', ';', names);
  } else if (has_any(text, ",")) {
    cut(text, ',', ',', names);
  } else if (text.starts_with("poly ") || text.starts_with("f ")) {
    cut(text, ' ', ' ', names);
  } else {
    cut_at_gutters(text, names);
  }
  const auto is_name = [](std::string_view name) {
    name = without_quotes(name);
    return !name.empty() && digits::is_letter(name[0]) && !has_any(name, " :=");
  };
  return std::ranges::all_of(names, is_name) ? names.size() : 0;
}

class Head {
 public:
  Head(LineReader& lines, const InputOptions& options, Source& source)
      : lines_(lines),
        options_(options),
        source_(source),
        rows_(lines, options),
        shape_(options),
        judge_(options, rows_) {
    head_.second_row = [this] {
      const std::vector<std::string> rows = rows_.following(1, true);
      return rows.empty() ? std::string() : rows[0];
    };
  }

  void read() {
    bool found = false;
    for (std::optional<HeadRows::Row> row; !found && (row = rows_.peek());) {
      try {
        found = row->too_long ? take_long_row() : take(row->text);
      } catch (const InputError& error) {
        throw InputError(here().with(error.what()));
      }
      if (titles_.size() > kMaxTitles) refuse_titles();
    }
    // A header over an empty table is fine, but nothing except titles is a file that was misunderstood.
    const bool header_only =
        shape_.named() ? !head_.header.empty() && (titles_.empty() || titles_.back().line < head_.header_line)
                       : titles_.size() == 1 && judge_.is_header(head_.header);
    if (!found && !titles_.empty() && !header_only) refuse_titles();
    if (!found) return report(), void();
    if (shape_.named() && head_.header.empty() && layout().style != Style::keys) refuse_titles();
    refuse_lost_polynomial();
    report();
    note_merged_columns();
    LineJoiner joiner(options_, layout());
    if (options_.split) joiner.continues(opening_);
    lines_.join_rows(joiner);
  }

 private:
  struct Skipped {
    std::uint64_t line;
    std::string text, failure;
  };

  Location here() const { return {source_.name, lines_.line()}; }
  Layout& layout() { return source_.layout; }

  bool take_long_row() {
    head_.row.clear();
    if (!shape_.named() || !head_.header.empty()) layout() = shape_.decide(head_);
    return true;
  }

  // Returns true for the first record, and otherwise moves on.
  bool take(const std::string& row) {
    const std::string typed = plain_text(row);
    const std::string_view text = without_blanks(typed);
    head_.row = row;
    if (raises_exponents(row)) return layout() = {.raised = true}, true;
    if (is_rule(text))
      return has_any(text, "|+") ? rows_.skip(row) : skip_title(row, "a rule is no record"), false;
    if (is_comment(row, text)) {
      // A comment may be the header, until a line that is none has the names too.
      if (shape_.named() && (head_.header.empty() || is_hash_comment(head_.header)) && shape_.has_names(row))
        adopt(row);
      if (!options_.selects() && skips_constant(text))
        source_.notes->tell(Doubts(Doubt::skipped_define), here());
      if (!rows_.is_blank(row)) opening_ = row;
      if (comments_.size() < kMaxTitles && options_.selects()) comments_.push_back({lines_.line(), row, {}});
      return rows_.skip(row), false;
    }
    if (shape_.named() && (head_.header.empty() || is_hash_comment(head_.header)) && shape_.has_keys(row)) {
      head_.header.clear();
    } else if (shape_.named() && head_.header.empty()) {
      return shape_.has_names(row) ? adopt(row), rows_.skip(row) : skip_title(row, {}), false;
    }

    std::optional<InputError> guess;
    try {
      layout() = shape_.decide(head_);
    } catch (const InputError& error) {
      guess = error;
    }
    TitleJudge::Verdict verdict = judge_.judge(row, layout(), shape_);
    if (verdict.title && !guess && drop_false_header()) verdict = judge_.judge(row, layout(), shape_);
    if (verdict.title && shape_.named() && shape_.has_names(row)) {
      if (!is_hash_comment(head_.header)) titles_.push_back({head_.header_line, head_.header, {}});
      return adopt(row), rows_.skip(row), false;
    }
    if (verdict.title) {
      // pandas prints the name of the index on a line of its own.
      const bool index_name = !has_any(text, " ") && text.size() < head_.header.find_first_not_of(' ') &&
                              head_.header.starts_with(' ');
      if (!shape_.named() && !index_name) adopt(row);
      if (verdict.holds_polynomial) prose_.push_back({lines_.line(), row, verdict.failure});
      return skip_title(row, verdict.failure), false;
    }
    if (guess) throw InputError(*guess);
    if (verdict.holds_polynomial && layout().header_line == 0) layout().wordy_line = lines_.line();
    doubts_ = inspect_first_record(
        row, options_, layout(), [&](std::size_t count, bool wait) { return rows_.following(count, wait); });
    if ((layout().header_line == 0 || shape_.named()) && !layout().index && !head_.header.empty() &&
        shape_.may_lack_index_name(head_))
      doubts_.add(Doubt::counting_field);
    return true;
  }

  // A title with a comma may have passed for the header of a row that has another separator. Drops it if so.
  bool drop_false_header() {
    if (shape_.named() || !options_.selects() || layout().header_line == 0) return false;
    const Layout bare = shape_.decide({.row = head_.row, .second_row = head_.second_row});
    if (!RowReader(options_).reads(head_.row, bare)) return false;
    return head_.header.clear(), layout() = bare, true;
  }

  bool raises_exponents(std::string_view row) {
    if (!is_expression(options_.notation) || options_.selects() || !is_exponent_line(row)) return false;
    const std::optional<HeadRows::Row> below = rows_.peek(row.size() + 1);
    return below && with_exponents(row, plain_text(below->text));
  }

  bool is_comment(std::string_view row, std::string_view text) {
    if (text.starts_with(';') && !options_.selects()) {
      for (const std::string& next : rows_.following(kMaxTitles, true))
        if (!without_blanks(next).starts_with(';') && is_assembler_line(next)) return true;
    }
    // Under a header, only the layout can tell a C comment from a cell.
    const bool may_be_cell =
        options_.selects() && !head_.header.empty() && !is_hash_comment(row) && !is_empty_line(text);
    return may_be_cell && judge_.fits(row, shape_, head_) ? false
                                                          : rows_.is_blank(row) || judge_.holds_nothing(row);
  }

  void adopt(const std::string& row) { head_.header = row, head_.header_line = lines_.line(); }

  void skip_title(const std::string& row, const std::string& failure) {
    titles_.push_back({lines_.line(), row, failure});
    rows_.skip(row);
  }

  [[noreturn]] void refuse_titles() const {
    if (!shape_.named() || !head_.header.empty()) {
      const auto failed =
          std::ranges::find_if(titles_, [](const Skipped& title) { return !title.failure.empty(); });
      const Skipped& title = failed == titles_.end() ? titles_.front() : *failed;
      throw InputError(Location{source_.name, title.line}.with(
          title.failure.empty() ? "there is no record below this header" : title.failure));
    }
    std::string wanted = options_.width_column;
    for (const std::string& column : options_.columns) wanted += (wanted.empty() ? "" : ",") + column;
    throw InputError(fmt::format(
        "{}: no header has the columns {}{}. Give --column names from the header, or numbers", source_.name,
        excerpt(wanted),
        titles_.empty() ? "" : fmt::format("; line {} is {}", titles_[0].line, excerpt(titles_[0].text))));
  }

  // Prose that mentions a polynomial is a title only above the header of a table.
  void refuse_lost_polynomial() {
    for (const Skipped& title : prose_)
      if (title.line >= layout().header_line)
        throw InputError(Location{source_.name, title.line}.with(title.failure + kTitleRemedy));
    RowReader reader(options_);
    for (const Skipped& title : titles_)
      if (shape_.named() && title.line < layout().header_line && layout().style == Style::delimited &&
          reader.reads(title.text, layout()) && holds_polynomial(reader.record(0)[0], options_.notation))
        throw InputError(Location{source_.name, title.line}.with(
            "this row stands above the header; move it below, or put # before it"));
  }

  // Under "f,g", the row 1,0,1,1,1 is one list. With a name for each number, that is as meant.
  void note_merged_columns() {
    if (!is_list(options_.notation) || options_.kind != OperandKind::polynomial || options_.selects() ||
        options_.split || has_any(head_.row, "\"[({"))
      return;
    const std::size_t names = count_names(head_.header);
    RowReader reader(options_);
    if (names < 2 || !reader.reads(head_.row, layout()) || reader.record(0).size() > 1) return;
    Fields numbers;
    cut(reader.record(0)[0], ' ', ',', numbers);
    if (numbers.size() > names)
      source_.notes->tell(
          here().with(fmt::format("the header names {} fields, but the row was read as one list; if it holds "
                                  "several, put each in brackets",
                                  names)));
  }

  void report() {
    for (const Skipped& title : titles_)
      source_.notes->tell(Location{source_.name, title.line}.with("skipped as a title or header: " +
                                                                  excerpt(without_blanks(title.text))));
    RowReader reader(options_);
    for (const Skipped& comment : comments_) {
      if (comment.line <= layout().header_line || !layout().selects() ||
          !(is_hash_comment(comment.text) ||
            (layout().style == Style::records && without_blanks(comment.text).starts_with("//"))))
        continue;
      try {
        reader.read(comment.text, layout());
      } catch (const InputError& error) {
        throw InputError(Location{source_.name, comment.line}.with(error.what()));
      }
      source_.notes->tell(reader.doubts(), {source_.name, comment.line});
    }
    source_.notes->tell(doubts_, here());
  }

  LineReader& lines_;
  const InputOptions& options_;
  Source& source_;
  HeadRows rows_;
  TableShape shape_;
  TitleJudge judge_;
  TableHead head_;
  std::vector<Skipped> titles_, comments_, prose_;
  std::string opening_;  // the last line of code before the first record, which may open its list
  Doubts doubts_;
};

}  // namespace

std::optional<std::vector<std::size_t>> numbered_columns(const std::vector<std::string>& columns) {
  if (!std::ranges::all_of(columns, is_digits)) return std::nullopt;
  std::vector<std::size_t> numbers(columns.size());
  std::ranges::transform(columns, numbers.begin(), column_number);
  return numbers;
}

void read_head(LineReader& lines, const InputOptions& options, Source& source) {
  Head(lines, options, source).read();
}

void read_head(std::string_view first_record, const InputOptions& options, Source& source) {
  TableShape shape(options);
  try {
    if (shape.named() && !shape.has_keys(first_record))
      throw InputError("records given with -e have no header; give --column numbers");
    source.layout = shape.decide({.row = std::string(first_record)});
  } catch (const InputError& error) {
    throw InputError(Location{source.name, 1}.with(error.what()));
  }
  const auto none = [](std::size_t, bool) { return std::vector<std::string>(); };
  source.notes->tell(inspect_first_record(first_record, options, source.layout, none), {source.name, 1});
}

}  // namespace polybatch
