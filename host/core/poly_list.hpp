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
  PolyList() = default;
  PolyList(PolyList&& other) noexcept { swap(other); }
  PolyList& operator=(PolyList&& other) noexcept { return swap(other), *this; }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  /// The words in use, padding included.
  std::size_t words() const { return used_; }
  /// Words per row while the list is a matrix (rows may end in zeros), otherwise 0.
  std::size_t width() const { return width_; }
  const Word* data() const { return data_; }
  /// The words that it has memory for.
  std::size_t capacity() const { return owned_words_; }
  /// The same matrix with 32 bits for each word, if it came from there and has not changed; otherwise null.
  const std::uint32_t* narrow() const { return narrow_words_ == used_ ? narrow_ : nullptr; }

  /// Valid until the list next changes.
  PolyView operator[](std::size_t i) const {
    if (width_ != 0) return trimmed({data_ + i * width_, width_});
    return trimmed({data_ + starts_[i], starts_[i + 1] - starts_[i]});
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
  /// Makes an empty list a view of a matrix, which must last until the list is cleared.
  void borrow(Word* rows, std::size_t count, std::size_t width);
  /// Sets narrow(), which must last likewise.
  void came_from(const std::uint32_t* rows) { narrow_ = rows, narrow_words_ = used_; }
  /// Gives an empty list other memory, which it uses until it outgrows it.
  void adopt(std::shared_ptr<Word[]> memory, std::size_t words);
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
    return data_ + (used_ - words);
  }
  void swap(PolyList& other) noexcept;
  void grow(std::size_t words);
  void push_misfit(PolyView f);
  void widen(std::size_t width);
  void make_ragged();

  std::shared_ptr<Word[]> owned_;
  Word* data_ = nullptr;  // borrowed rows have no capacity, so that they are copied before they grow
  const std::uint32_t* narrow_ = nullptr;
  std::vector<std::size_t> starts_;  // size_ + 1 offsets, once the list is ragged
  std::size_t size_ = 0, used_ = 0, capacity_ = 0, width_ = 0, owned_words_ = 0, narrow_words_ = 0;
};

}  // namespace polybatch
