// A hash table of non-zero residues for lookups that nearly always miss. A bitmap in front of it, a third of
// its size, turns away 39 in 40 of them with one load and a branch that is rarely mispredicted.
#pragma once
#include <algorithm>
#include <vector>

#include "host/core/poly.hpp"

namespace polybatch::crc {

inline Word hash(Word key) { return key * 0x9e3779b97f4a7c15; }
inline Word hash(__uint128_t key) {
  return hash(static_cast<Word>(key) ^ std::rotl(hash(Word(key >> 64)), 32));
}

template <class Residue>
class KeyTable {
 public:
  static constexpr std::size_t kSlotBytes = sizeof(Residue) + sizeof(std::uint32_t);

  /// The bitmap, for a hot loop to keep in registers. Valid until the table next grows.
  struct Filter {
    const std::uint32_t* words;
    int shift;

    bool may_contain(Residue key) const {
      const Word bit = hash(key) >> shift;
      return (words[bit / 32] >> (bit % 32) & 1) != 0;
    }
  };

  /// Empty, with room for this many keys.
  explicit KeyTable(std::size_t keys)
      : keys_(std::bit_ceil(std::max<std::size_t>(keys + keys / 3 + 1, 64))),
        bitmap_(keys_.size()),
        shift_(std::countl_zero(keys_.size()) + 1) {}

  std::size_t slots() const { return keys_.size(); }
  bool full() const { return size_ >= slots() / 4 * 3; }
  Filter filter() const { return {bitmap_.data(), shift_ - 5}; }

  void prefetch(Residue key) const {
    __builtin_prefetch(&keys_[home(key)]);
    __builtin_prefetch(&bitmap_[home(key)]);
  }

  /// Returns the key's slot. The table must not be full. A key may be there already.
  std::size_t insert(Residue key) {
    std::size_t slot = home(key);
    bitmap_[slot] |= 1U << (hash(key) >> (shift_ - 5)) % 32;
    while (keys_[slot] != 0) slot = next(slot);
    keys_[slot] = key;
    ++size_;
    return slot;
  }

  /// Calls visit(slot) for each copy of the key.
  template <class Visit>
  void find(Residue key, Visit visit) const {
    for (std::size_t slot = home(key); keys_[slot] != 0; slot = next(slot))
      if (keys_[slot] == key) visit(slot);
  }

  bool contains(Residue key) const {
    bool found = false;
    find(key, [&](std::size_t /*slot*/) { found = true; });
    return found;
  }

  /// Moves the keys to a larger table, unless the two together would exceed `bytes`.
  bool grow(std::size_t bytes) {
    for (const std::size_t factor : {4, 2}) {
      if ((factor + 1) * slots() * kSlotBytes > bytes) continue;
      KeyTable larger(factor * slots() / 2);
      for (const Residue key : keys_)
        if (key != 0) larger.insert(key);
      *this = std::move(larger);
      return true;
    }
    return false;
  }

  void clear() {
    if (size_ == 0) return;
    std::ranges::fill(keys_, 0);
    std::ranges::fill(bitmap_, 0);
    size_ = 0;
  }

 private:
  std::size_t home(Residue key) const { return hash(key) >> shift_; }
  std::size_t next(std::size_t slot) const { return (slot + 1) & (slots() - 1); }

  std::vector<Residue> keys_;
  std::vector<std::uint32_t> bitmap_;
  int shift_;
  std::size_t size_ = 0;
};

}  // namespace polybatch::crc
