// Splits a line into fields. Where a character could either separate or belong, the notation decides.
#pragma once
#include "host/io/chunk.hpp"

namespace polybatch {

using Fields = std::vector<std::string_view>;

/// Serves one thread. Fields are plain text without their quotes, valid until the next call.
class FieldSplitter {
 public:
  explicit FieldSplitter(Notation notation) : notation_(notation) {}

  /// The fields that the layout selects; none for an empty line or a comment. Throws InputError.
  const Fields& operands(std::string_view line, const Layout& layout);
  /// Every field of a line that may be a header or a comment, whatever the notation.
  const Fields& names(std::string_view line);
  /// How many fields the line has at this separator alone, empty ones included.
  std::size_t count(std::string_view line, char separator);

  /// Whether the last line was split at its spaces.
  bool by_spaces() const { return by_spaces_; }

 private:
  std::string_view plain(std::string_view line);
  void split(std::string_view line, const Layout& layout);
  bool commas_separate(std::string_view field, bool alone, bool selecting) const;
  void split_at_spaces(bool selecting);
  void select(const Layout& layout);
  void pair_up();

  Notation notation_;
  std::string plain_, joined_;
  Fields fields_, parts_;
  bool by_spaces_ = false;
};

/// Whether a line is a comment, empty, or nothing but separators.
bool is_blank_line(std::string_view line);

}  // namespace polybatch
