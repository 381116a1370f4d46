#include "host/notation/buffer.hpp"

#include <new>

namespace polybatch {

[[gnu::noinline]] void Buffer::grow(std::size_t bytes) {
  const std::size_t used = size(), wanted = used + used / 2 + bytes + 1;
  char* larger = static_cast<char*>(std::realloc(lent_ ? nullptr : data_, wanted));
  if (larger == nullptr) throw std::bad_alloc();
  if (lent_) std::copy_n(data_, used, larger), lent_.reset();
  data_ = larger, end_ = larger + used, limit_ = larger + wanted;
}

void Buffer::adopt(std::shared_ptr<char[]> memory, std::size_t bytes) {
  *this = Buffer();
  lent_ = std::move(memory);
  data_ = end_ = lent_.get();
  limit_ = data_ + bytes;
}

}  // namespace polybatch
