#include "host/notation/element_lists.hpp"

#include <fmt/format.h>

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/statement.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr const char* kMatrixForm = "a matrix is a list of rows, as in [[0, 1], [1, 1]]";

// A CR stands for a line end within a record.
bool is_list_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

bool ends_element(char c) {
  return !digits::is_decimal(c) && (is_list_blank(c) || c == ',' || c == ';' || is_opener(c) || is_closer(c));
}

}  // namespace

void ElementLists::start(std::string_view text) {
  elements_.clear(), modulus_.clear();
  rows_ = columns_ = 0;
  rest_ = without_quotes(text);
  if (rest_.empty()) throw InputError("it is empty");
  if (rest_[0] == '[' && rest_.back() == ']') return;
  Statement statement = read_statement(rest_, true);
  rest_ = statement.body, modulus_ = std::move(statement.modulus);
}

/// The next character that is no blank, or a newline at the end.
char ElementLists::peek() {
  while (!rest_.empty() && is_list_blank(rest_[0])) rest_.remove_prefix(1);
  return rest_.empty() ? '\n' : rest_[0];
}

/// Takes an opening bracket, if one comes next, and returns the one that must close it.
char ElementLists::open() {
  const char c = peek();
  if (!is_opener(c)) return 0;
  rest_.remove_prefix(1);
  return c == '[' ? ']' : c == '(' ? ')' : '}';
}

void ElementLists::close(char closer) {
  if (peek() == closer) return rest_.remove_prefix(1);
  throw InputError(rest_.empty() ? fmt::format("a '{}' is missing at the end", closer)
                                 : fmt::format("expected '{}' at {}", closer, excerpt(rest_)));
}

void ElementLists::finish() {
  if (peek() != '\n') throw InputError("expected the end at " + excerpt(rest_));
}

/// Takes elements up to a bracket or a ';'.
void ElementLists::take_list(std::size_t most, const char* past_limit) {
  bool commas = false, spaces = false;
  for (std::size_t count = 0; peek() != '\n' && !ends_element(rest_[0]); ++count) {
    if (count == most) throw InputError(past_limit);
    const std::string_view element(rest_.begin(), std::ranges::find_if(rest_, ends_element));
    if (element == "...")
      throw InputError("it was printed with elements left out; print all of it, or save it as .npy");
    elements_.push_back(element);
    rest_.remove_prefix(element.size());
    const char next = peek();
    if (next == ',') commas = true, rest_.remove_prefix(1);
    spaces |= next != '\n' && !ends_element(next);
    if (commas && spaces) throw InputError("separate the elements by commas or by spaces, not by both");
  }
  if (peek() == ',') throw InputError("a number is missing before a comma");
}

void ElementLists::cut_sequence(std::string_view text) {
  start(text);
  const char closer = open();
  bracketed_ = closer != 0;
  take_list(kMaxTerms, kSequencePastLimit);
  if (is_opener(peek()) && elements_.empty())
    throw InputError("it holds lists; --split makes a record of each");
  if (bracketed_) close(closer);
  finish();
}

void ElementLists::take_row() {
  if (rows_ == kMaxMatrixSize) throw InputError(kMatrixPastLimit);
  const std::size_t before = elements_.size();
  take_list(kMaxMatrixSize, kMatrixPastLimit);
  const std::size_t count = elements_.size() - before;
  if (rows_++ == 0) columns_ = count;
  // A row that stops short of a bracket has another fault, which comes next.
  if (count != columns_ && !is_opener(peek()))
    throw InputError(fmt::format("row {} has {} element{}, but row 1 has {}", rows_, count,
                                 count == 1 ? "" : "s", columns_));
}

void ElementLists::cut_matrix(std::string_view text) {
  start(text);
  const char closer = open();
  if (closer == 0) throw InputError(kMatrixForm);
  const bool nested = is_opener(peek());
  while (const char row_closer = open()) {
    take_row();
    close(row_closer);
    if (peek() == ',') rest_.remove_prefix(1);
  }
  for (bool more = !nested; more;) {
    take_row();
    if (more = peek() == ';'; more) rest_.remove_prefix(1);
  }
  close(closer);
  finish();
  if (elements_.empty()) throw InputError(kEmptyMatrix);
  if (!nested && rows_ == 1) throw InputError(kMatrixForm);
  if (rows_ != columns_)
    throw InputError(
        fmt::format("it is not square: it has {} row{} of {}", rows_, rows_ == 1 ? "" : "s", columns_));
}

bool looks_like_matrix(std::string_view text) {
  const std::size_t first = text.find_first_of("[{");
  if (first == text.npos) return false;
  const std::size_t next = text.find_first_not_of(" \t\r", first + 1);
  return (next != text.npos && text[next] == text[first]) ||
         (text[first] == '[' && text.find(';', first) < text.find(']', first));
}

}  // namespace polybatch
