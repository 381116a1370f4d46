#include "host/notation/buffer.hpp"

#include <new>

namespace polybatch {

[[gnu::noinline]] void Buffer::grow(std::size_t bytes) {
  const std::size_t used = size(), wanted = used + used / 2 + bytes + 1;
  char* larger = static_cast<char*>(std::realloc(data_, wanted));
  if (larger == nullptr) throw std::bad_alloc();
  data_ = larger, end_ = larger + used, limit_ = larger + wanted;
}

}  // namespace polybatch
