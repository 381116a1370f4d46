#include "host/io/chunk.hpp"

#include "host/notation/digits.hpp"

namespace polybatch {

void Buffer::grow(std::size_t capacity) {
  char* larger = static_cast<char*>(std::realloc(data_.get(), capacity));
  if (larger == nullptr) throw std::bad_alloc();
  std::ignore = data_.release();
  data_.reset(larger);
  capacity_ = capacity;
}

void pad_chunk(Chunk& chunk) { std::memset(chunk.bytes.room(digits::kPadding), '\n', digits::kPadding); }

}  // namespace polybatch
