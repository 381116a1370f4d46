// --split: the items of an array or a matrix, each of which is a record. A row needs nothing from those
// before it, since outer brackets only separate, and LineJoiner keeps an innermost list in one row.
#pragma once
#include "host/io/fields.hpp"
#include "host/io/input_options.hpp"

namespace polybatch {

/// Whether an item is an innermost list rather than a field: a list of numbers, or of a record's operands.
inline bool lists_are_records(const InputOptions& options) {
  return is_list(options.notation) || options.notation == Notation::sobol || options.min_operands > 1;
}

/// Serves one thread.
class ItemSplitter {
 public:
  explicit ItemSplitter(const InputOptions& options) : options_(options), splitter_(options.notation) {}

  /// Appends views of plain text that has no comments. Throws InputError.
  void split(std::string_view text, bool in_list, Fields& items);

 private:
  enum class Bound { none, opener, closer };

  void match_brackets(std::string_view text);
  bool belongs(std::string_view text, std::size_t start, std::size_t open, std::size_t close) const;
  void take(std::string_view piece, Bound before, Bound after, bool nested, Fields& items);
  void take_fields(std::string_view piece, Fields& items);
  void take_list(std::string_view list, bool nested, Fields& items);
  bool is_argument(std::string_view piece) const;

  const InputOptions& options_;
  FieldSplitter splitter_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> closer_of_;  // places; 0 if the row does not close it
  std::vector<std::uint32_t> waiting_;
};

}  // namespace polybatch
