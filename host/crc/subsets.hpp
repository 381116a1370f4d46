// The sums of a given number of residues x^i mod f, each for the price of one xor.
#pragma once
#include <algorithm>
#include <functional>
#include <span>

#include "host/crc/crc.hpp"
#include "host/crc/step_counter.hpp"

namespace polybatch::crc {

template <class Residue>
class Subsets {
 public:
  explicit Subsets(PolyView f) : register_(f), residues_{register_.one()} {}

  /// x^exponent mod f. A walk may use the exponents up to the greatest that was asked for here.
  Residue residue(Word exponent) {
    while (residues_.size() <= exponent) residues_.push_back(register_.times_x(residues_.back()));
    return residues_[exponent];
  }

  /// Calls visit(base + their sum) for every choice of `count` exponents from `first` up to before `end`.
  template <class Visit>
  void walk(int count, Word first, Word end, Residue base, const Visit& visit) {
    count_ = count;
    if (count == 1) steps_.add(end);
    count == 0 ? visit(base) : descend(count, first, end, base, visit);
  }

  /// The choice that is being visited.
  std::span<const std::uint32_t> chosen() const { return {chosen_, chosen_ + count_}; }

 private:
  template <class Visit>
  void descend(int count, Word first, Word end, Residue base, const Visit& visit) {
    const Residue* const residues = residues_.data();
    if (count == 1) {
      const Visit local = visit;  // whose captures can stay in registers
      for (Word i = first; i < end; ++i) chosen_[0] = i, local(base ^ residues[i]);
      return;
    }
    if (count == 2) steps_.add(end > first ? (end - first) * (end - first) : 0);
    for (Word i = first + count - 1; i < end; ++i) {
      chosen_[count - 1] = i;
      descend(count - 1, first, i, base ^ residues[i], visit);
    }
  }

  Register<Residue> register_;
  std::vector<Residue> residues_;
  std::uint32_t chosen_[kMaxWidth + 1] = {};
  int count_ = 0;
  StepCounter steps_;
};

/// Keeps the lesser of `least` and the multiple with these exponents, which are in any order and any place.
inline void keep_least(Multiple& least, Multiple exponents) {
  std::ranges::sort(exponents, std::greater());
  const Word lowest = exponents.back();
  for (Word& exponent : exponents) exponent -= lowest;
  if (least.empty() || exponents < least) least = std::move(exponents);
}

}  // namespace polybatch::crc
