// Splits a line that is no row of a table into fields. Where a character could either separate or belong,
// the notation decides.
#pragma once
#include "host/notation/notation.hpp"

namespace polybatch {

using Fields = std::vector<std::string_view>;

/// Serves one thread. It takes plain text, and its fields are views of that, valid until the next call.
class FieldSplitter {
 public:
  explicit FieldSplitter(Notation notation) : notation_(notation) {}

  /// The fields without their quotes. Unless some are to be selected, all must be operands. Throws
  /// InputError.
  const Fields& split(std::string_view line, bool selecting);
  /// Whether the last line was split at its spaces.
  bool by_spaces() const { return by_spaces_; }

 private:
  bool commas_separate(std::string_view field, bool alone, bool selecting) const;
  void split_at_spaces(bool selecting);

  Notation notation_;
  Fields fields_, parts_;
  bool by_spaces_ = false;
};

/// Appends the pieces between each `one` or `other` outside brackets and quotes. A run of spaces is one
/// separator. Throws InputError past kMaxOperands.
void cut(std::string_view text, char one, char other, Fields& fields);
/// Throws InputError past kMaxOperands.
void append_field(Fields& fields, std::string_view field);
void drop_empty_tail(Fields& fields);
/// The first of a character outside brackets and quotes from this place on, or npos.
std::size_t find_outside(std::string_view text, char wanted, std::size_t from = 0);

/// Whether the text closes as many brackets as it opens.
bool is_balanced(std::string_view text);
/// Whether a piece starts or ends with an operator, and so is only a part of an expression.
bool is_open_ended(std::string_view piece);

}  // namespace polybatch
