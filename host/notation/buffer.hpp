// Bytes that are written through a raw pointer, many at a time. Unlike a string, a buffer grows without being
// zeroed, and a large one without being copied.
#pragma once
#include <algorithm>
#include <cstdlib>
#include <memory>
#include <string_view>
#include <utility>

namespace polybatch {

class Buffer {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_), std::swap(end_, other.end_), std::swap(limit_, other.limit_);
    lent_.swap(other.lent_);
    return *this;
  }
  ~Buffer() {
    if (!lent_) std::free(data_);
  }

  char* data() const { return data_; }
  std::size_t size() const { return static_cast<std::size_t>(end_ - data_); }
  std::size_t capacity() const { return static_cast<std::size_t>(limit_ - data_); }
  std::string_view view() const { return {data_, size()}; }

  /// The end, never null, with space for this many more bytes.
  char* room(std::size_t bytes) {
    if (static_cast<std::size_t>(limit_ - end_) <= bytes) grow(bytes);
    return end_;
  }
  // Both within what room() has provided.
  void advance(char* end) { end_ = end; }
  void resize(std::size_t size) { end_ = data_ + size; }

  void put(char c) { *room(1) = c, ++end_; }
  void put(std::string_view text) { end_ = std::copy(text.begin(), text.end(), room(text.size())); }
  /// Keeps the memory.
  void clear() { end_ = data_; }
  /// Empties it, and gives it other memory, which it uses until it outgrows it.
  void adopt(std::shared_ptr<char[]> memory, std::size_t bytes);

 private:
  void grow(std::size_t bytes);

  char *data_ = nullptr, *end_ = nullptr, *limit_ = nullptr;
  std::shared_ptr<char[]> lent_;  // if set, it holds the data
};

}  // namespace polybatch
