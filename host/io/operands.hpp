// The kinds of operand, and the reader of each. A new kind is a name in OperandKind, and a case in read().
#pragma once
#include "host/core/records.hpp"
#include "host/io/element_reader.hpp"
#include "host/io/fields.hpp"
#include "host/io/input_options.hpp"
#include "host/notation/parser.hpp"

namespace polybatch {

inline OperandKind operand_kind(const InputOptions& options, std::size_t operand) {
  return std::cmp_equal(operand, options.integer_operand) ? OperandKind::integer : options.kind;
}

/// Serves one thread.
class OperandReader {
 public:
  explicit OperandReader(const InputOptions& options);

  /// What a row adds to the options: its width or 0, and Layout::hex_digits.
  void prepare(int width, std::size_t hex_digits);
  /// Appends the operands to a record that the caller closes or abandons. Throws InputError.
  Doubts read(const Fields& fields, Records& records);
  /// Why read() would fail; empty if it would not.
  std::string fault(const Fields& fields);

 private:
  void read_polynomial(std::string_view text, Records& records);
  static void read_integer(std::string_view text, Records& records);

  const InputOptions& options_;
  Parser parser_;
  ElementReader elements_;
  Records trial_;
};

}  // namespace polybatch
