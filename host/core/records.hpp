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

  /// Drops the polynomials that were pushed since the last close().
  void abandon() { polys.truncate(start(size_)); }

  void clear() {
    polys.clear();
    starts_.clear();
    size_ = arity_ = 0;
  }

 private:
  std::vector<std::size_t> starts_;
  std::size_t size_ = 0, arity_ = 0;
};

}  // namespace polybatch
