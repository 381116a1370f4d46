// Readings that are as documented, and yet probably not what was meant. Each earns one note in a run.
#pragma once

namespace polybatch {

enum class Doubt {
  // Of a polynomial.
  reduced,         // a coefficient of p or more
  binary_prefix,   // 0b1011 as binary, where it has the length of padded hex
  suffix_letter,   // 3u as a product
  continued_line,  // + x^2 + 1
  spaced_product,  // x + 1  x + 1
  lone_term,       // a sequence that is one bare number
  // Of a line.
  exponent_line,
  skipped_define,
  commented_row,
  extra_fields,
  decimal_in_code,
  parameter,
  no_value,
  // Of a file.
  top_term,
  counting_field,
  header_like,
  unused_bars,
  numbers_apart
};

/// A set of doubts.
class Doubts {
 public:
  Doubts() = default;
  explicit Doubts(Doubt doubt) { add(doubt); }

  void add(Doubt doubt) { bits_ |= 1U << static_cast<unsigned>(doubt); }
  void add(Doubts others) { bits_ |= others.bits_; }
  unsigned bits() const { return bits_; }

 private:
  unsigned bits_ = 0;
};

}  // namespace polybatch
