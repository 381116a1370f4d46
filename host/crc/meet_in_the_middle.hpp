// For growing d, looks up 1 + x^d + half of the other terms in a table of the sums of the other half.
//
// No multiple in reach has fewer terms. So no sum is 0, no two sums of one half are equal, and halves that
// match share no term. When the table outgrows its memory, the keys are dealt out to several passes.
#pragma once
#include <map>

#include "host/crc/key_table.hpp"
#include "host/crc/subsets.hpp"

namespace polybatch::crc {

template <class Residue>
class MeetInTheMiddle {
 public:
  MeetInTheMiddle(PolyView f, int terms, std::size_t bytes)
      : register_(f), subsets_(f), terms_(terms), bytes_(bytes) {}

  /// Multiples::least(), where none has a degree below `from`.
  Multiple least(Word from, Word below) {
    table_ = KeyTable<Residue>(std::min({below * (terms_ - 2), Word{3000}, bytes_ / 64}));
    for (from_ = from; from_ < below; from_ = std::max(from_, end_), passes_ *= 2) {
      end_ = below;
      least_.clear();
      for (pass_ = 0; pass_ < passes_; ++pass_) {
        table_.clear();
        terms_ == 3 ? sweep_trinomials() : sweep();
      }
      if (!least_.empty() && least_[0] < end_) return least_;
    }
    return {};
  }

 private:
  /// False if the key belongs to this pass and there is no room for it.
  bool store(Residue key) {
    if (passes_ > 1 && (hash(hash(key) ^ hash(key) >> 32) >> 32 & (passes_ - 1)) != pass_) return true;
    if (table_.full() && !table_.grow(bytes_)) return false;
    table_.insert(key);
    return true;
  }

  // A sweep covers the degrees from from_ up to before end_. It lowers end_ to just past the degree at
  // which it finds a multiple or runs out of room.

  void sweep() {
    const int stored = (terms_ - 1) / 2, sought = terms_ - 2 - stored;
    std::map<Residue, Multiple> matches;
    for (Word d = 1; d < end_; ++d) {
      const Residue top = subsets_.residue(d);
      if (d >= from_)
        subsets_.walk(sought, 1, d, top ^ register_.one(), [&, filter = table_.filter()](Residue key) {
          if (filter.may_contain(key) && table_.contains(key)) [[unlikely]]
            note(matches[key]);
        });
      bool room = matches.empty() && d + 1 < end_;
      if (room) subsets_.walk(stored - 1, 1, d, top, [&](Residue key) { room = room && store(key); });
      if (!room) end_ = d + 1;
    }
    if (matches.empty()) return;

    // The table has only keys, so one more walk finds their terms.
    KeyTable<Residue> matched(matches.size() + 500);
    for (const auto& [key, half] : matches) matched.insert(key);
    subsets_.walk(stored, 1, end_ - 1, 0, [&, filter = matched.filter()](Residue key) {
      if (!filter.may_contain(key) || !matched.contains(key)) return;
      Multiple exponents = matches[key];
      note(exponents);
      exponents.insert(exponents.end(), {0, end_ - 1});
      keep_least(least_, std::move(exponents));
    });
  }

  [[gnu::noinline]] void note(Multiple& exponents) const {
    exponents.insert(exponents.end(), subsets_.chosen().begin(), subsets_.chosen().end());
  }

  /// The same with nothing kept but the table. x^a + x^d = 1 when the two differ only in that bit.
  void sweep_trinomials() {
    constexpr int kAhead = 16, kStepsEach = 48;
    StepCounter steps;
    const Residue one = register_.one();
    Residue top = one, ahead = one;
    for (int i = 0; i < kAhead; ++i) ahead = register_.times_x(ahead);
    for (Word d = 1; d < end_; ++d) {
      steps.add(kStepsEach);
      top = register_.times_x(top);
      ahead = register_.times_x(ahead);
      table_.prefetch(ahead | one);
      if (table_.filter().may_contain(top | one) && table_.contains(top | one)) {
        Word a = 0;
        for (Residue v = one; v != (top ^ one); v = register_.times_x(v)) ++a;
        keep_least(least_, {d, a, 0});
        end_ = d + 1;
      } else if (!store(top | one)) {
        end_ = d + 1;
      }
    }
  }

  Register<Residue> register_;
  Subsets<Residue> subsets_;
  int terms_;
  std::size_t bytes_;
  KeyTable<Residue> table_{0};
  Word pass_ = 0, passes_ = 1, from_ = 0, end_ = 0;
  Multiple least_;
};

}  // namespace polybatch::crc
