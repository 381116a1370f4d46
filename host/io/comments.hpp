// Comments as shells, C, VHDL and assemblers write them.
#pragma once
#include <string>
#include <string_view>

namespace polybatch {

struct CommentRules {
  bool selecting = false;  // other fields may hold any text, so only what is set apart is a comment
  bool assembler = false;
};

/// Where the next comment starts, or npos. `from` is outside quotes and comments.
std::size_t find_comment(std::string_view text, std::size_t from, CommentRules rules);

/// A view of the row or of `storage`. The row may be lines that LineJoiner has joined. Throws InputError.
std::string_view without_comments(std::string_view row, CommentRules rules, std::string& storage);

/// Whether the line starts with a # that opens a comment, unlike that of #N/A.
bool is_hash_comment(std::string_view line);
/// Whether a line is nothing but separators, or the fence of a Markdown block.
bool is_empty_line(std::string_view line);
/// Whether a line is a rule, as under a header.
bool is_rule(std::string_view line);

}  // namespace polybatch
