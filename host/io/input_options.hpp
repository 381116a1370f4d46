// What is to be read, and how.
#pragma once
#include <functional>

#include "host/notation/notation.hpp"

namespace polybatch {

/// A short line can name many polynomials of huge degree, so a record has limits of its own.
inline constexpr std::size_t kMaxOperands = 1 << 20, kMaxRecordWords = 1 << 24;

enum class OperandKind { polynomial, integer, sequence, matrix };

struct InputOptions {
  Field field;
  Notation notation = Notation::automatic;
  int width = 0;
  bool packed = false;
  std::vector<std::string> records;  // given with -e; they come first
  std::vector<std::string> files;    // "-", or neither files nor records: standard input
  std::vector<std::string> columns;  // numbers from 1, or header names
  std::string width_column;          // likewise; empty for none
  bool split = false;

  std::size_t min_operands = 1, max_operands = 1;
  int integer_operand = -1;
  /// Of the other operands. Rows of sequences and matrices are cut up as those of the notation `coeffs` are.
  OperandKind kind = OperandKind::polynomial;
  bool long_lists = false;        // whether a list in brackets may take several lines
  std::string record_form = "f";  // for messages
  /// Told of skipped titles and of doubtful readings, from any thread that reads or parses.
  std::function<void(const std::string&)> on_note;

  bool selects() const { return !columns.empty() || !width_column.empty(); }
};

/// Throws InputError for settings that do not go together. It touches no file.
void validate(const InputOptions& options);

/// The field, from 0, that --column or --width-column gives in digits. Throws InputError.
std::size_t column_number(std::string_view digits);

}  // namespace polybatch
