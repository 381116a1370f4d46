#include "host/notation/characters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/notation/digits.hpp"

namespace polybatch {
namespace {

// Bytes 0x80 to 0x9f; the rest of Windows-1252 is Latin-1.
constexpr std::u32string_view kWindows1252 = U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
constexpr std::u32string_view kSuperscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
constexpr std::u32string_view kNoBreakSpaces = U"\u00a0\u2007\u2009\u202f";

bool among(std::u32string_view set, char32_t c) { return set.find(c) != set.npos; }

// Zero-width marks, soft hyphens, the controls of writing direction, and variation selectors.
bool is_invisible(char32_t c) {
  return (c >= 0x200b && c <= 0x200f) || (c >= 0x202a && c <= 0x202e) || (c >= 0x2060 && c <= 0x2063) ||
         (c >= 0x2066 && c <= 0x206f) || (c >= 0xfe00 && c <= 0xfe0f) ||
         among(U"\ufeff\u00ad\u034f\u061c\u180e", c);
}

char32_t ascii_form(char32_t c) {
  if (c >= 0xff01 && c <= 0xff5e) return c - 0xfee0;  // full-width
  if (c >= 0x1d434 && c <= 0x1d467)                   // mathematical italics
    return c < 0x1d44e ? U'A' + (c - 0x1d434) : U'a' + (c - 0x1d44e);
  if ((c >= 0x2000 && c <= 0x200a) || among(U"\u00a0\u202f\u205f\u2028\u2029\u3000\f\v", c)) return ' ';
  if (among(U"−‐‑‒–—", c)) return '-';
  if (among(U"·×⋅∙∗", c)) return '*';
  if (among(U"“”„", c)) return '"';
  if (among(U"‘’", c)) return '\'';
  if (among(U"│┃║┆", c)) return '|';
  if (c >= 0x2500 && c <= 0x257f) return '-';  // the rest of box drawing
  if (c == U'≡') return '=';
  return c == U'ˆ' ? '^' : c;
}

// The length of a leading terminal colour code, as grep --color leaves them, or 0.
std::size_t colour_code(std::string_view text) {
  if (!text.starts_with("\x1b[")) return 0;
  const std::size_t end = text.find_first_not_of("0123456789;", 2);
  return end != text.npos && (text[end] == 'm' || text[end] == 'K') ? end + 1 : 0;
}

// Whether a space between these two texts could be a thousands separator, as in 1 234.
bool groups_thousands(std::string_view before, std::string_view after) {
  std::size_t lead = 0;
  while (lead < 4 && lead < before.size() && digits::is_decimal(before[before.size() - 1 - lead])) ++lead;
  if (lead == 0 || lead == 4 || after.size() < 3 || !is_digits(after.substr(0, 3))) return false;
  const char left = lead < before.size() ? before[before.size() - 1 - lead] : ' ';
  return !digits::is_letter(left) && (after.size() == 3 || !digits::is_hex(after[3]));
}

}  // namespace

char32_t take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length >= 2 && length <= 4 && length <= text.size()) {
    char32_t c = first & (0x7f >> length);
    std::size_t i = 1;
    for (; i < length && (text[i] & 0xc0) == 0x80; ++i) c = c << 6 | (text[i] & 0x3f);
    constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
    if (i == length && c >= kLeast[length] && c <= 0x10ffff && (c < 0xd800 || c > 0xdfff)) {
      text.remove_prefix(length);
      return c;
    }
  }
  text.remove_prefix(1);
  return first >= 0x80 && first < 0xa0 ? kWindows1252[first - 0x80] : first;
}

std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  for (; !text.empty(); ++count) take_character(text);
  return count;
}

void append_utf8(char32_t character, std::string& text) {
  const int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  text += static_cast<char>((more == 0 ? 0 : 0xff80 >> more) | character >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3f));
}

bool is_plain(std::string_view text) {
  const auto fancy = [](auto c) { return (c >= 0x80) | (c == '\f') | (c == '\v') | (c == 0x1b); };
  std::size_t i = 0;
  for (; i + 16 <= text.size(); i += 16)
    if (digits::leading(fancy(digits::load<digits::Bytes>(&text[i])) == 0) < 16) return false;
  return std::none_of(text.begin() + i, text.end(), [&](unsigned char c) { return fancy(c); });
}

std::string plain_text(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  bool raised = false;
  while (!text.empty()) {
    if (const std::size_t size = colour_code(text); size > 0) {
      text.remove_prefix(size);
      continue;
    }
    const char32_t c = take_character(text);
    const std::size_t digit = c < 0x80 ? kSuperscripts.npos : kSuperscripts.find(c);
    // Braces keep a digit that follows out of the exponent.
    if (raised != (digit != kSuperscripts.npos)) plain += raised ? "}" : "^{";
    raised = digit != kSuperscripts.npos;
    if (raised) {
      plain += "0123456789-"[digit];
    } else if (c >= ' ' && c < 0x80) {
      plain += static_cast<char>(c);
    } else if (among(kNoBreakSpaces, c) && groups_thousands(plain, text)) {
      plain += "\u00a0";  // kept, so that the number is refused rather than split in two
    } else if (!is_invisible(c)) {
      append_utf8(ascii_form(c), plain);
    }
  }
  if (raised) plain += '}';
  return plain;
}

std::string excerpt(std::string_view text) {
  constexpr int kShown = 48;
  std::string shown = "'";
  for (int count = 0; !text.empty() && count < kShown; ++count) {
    const char32_t c = take_character(text);
    if (c == '\t') {
      shown += ' ';
    } else if (c < ' ' || (c >= 0x7f && c < 0xa0)) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned>(c));
    } else {
      append_utf8(c, shown);
    }
  }
  return shown + (text.empty() ? "'" : "...'");
}

std::string_view without_blanks(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = digits::is_letter(c) ? static_cast<char>(c | 0x20) : c;
  return lower;
}

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, digits::is_decimal);
}

}  // namespace polybatch
