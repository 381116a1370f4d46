#include "host/core/poly_list.hpp"

#include <cstring>
#include <tuple>

namespace polybatch {

Word* PolyList::push_rows(std::size_t count, std::size_t width) {
  if (count == 0) return data_ + used_;
  if (size_ == 0) width_ = width;
  if (width_ != width) {
    make_ragged();
    for (std::size_t i = 1; i <= count; ++i) starts_.push_back(used_ + i * width);
  }
  size_ += count;
  return extend(count * width);
}

void PolyList::append(const PolyList& other) {
  if (other.width_ != 0) {
    std::copy_n(other.data(), other.used_, push_rows(other.size_, other.width_));
  } else {
    for (std::size_t i = 0; i < other.size_; ++i) push(other[i]);
  }
}

void PolyList::borrow(Word* rows, std::size_t count, std::size_t width) {
  if (count == 0) return;
  data_ = rows;
  size_ = count;
  width_ = width;
  used_ = count * width;
  capacity_ = 0;
}

void PolyList::adopt(std::shared_ptr<Word[]> memory, std::size_t words) {
  owned_ = std::move(memory);
  data_ = owned_.get();
  capacity_ = owned_words_ = words;
}

void PolyList::swap(PolyList& other) noexcept {
  const auto members = [](PolyList& list) {
    return std::tie(list.owned_, list.data_, list.narrow_, list.starts_, list.size_, list.used_,
                    list.capacity_, list.width_, list.owned_words_, list.narrow_words_);
  };
  auto own = members(*this), others = members(other);
  own.swap(others);
}

void PolyList::truncate(std::size_t count) {
  if (count >= size_) return;
  size_ = count;
  used_ = width_ != 0 ? count * width_ : starts_[count];
  narrow_ = nullptr;
  if (count == 0) width_ = 0, data_ = owned_.get(), capacity_ = owned_words_;
  starts_.resize(width_ == 0 && count > 0 ? count + 1 : 0);
}

void PolyList::grow(std::size_t words) {
  const std::size_t capacity = std::max(words, capacity_ + capacity_ / 2 + 16);
  auto larger = std::make_unique_for_overwrite<Word[]>(capacity);
  std::copy_n(data_, used_, larger.get());
  adopt(std::move(larger), capacity);
}

void PolyList::push_misfit(PolyView f) {
  if (size_ == 0) {
    width_ = std::max<std::size_t>(f.size(), 1);
    return push(f);
  }
  if (size_ < kFirstRecord && width_ != 0 && f.size() > width_ && f.size() - width_ <= kMaxPadding) {
    widen(f.size());
    return push(f);
  }
  make_ragged();
  std::copy(f.begin(), f.end(), extend(f.size()));
  starts_.push_back(used_);
  ++size_;
}

void PolyList::widen(std::size_t width) {
  extend(size_ * (width - width_));
  for (std::size_t i = size_; i-- > 0;) {
    Word* const row = data_ + i * width;
    std::memmove(row, data_ + i * width_, width_ * sizeof(Word));
    std::fill(row + width_, row + width, 0);
  }
  width_ = width;
}

void PolyList::make_ragged() {
  if (width_ == 0) return;
  for (std::size_t i = 0; i <= size_; ++i) starts_.push_back(i * width_);
  width_ = 0;
}

}  // namespace polybatch
