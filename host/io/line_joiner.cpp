#include "host/io/line_joiner.hpp"

#include <cstring>

#include "host/io/items.hpp"
#include "host/io/wrapping.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"

namespace polybatch {
namespace {

std::string_view separators_of(const Layout& layout) {
  switch (layout.style) {
    case Style::delimited: return layout.separator == ',' ? "," : layout.separator == ';' ? ";" : "\t";
    case Style::spaced: return layout.quoted ? " " : "";
    case Style::records: return layout.selects() || layout.header_line != 0 ? ",;\t" : "";
    default: return "";
  }
}

// The start of the line that holds this place, looking no further back than `floor`.
std::size_t line_start(std::string_view text, std::size_t at, std::size_t floor) {
  const void* end = memrchr(text.data() + floor, '\n', at - floor);
  return end == nullptr ? floor : static_cast<const char*>(end) + 1 - text.data();
}

}  // namespace

LineJoiner::LineJoiner(const InputOptions& options, const Layout& layout)
    : separators_(separators_of(layout)),
      code_(layout.style == Style::records),
      lists_(code_ && options.split && !layout.selects() && lists_are_records(options)),
      long_lists_(code_ && options.long_lists && !options.split && !layout.selects()),
      raised_(layout.raised),
      continued_(layout.continued),
      rules_{layout.selects(), layout.assembler} {}

bool LineJoiner::continues(std::string_view line) {
  const bool was_quoted = in_quote_;
  if (!separators_.empty() && !in_comment_) follow_quotes(line);
  if (code_ && !was_quoted && !in_quote_) follow_code(line);
  in_expression_ = !in_comment_ && ((raised_ && !in_expression_ && is_exponent_line(line)) ||
                                    (continued_ && is_continued(line)));
  return open() != nullptr;
}

void LineJoiner::follow_quotes(std::string_view line) {
  const auto separates = [&](char c) { return std::ranges::count(separators_, c) > 0; };
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (at = line.find('"', at); at == line.npos) return;
    if (in_quote_) {
      in_quote_ = line.substr(at).starts_with("\"\"");
      if (in_quote_) ++at;
      continue;
    }
    std::size_t start = at;
    while (start > 0 && !separates(line[start - 1]) && (line[start - 1] == ' ' || line[start - 1] == '\t'))
      --start;
    in_quote_ = start == 0 || separates(line[start - 1]);
    // A comment may be a row in disguise, but a quote after a space is prose.
    if (in_quote_ && at > 0 && line[at - 1] == ' ' && (is_hash_comment(line) || line.starts_with("//")))
      in_quote_ = false;
  }
}

void LineJoiner::follow_code(std::string_view line) {
  const bool first_line = depth_ == 0;
  for (std::size_t at = 0;;) {
    if (in_comment_) {
      if (at = line.find("*/", at); at == line.npos) return;
      at += 2, in_comment_ = false;
    }
    const std::size_t comment = find_comment(line, at, rules_);
    if (lists_) follow_brackets(line.substr(0, comment).substr(at));
    if (long_lists_) follow_nesting(line.substr(0, comment).substr(at), first_line);
    if (comment == line.npos || !line.substr(comment).starts_with("/*")) return;
    at = comment + 2, in_comment_ = true;
  }
}

// Only an innermost list is joined, and only from its first number on.
void LineJoiner::follow_brackets(std::string_view code) {
  for (const char c : code) {
    if (is_opener(c) || is_closer(c)) in_list_ = is_opener(c), listed_ = false;
    listed_ |= digits::is_decimal(c);
  }
}

// A first line that has commas, and yet ends without one, has lost a bracket, and must not swallow the next.
void LineJoiner::follow_nesting(std::string_view code, bool first_line) {
  if (first_line && !has_any(code, "[") && (!has_any(code, "{") || has_any(code, "^"))) return;
  for (const char c : code) depth_ += is_opener(c) ? 1 : is_closer(c) && depth_ > 0 ? -1 : 0;
  code = without_blanks(code);
  if (first_line && has_any(code, ",") && !has_any(code.substr(code.size() - 1), ",;([{")) depth_ = 0;
}

// Clean text costs one memchr for each character that could open something.
void LineJoiner::join(Buffer& text, std::size_t from) {
  const std::string_view all = text.view();
  if ((separators_.empty() && !code_) || all.find('\n', from) == all.npos) return;
  std::size_t start = from;
  while (start > 0 && all[start - 1] != '\n' && all[start - 1] != '\r') --start;
  std::size_t quote = separators_.empty() ? all.npos : all.find('"', start),
              slash = code_ ? all.find('/', start) : all.npos;
  for (std::size_t end = 0;; start = end + 1) {
    if (open() == nullptr && !raised_ && !continued_ && !lists_ && !long_lists_) {
      if (quote < start) quote = all.find('"', start);
      if (slash < start) slash = all.find('/', start);
      if (std::min(quote, slash) == all.npos) return;
      start = line_start(all, std::min(quote, slash), start);
    }
    if (end = all.find('\n', start); end == all.npos) return;
    if (continues(all.substr(start, end - start))) text.data()[end] = '\r', joined_ = true;
  }
}

}  // namespace polybatch
