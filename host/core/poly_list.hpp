// Many polynomials in one buffer. While they are of about one size the buffer is a plain matrix, which
// kernels read and write in place; the first that does not fit turns it into a ragged list.
#pragma once
#include <algorithm>
#include <memory>
#include <vector>

#include "host/core/poly.hpp"

namespace polybatch {

class PolyList {
 public:
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  /// The words in use, padding included.
  std::size_t words() const { return used_; }
  /// Words per row while the list is a matrix (rows may end in zeros), otherwise 0.
  std::size_t width() const { return width_; }
  const Word* data() const { return data_.get(); }

  /// Valid until the list next changes.
  PolyView operator[](std::size_t i) const {
    if (width_ != 0) return trimmed({data_.get() + i * width_, width_});
    return trimmed({data_.get() + starts_[i], starts_[i + 1] - starts_[i]});
  }

  /// f must not point into this list.
  void push(PolyView f) {
    if (!fits(f.size())) return push_misfit(f);
    Word* row = extend(width_);
    std::fill(std::copy(f.begin(), f.end(), row), row + width_, 0);
    ++size_;
  }

  /// Appends a polynomial of one word, which may be 0.
  void push_word(Word word) {
    if (width_ != 1) return push(trimmed({&word, 1}));
    *extend(1) = word;
    ++size_;
  }

  /// Appends `count` rows of `width` > 0 words, all of which the caller must then write.
  Word* push_rows(std::size_t count, std::size_t width);
  void append(const PolyList& other);
  /// Keeps the first `count` polynomials.
  void truncate(std::size_t count);
  /// Keeps the memory for the next batch.
  void clear() { truncate(0); }

 private:
  // Rows take at most this many words of padding, so a huge polynomial cannot inflate small ones.
  static constexpr std::size_t kMaxPadding = 2;
  // So many rows may still widen the matrix, as a modulus does after its residues.
  static constexpr std::size_t kFirstRecord = 3;

  bool fits(std::size_t words) const {
    return width_ != 0 && words <= width_ && width_ - words <= kMaxPadding;
  }
  Word* extend(std::size_t words) {
    if (used_ + words > capacity_) grow(used_ + words);
    used_ += words;
    return data_.get() + (used_ - words);
  }
  void grow(std::size_t words);
  void push_misfit(PolyView f);
  void widen(std::size_t width);
  void make_ragged();

  std::unique_ptr<Word[]> data_;
  std::vector<std::size_t> starts_;  // size_ + 1 offsets, once the list is ragged
  std::size_t size_ = 0, used_ = 0, capacity_ = 0, width_ = 0;
};

}  // namespace polybatch
