// The order in which a sample visits a batch.
#pragma once
#include <cstdint>
#include <numeric>

namespace polybatch::reference {

/// Gives each index below `size` once. The stride is near the golden section of the size, so the first few
/// already lie all over the batch, and it is odd, so they fall in different lanes of a vector.
class Scatter {
 public:
  Scatter(std::uint64_t size, std::uint64_t start)
      : size_(size),
        left_(size),
        at_(size == 0 ? 0 : start % size),
        stride_(static_cast<std::uint64_t>(0.618 * static_cast<double>(size)) | 1) {
    while (size > 1 && std::gcd(stride_, size) != 1) stride_ += 2;
  }

  bool done() const { return left_ == 0; }
  std::uint64_t next() {
    --left_;
    return at_ = (at_ + stride_) % size_;
  }

 private:
  std::uint64_t size_, left_, at_, stride_;
};

}  // namespace polybatch::reference
