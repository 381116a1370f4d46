// Finds the line ends that do not end a row: those in a quoted field, a /* comment */, a list or a wrapped
// expression. Each becomes a CR, which no text has by then. So a row is still one line to whatever cuts
// chunks, any thread can read it without knowing what came before, and one that never closes meets the limit
// on a line.
#pragma once
#include "host/io/comments.hpp"
#include "host/io/input_options.hpp"
#include "host/io/layout.hpp"
#include "host/notation/buffer.hpp"

namespace polybatch {

class LineJoiner {
 public:
  /// Joins nothing.
  LineJoiner() = default;
  LineJoiner(const InputOptions& options, const Layout& layout);

  /// Takes the next line, and tells whether its row goes on.
  bool continues(std::string_view line);
  /// Does so for the lines that end at `from` or later, and marks them. The text starts with a whole line.
  void join(Buffer& text, std::size_t from);

  bool has_joined() const { return joined_; }
  /// What is open, such as "a quote"; null between rows.
  const char* open() const {
    if (in_expression_) return "an expression";
    if (in_quote_ || in_comment_) return in_quote_ ? "a quote" : "a comment";
    return (in_list_ && listed_) || depth_ > 0 ? "a list" : nullptr;
  }

 private:
  void follow_quotes(std::string_view line);
  void follow_code(std::string_view line);
  void follow_brackets(std::string_view code);
  void follow_nesting(std::string_view code, bool first_line);

  std::string_view separators_;  // after which a quote opens a field
  bool code_ = false, lists_ = false, long_lists_ = false;
  bool raised_ = false, continued_ = false, in_expression_ = false;
  int depth_ = 0;  // of the brackets that are open, under long_lists_
  CommentRules rules_;
  bool in_quote_ = false, in_comment_ = false, in_list_ = false, listed_ = false, joined_ = false;
};

}  // namespace polybatch
