#include "host/io/element_reader.hpp"

#include <fmt/format.h>

#include <charconv>

#include "host/core/matrix.hpp"
#include "host/core/sequence.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/literal.hpp"
#include "host/notation/modular_ring.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

bool is_run_of_bits(std::string_view text) {
  return text.size() > 1 && text.find_first_not_of("01") == text.npos;
}

}  // namespace

/// A run of 0 and 1 over GF(2), eight terms at a time.
bool ElementReader::take_bits(std::string_view text) {
  if (matrix_ || !field_.binary() || text.size() < 2 || (text[0] | 1) != '1') return false;
  value_.assign(text.size() / 64 + 1, 0);
  Word stray = 0;
  const auto take = [&](std::size_t k, Word bytes) {
    stray |= bytes & ~digits::kEachByte;
    value_[k / 64] |= bytes * 0x0102040810204080 >> 56 << k % 64;
  };
  std::size_t k = 0;
  for (; k + 8 <= text.size() && stray == 0; k += 8)
    take(k, digits::load<Word>(&text[k]) ^ digits::kEachByte * '0');
  for (; k < text.size() && stray == 0; ++k) take(k, static_cast<unsigned char>(text[k] ^ '0'));
  if (stray != 0) return false;
  if (text.size() > kMaxTerms) throw InputError(kSequencePastLimit);
  seal_sequence(field_, value_.data(), text.size());
  return true;
}

Word ElementReader::element(std::string_view text) {
  Word value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size() && value < field_.p()) return value;
  const bool minus = text[0] == '-';
  const std::string digits = whole_number(text.substr(minus || text[0] == '+' ? 1 : 0));
  const ModularRing ring{field_.p()};
  value = ring.integer(digits);
  reduced_ |= std::string_view(digits).substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)) !=
              std::to_string(value);
  if (minus && value != 0 && field_.binary() && !matrix_)
    throw InputError("over GF(2), -1 is 1; write bits as 0 and 1, or give the field with -p");
  return minus ? ring.negate(value) : value;
}

// Digits that stand together may be one number, or a term each.
void ElementReader::refuse_guesses() const {
  const std::vector<std::string_view>& texts = lists_.elements();
  if (lone_term_ && texts[0].size() > 1 && (reduced_ || texts[0][0] == '0'))
    throw InputError(field_.binary()
                         ? "a run of bits has only 0 and 1"
                         : "a run of digits is a sequence only over GF(2); put spaces between the terms");
  const auto is_binary = [](std::string_view text) { return text.find_first_not_of("01") == text.npos; };
  if (field_.binary() && std::ranges::any_of(texts, is_run_of_bits) &&
      (std::ranges::all_of(texts, is_binary) || (!matrix_ && !lists_.bracketed())))
    throw InputError(matrix_ ? "it has runs of bits; put commas between the elements"
                             : "a run of bits must stand alone; join the runs, or choose one with --column");
}

void ElementReader::take_elements() {
  if (!lists_.modulus().empty()) ModularRing{field_.p()}.check_modulus(lists_.modulus());
  elements_.resize(lists_.elements().size());
  std::ranges::transform(lists_.elements(), elements_.begin(),
                         [&](std::string_view text) { return element(text); });
  lone_term_ = !matrix_ && !lists_.bracketed() && elements_.size() == 1;
  refuse_guesses();
  value_ = matrix_ ? pack_matrix(field_, lists_.rows(), elements_) : pack_sequence(field_, elements_);
}

Doubts ElementReader::read(std::string_view text, PolyList& list) {
  reduced_ = lone_term_ = false;
  try {
    if (!take_bits(text)) {
      matrix_ ? lists_.cut_matrix(text) : lists_.cut_sequence(text);
      if (lists_.elements().size() != 1 || lists_.bracketed() || !take_bits(lists_.elements()[0]))
        take_elements();
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {} as a {}: {}", excerpt(text), matrix_ ? "matrix" : "sequence",
                                 error.what()));
  }
  list.push(value_);
  Doubts doubts;
  if (reduced_ && lists_.modulus().empty()) doubts.add(Doubt::reduced);
  if (lone_term_) doubts.add(Doubt::lone_term);
  return doubts;
}

bool ElementReader::scan(std::string_view line, PolyList& list) {
  const auto plain = [](char c) {
    return digits::is_decimal(c) || c == ' ' || c == ',' || c == '[' || c == ']';
  };
  const std::size_t before = list.size();
  try {
    if (take_bits(line)) return list.push(value_), true;
    if (!line.starts_with('[') || !line.ends_with(']') || !std::ranges::all_of(line, plain)) return false;
    if (read(line, list).bits() == 0) return true;
  } catch (const InputError&) {
    return false;  // the general way says why
  }
  return list.truncate(before), false;
}

}  // namespace polybatch
