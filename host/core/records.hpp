// A batch of records, each a few polynomials: the operands of an operation, or its results.
#pragma once
#include <vector>

#include "host/core/poly_list.hpp"

namespace polybatch {

class Records {
 public:
  /// The polynomials of all records, in order. Push a record's own, then call close().
  PolyList polys;

  std::size_t size() const { return size_; }
  /// Polynomials per record while every record has the same non-zero number, otherwise 0.
  std::size_t arity() const { return arity_; }
  /// The index in `polys` of a record's first polynomial; start(size()) ends the last record.
  std::size_t start(std::size_t record) const { return starts_.empty() ? record * arity_ : starts_[record]; }
  std::size_t count(std::size_t record) const { return start(record + 1) - start(record); }
  PolyView at(std::size_t record, std::size_t k) const { return polys[start(record) + k]; }

  /// Makes the next `records` * `arity` polynomials into records of `arity` each.
  void close(std::size_t arity, std::size_t records = 1) {
    if (records == 0) return;
    if (size_ == 0) arity_ = arity;
    if (arity_ != arity || arity == 0) {
      if (starts_.empty())
        for (std::size_t i = 0; i <= size_; ++i) starts_.push_back(i * arity_);
      arity_ = 0;
      for (std::size_t i = 0; i < records; ++i) starts_.push_back(starts_.back() + arity);
    }
    size_ += records;
  }

  /// A record's integer operand holds its magnitude, and the few records where it is negative are listed.
  std::span<const std::size_t> negatives() const { return negatives_; }
  bool negative(std::size_t record) const { return std::ranges::binary_search(negatives_, record); }
  /// For the record that the next close() makes.
  void mark_negative() { negatives_.push_back(size_); }

  /// Drops what was pushed and marked since the last close().
  void abandon() {
    polys.truncate(start(size_));
    if (!negatives_.empty() && negatives_.back() == size_) negatives_.pop_back();
  }

  void clear() {
    polys.clear();
    starts_.clear(), negatives_.clear();
    size_ = arity_ = 0;
  }

 private:
  std::vector<std::size_t> starts_, negatives_;
  std::size_t size_ = 0, arity_ = 0;
};

}  // namespace polybatch
