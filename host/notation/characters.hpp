// Text as word processors, web pages and old code pages leave it, and text that is safe to show.
#pragma once
#include <algorithm>
#include <string>
#include <string_view>

namespace polybatch {

/// Takes one character off the front of a non-empty text. A byte that is not UTF-8 is read as Windows-1252.
char32_t take_character(std::string_view& text);
std::size_t count_characters(std::string_view text);
void append_utf8(char32_t character, std::string& text);

/// Whether plain_text() would leave this text as it is.
bool is_plain(std::string_view text);
/// Valid UTF-8 in which typographic spaces, signs, quotes, superscripts and full-width forms are ASCII.
std::string plain_text(std::string_view text);

/// The start of a text in quotes, with control characters escaped, for a message.
std::string excerpt(std::string_view text);

std::string_view without_blanks(std::string_view text);
std::string lower_case(std::string_view text);
bool is_digits(std::string_view text);

inline bool has_any(std::string_view text, std::string_view set) {
  return std::ranges::any_of(set, [&](char c) { return text.find(c) != text.npos; });
}
inline bool is_opener(char c) { return c == '(' || c == '[' || c == '{'; }
inline bool is_closer(char c) { return c == ')' || c == ']' || c == '}'; }

}  // namespace polybatch
