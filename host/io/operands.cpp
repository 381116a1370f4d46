#include "host/io/operands.hpp"

#include "host/notation/characters.hpp"
#include "host/notation/number.hpp"
#include "host/notation/radix.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

OperandReader::OperandReader(const InputOptions& options)
    : options_(options),
      parser_(options.field, options.notation, options.width_column.empty() ? options.width : 1),
      elements_(options.field, options.kind) {}

void OperandReader::prepare(int width, std::size_t hex_digits) {
  if (width != 0) parser_.set_width(width);
  parser_.set_hex_digits(hex_digits);
}

Doubts OperandReader::read(const Fields& fields, Records& records) {
  const std::size_t limit = records.polys.words() + kMaxRecordWords;
  Doubts doubts;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    switch (operand_kind(options_, k)) {
      case OperandKind::polynomial: read_polynomial(fields[k], records), doubts.add(parser_.doubts()); break;
      case OperandKind::integer: read_integer(fields[k], records); break;
      case OperandKind::sequence:
      case OperandKind::matrix: doubts.add(elements_.read(fields[k], records.polys)); break;
    }
    if (records.polys.words() > limit)
      throw InputError("the record's polynomials take more than the limit of 128 MiB");
  }
  return doubts;
}

std::string OperandReader::fault(const Fields& fields) {
  try {
    trial_.clear();
    return read(fields, trial_), std::string();
  } catch (const InputError& error) {
    return error.what();
  }
}

void OperandReader::read_polynomial(std::string_view text, Records& records) {
  try {
    records.polys.push(parser_.parse(text));
  } catch (const InputError& error) {
    if (text.starts_with('{') && (text.find("'h") != text.npos || text.find("'b") != text.npos))
      throw InputError(excerpt(text) + " is a concatenation; write it as one constant");
    const bool array = has_any(text.substr(0, 1), "[{") || text.ends_with(']') ||
                       (text.ends_with('}') && !has_any(text, "^"));
    if (!array || options_.split || is_list(options_.notation)) throw;
    throw InputError(std::string(error.what()) + "; for an array of polynomials, give --split");
  }
}

void OperandReader::read_integer(std::string_view text, Records& records) {
  if (const auto parts = split_label(text, false)) text = parts->value;
  const mpz_class value = parse_number_field(without_quotes(text));
  records.polys.push(words_of(value));
  if (value < 0) records.mark_negative();
}

}  // namespace polybatch
