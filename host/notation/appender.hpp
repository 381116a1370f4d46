// Writes to the end of a string through a raw pointer, so that digits can be stored many at a time.
#pragma once
#include <algorithm>
#include <string>
#include <string_view>

namespace polybatch {

/// The string has its proper length again once the appender is gone.
class Appender {
 public:
  explicit Appender(std::string& text) : text_(text), at_(text.data() + text.size()), end_(at_) {}
  Appender(const Appender&) = delete;
  ~Appender() { text_.erase(size()); }

  /// Where up to `bytes` may be written; pass the end of what is to be kept to advance().
  char* room(std::size_t bytes) {
    if (static_cast<std::size_t>(end_ - at_) < bytes) grow(bytes);
    return at_;
  }
  void advance(char* to) { at_ = to; }

  void put(char c) { *room(1) = c, ++at_; }
  void put(std::string_view text) { at_ = std::copy(text.begin(), text.end(), room(text.size())); }

  std::size_t size() const { return static_cast<std::size_t>(at_ - text_.data()); }
  std::string_view since(std::size_t start) const { return {text_.data() + start, size() - start}; }
  void truncate(std::size_t size) { at_ = text_.data() + size; }

 private:
  // A string zeroes what it grows by, so it grows by steps that stay in the first-level cache.
  [[gnu::noinline]] void grow(std::size_t bytes) {
    const std::size_t used = size();
    step_ = std::min<std::size_t>(2 * step_, 8192);
    text_.resize(used + bytes + step_);
    at_ = text_.data() + used;
    end_ = text_.data() + text_.size();
  }

  std::string& text_;
  char* at_;
  char* end_;
  std::size_t step_ = 16;
};

}  // namespace polybatch
