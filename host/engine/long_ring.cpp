#include "host/engine/long_ring.hpp"

#include <algorithm>

#include "host/engine/long_arithmetic.hpp"

namespace polybatch {
namespace {

using kernels::kLongPadding;
using kernels::kLongUnit;
using kernels::round_up;

/// Those of the terms but the constant, ascending.
std::vector<int> exponents_of(PolyView f) {
  std::vector<int> exponents;
  for (std::size_t i = 0; i < f.size(); ++i)
    for (Word bits = i == 0 ? f[0] - 1 : f[i]; bits != 0; bits &= bits - 1)
      exponents.push_back(static_cast<int>(64 * i) + std::countr_zero(bits));
  return exponents;
}

/// Multiplies by x^bits in place. The row has room.
void shift_up(std::span<Word> row, int bits) {
  const auto at = [&](std::ptrdiff_t i) { return i < 0 ? 0 : row[i]; };
  for (std::ptrdiff_t i = std::ssize(row); i-- > 0;)
    row[i] = at(i - bits / 64) << bits % 64 | at(i - bits / 64 - 1) >> 1 >> (63 - bits % 64);
}

}  // namespace

LongRing::LongRing(const kernels::InstructionSet& cpu, PolyView f, Modulus choice)
    : cpu_(cpu), kernels_(cpu.long_kernels), degree_(static_cast<int>(polybatch::degree(Field(), f))) {
  choose_reduction(f, choice);
  f_.resize(words_);
  of_modulus_ = reference::Fingerprint(f_);
  wide_.resize(std::size_t{2} * words_);
  scratch_.resize(kernels::karatsuba_scratch_words(words_));
  if (reduction_ == Reduction::products) invert_modulus();
}

void LongRing::choose_reduction(PolyView f, Modulus choice) {
  const int vector = kernels_.vector_words, size = static_cast<int>(f.size());
  words_ = padded_words(cpu_, f.size());
  f_.assign(f.begin(), f.end());
  const double product = karatsuba_cycles(cpu_, words_), vectors = static_cast<double>(words_) / vector;
  costs_ = {.square = 2 * product, .multiply = 3 * product};
  const int terms = weight_of(f);
  if (terms * vectors > 2 * product) return;

  // Folding goes up from the constant term, in tiles no longer than the gap above it.
  std::vector<int> exponents = exponents_of(f);
  const int low_gap = exponents.front();
  const int high_gap = choice == Modulus::exactly ? 0 : degree_ - (terms > 2 ? exponents[terms - 3] : 0);
  const bool halves = terms == 3 && degree_ % 2 == 1 &&
                      (low_gap % 2 == 0 ? low_gap : high_gap) >= 2 * kernels::OddTrinomial::kLeastHalfMiddle;
  const bool reversed = halves ? low_gap % 2 == 1 : high_gap > low_gap;
  const int gap = reversed ? high_gap : low_gap;
  const int tile = gap > 4 * 64 * vector ? 4 * vector : vector;
  const double fold = 40 + vectors * (tile == vector ? 3 : 1) * (terms + 6);
  if (gap <= 64 * vector || (fold > 2 * product && !halves)) return;

  if (reversed) {
    std::ranges::copy(reciprocal(Field(), f), f_.begin());
    exponents = exponents_of(f_);
  }
  reduction_ = halves ? Reduction::trinomial : Reduction::folding;
  tile_words_ = tile;
  middle_ = gap;
  words_ = round_up(size, std::max({tile, 2 * vector, kLongUnit}));
  costs_ = {.square = halves ? 40 + 5 * vectors : fold, .multiply = product + fold};
  multiplier_.resize(words_ + 2 * kLongPadding);
  if (halves) root_.resize(words_ + 2 * kLongPadding);
  lay_out_terms(exponents);
}

void LongRing::lay_out_terms(const std::vector<int>& exponents) {
  int ends[9] = {};
  for (int shift = 1; shift <= 8; ++shift) {
    for (const int e : exponents)
      if ((e - shift) % 8 == 0) offsets_.push_back((e - shift) / 8);
    ends[shift] = static_cast<int>(offsets_.size());
  }
  // A term reaches the tiles that its copy of the multiplier overlaps.
  int first[9] = {}, end[9] = {};
  for (int shift = 1; shift <= 8; ++shift) first[shift] = end[shift] = ends[shift - 1];
  for (int tile = 0; tile < 2 * words_; tile += tile_words_) {
    for (int shift = 1; shift <= 8; ++shift) {
      while (end[shift] < ends[shift] && offsets_[end[shift]] < 8 * (tile + tile_words_)) ++end[shift];
      while (first[shift] < end[shift] && offsets_[first[shift]] <= 8 * (tile - words_)) ++first[shift];
      if (first[shift] < end[shift]) runs_.push_back({tile, shift, first[shift], end[shift]});
    }
  }
  runs_.push_back({.tile = -1});
}

/// Modulo R. If g is right to k bits, f g^2 is right to 2k.
void LongRing::invert_modulus() {
  inverse_ = zero();
  inverse_[0] = 1;
  quotient_ = multiple_ = wide_;
  for (int bits = 1; bits < 64 * words_; bits *= 2) {
    const int words = std::min(padded_words(cpu_, (2 * bits + 63) / 64), words_);
    kernels_.square(inverse_.data(), words, wide_.data());
    product(wide_.data(), f_.data(), words, multiple_.data());
    std::copy_n(multiple_.begin(), words, inverse_.begin());
  }
}

void LongRing::product(const Word* a, const Word* b, int words, Word* result) {
  kernels_.multiply_for(words)(a, b, words, result, scratch_.data());
}

kernels::SparseModulus LongRing::sparse() {
  return {words_, tile_words_, offsets_.data(), runs_.data(), &multiplier_[kLongPadding]};
}

/// r = wide_ / R.
void LongRing::reduce(Row& r) {
  if (reduction_ == Reduction::trinomial) shift_up(wide_, 64 * words_ - degree_);  // as R is only x^degree
  if (reduction_ != Reduction::products) return kernels_.fold(sparse(), wide_.data(), r.data());
  product(wide_.data(), inverse_.data(), words_, quotient_.data());
  product(quotient_.data(), f_.data(), words_, multiple_.data());
  std::copy_n(&wide_[words_], words_, r.begin());
  add_words(r.data(), std::span(multiple_).last(words_));
}

LongRing::Row LongRing::enter(PolyView g) const {
  Poly raised = to_poly(g);
  raised.resize(g.size() + words_);
  shift_up(raised, radix_bits());
  Row r = zero();
  std::ranges::copy(packed_remainder(cpu_, trimmed(raised), modulus()), r.begin());
  return r;
}

void LongRing::square(Row& r, int times) {
  if (reduction_ == Reduction::trinomial)
    return kernels_.trinomial_squares({degree_, middle_ / 2, &root_[kLongPadding]}, r.data(), times);
  if (reduction_ == Reduction::folding) return kernels_.fold_squares(sparse(), r.data(), times);
  for (; times > 0; --times) {
    kernels_.square(r.data(), words_, wide_.data());
    reduce(r);
  }
}

void LongRing::multiply(Row& r, const Row& a) {
  product(r.data(), a.data(), words_, wide_.data());
  reduce(r);
}

bool LongRing::last_step_fits(bool square, reference::Fingerprint product, const Row& r) const {
  using reference::Fingerprint;
  const auto of_padded = [this](const Row& row) {
    return Fingerprint(std::span(row).subspan(kLongPadding, words_));
  };
  const Fingerprint result(r);
  if (square && reduction_ == Reduction::trinomial) {
    const Fingerprint root = of_padded(root_);
    return product + root * root * of_modulus_ == result.times_power_of_x(degree_);
  }
  const Fingerprint multiplier = reduction_ == Reduction::products
                                     ? Fingerprint(std::span(quotient_).first(words_))
                                     : of_padded(multiplier_);
  return product.times_power_of_x(64 * words_ - radix_bits()) + multiplier * of_modulus_ ==
         result.times_power_of_x(64 * words_);
}

}  // namespace polybatch
