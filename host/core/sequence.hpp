// A sequence of N field elements is kept as the polynomial s_0 + s_1 x + ... + x^N, so that the zeros at its
// end count, and lists and kernels take it like any other.
#pragma once
#include "host/core/elements.hpp"

namespace polybatch {

inline constexpr std::size_t kMaxTerms = kMaxDegree;
inline constexpr char kSequencePastLimit[] = "the sequence is past the limit of 2^20 terms";

inline std::size_t length_of(Field field, PolyView sequence) { return degree(field, sequence); }

/// Ends a sequence of `length` terms, after which there are only zeros, and room for one more term.
inline void seal_sequence(Field field, Word* terms, std::size_t length) {
  if (field.binary()) {
    terms[length / 64] |= Word{1} << length % 64;
  } else {
    terms[length] = 1;
  }
}

inline Poly pack_sequence(Field field, std::span<const Word> terms) {
  Poly sequence(field.words_for(terms.size() + 1));
  pack_elements(field, terms, sequence.data());
  seal_sequence(field, sequence.data(), terms.size());
  return sequence;
}

}  // namespace polybatch
