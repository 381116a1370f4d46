// Reads sequences and matrices over Z_p from text.
#pragma once
#include "host/core/poly_list.hpp"
#include "host/io/input_options.hpp"
#include "host/notation/doubt.hpp"
#include "host/notation/element_lists.hpp"

namespace polybatch {

/// Serves one thread.
class ElementReader {
 public:
  /// Of sequences or of matrices.
  ElementReader(Field field, OperandKind kind) : field_(field), matrix_(kind == OperandKind::matrix) {}

  /// Appends one, or throws InputError and appends nothing.
  Doubts read(std::string_view text, PolyList& list);
  /// The same for a whole line as programs write it, with nothing to note. Returns false for any other.
  bool scan(std::string_view line, PolyList& list);

 private:
  bool take_bits(std::string_view text);
  void take_elements();
  void refuse_guesses() const;
  Word element(std::string_view text);

  Field field_;
  bool matrix_, reduced_ = false, lone_term_ = false;
  ElementLists lists_;
  std::vector<Word> elements_;
  Poly value_;
};

}  // namespace polybatch
