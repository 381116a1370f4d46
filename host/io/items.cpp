#include "host/io/items.hpp"

#include "host/io/declarations.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/modular_ring.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

std::string_view inner_part(std::string_view piece) {
  piece.remove_prefix(std::min(piece.find_first_not_of(" \t\r,;"), piece.size()));
  return piece.substr(0, piece.find_last_not_of(" \t\r,;") + 1);
}

// The field that a piece ends in, as far as a label or the name of a call may go.
std::string_view last_field(std::string_view piece) {
  piece.remove_prefix(piece.size() - std::min<std::size_t>(piece.size(), 256));
  return without_blanks(piece.substr(piece.find_last_of(",;\r") + 1));
}

// Whether this is what may stand before a bracket: nothing, a label, or a call such as np.array.
bool introduces_list(std::string_view field) {
  const std::size_t sign = field.find_last_of("=:>");
  const std::string_view call = without_blanks(field.substr(sign + 1));
  return call.empty() || is_list_constructor(call);
}

}  // namespace

void ItemSplitter::match_brackets(std::string_view text) {
  closer_of_.clear(), waiting_.clear();
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_opener(text[i])) {
      if (closer_of_.size() == 4 * kMaxOperands)
        throw InputError("the line has more than the limit of 2^22 brackets");
      waiting_.push_back(closer_of_.size());
      closer_of_.push_back({static_cast<std::uint32_t>(i), 0});
    } else if (is_closer(text[i]) && !waiting_.empty()) {
      closer_of_[waiting_.back()].second = i;
      waiting_.pop_back();
    }
  }
}

// Whether a pair of brackets is part of an item, as in x^{12}, (x + 1)^2, Mod(1, 2) and "[8] = 0xB8".
bool ItemSplitter::belongs(std::string_view text, std::size_t start, std::size_t open,
                           std::size_t close) const {
  const std::string_view field = last_field(text.substr(start, open - start)),
                         after = without_blanks(text.substr(close + 1));
  if (after.starts_with('=') || after.starts_with(':') || field.ends_with('^')) return true;
  if (text[open] != '(') return false;
  if (!introduces_list(field)) return true;
  const std::string_view inside = without_blanks(text.substr(open + 1, close - open - 1));
  if (has_any(inside.substr(0, 1), "[{") || is_list(options_.notation)) return false;
  // Deep nesting is the parser's to refuse.
  return !has_any(inside.substr(0, 1 << 16), ",") ||
         (!inside.starts_with('(') && find_outside(inside, ',') == inside.npos) ||
         (!after.empty() && has_any(after.substr(0, 1), "^*+-"));
}

void ItemSplitter::split(std::string_view text, bool in_list, Fields& items) {
  match_brackets(text);
  auto pair = closer_of_.begin();
  Bound before = Bound::none;
  bool nested = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') i = std::min(text.find('"', i + 1), text.size() - 1);
    const bool opens = is_opener(text[i]);
    if (!opens && !is_closer(text[i])) continue;
    std::string_view piece = text.substr(start, i - start);
    if (opens) {
      while (pair->first < i) ++pair;
      if (pair->second != 0 && belongs(text, start, i, pair->second)) {
        i = pair->second;
        continue;
      }
      if (const std::string_view field = last_field(piece); introduces_list(field))
        piece = {piece.begin(), field.begin()};
    } else if (before == Bound::opener && inner_part(piece).empty() && is_list(options_.notation) &&
               text[i] == ']') {
      append_field(items, "[]");
    }
    take(inner_part(piece), before, opens ? Bound::opener : Bound::closer, nested, items);
    nested = opens && (before != Bound::none || in_list);
    before = opens ? Bound::opener : Bound::closer;
    start = i + 1;
  }
  take(inner_part(text.substr(start)), before, Bound::none, nested, items);
}

void ItemSplitter::take(std::string_view piece, Bound before, Bound after, bool nested, Fields& items) {
  if (piece.empty() || ((before == Bound::closer || after == Bound::closer) && is_argument(piece))) return;
  if (piece.find("...") != piece.npos)
    throw InputError("the array was printed with items left out; print or save all of it");
  const bool bare = before == Bound::none && after == Bound::none;
  if (!lists_are_records(options_)) {
    // Under auto, [1, 0, 1] stays whole, to be refused as ambiguous.
    const bool numbers =
        options_.notation == Notation::automatic && piece.find_first_not_of("0123456789, ") == piece.npos;
    if (bare) return take_fields(piece, items);
    if (numbers) return append_field(items, piece);
    Fields rows;  // as in [7 11; 13 19]
    cut(piece, ';', '\r', rows);
    for (const std::string_view row : rows) take_fields(row, items);
    return;
  }
  if (bare) return is_list(options_.notation) ? take_fields(piece, items) : append_field(items, piece);
  if (after == Bound::none && before == Bound::opener)
    throw InputError("a list never closes; add its bracket");
  if (after != Bound::closer || before == Bound::closer)
    throw InputError(
        excerpt(piece) +
        " stands beside lists and is not one; choose fields with --column, or put it in brackets");
  take_list(piece, nested, items);
}

// What NumPy and galois print after the items.
bool ItemSplitter::is_argument(std::string_view piece) const {
  if (piece.starts_with("order=")) ModularRing{options_.field.p()}.check_modulus(piece.substr(6));
  return piece.starts_with("order=") || piece.starts_with("dtype=");
}

void ItemSplitter::take_fields(std::string_view piece, Fields& items) {
  for (const std::string_view field : splitter_.split(piece, false)) append_field(items, field);
}

// An innermost list is one item, unless it holds strings, or rows as in [1 0 1; 1 1 1].
void ItemSplitter::take_list(std::string_view list, bool nested, Fields& items) {
  if (list.starts_with('"') && is_list(options_.notation)) return take_fields(list, items);
  for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
    end = std::min(list.find(';', start), list.size());
    const std::string_view row = inner_part(list.substr(start, end - start));
    for (std::size_t at = 0; !nested && (at = row.find('\r', at + 1)) != row.npos;)
      if (digits::is_decimal(row[row.find_last_not_of(" \t", at - 1)]))
        throw InputError(
            "a line break in this list could end a row or wrap one; end each row with ';', or put it in "
            "brackets");
    append_field(items, row);
  }
}

}  // namespace polybatch
