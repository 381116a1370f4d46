// The batch gcd of a data set: which polynomials have a factor in common with another.
#pragma once
#include <atomic>
#include <deque>
#include <functional>

#include "host/ops/evaluator.hpp"

namespace polybatch {

enum class SharedMethod { fastest, tree, all_pairs, factoring };

class SharedFactors {
 public:
  /// `poll` is called every so often, from any thread, and may throw to end the work.
  SharedFactors(
      Field field, Verify verify, Devices& devices, unsigned threads, std::function<void()> poll = [] {});

  /// For each f, the monic gcd of f and the product of all the others. A wrong part is a Mismatch.
  /// For a lone zero among them that is the product itself, or 0 if it would pass the degree limit.
  PolyList parts(const PolyList& polys, SharedMethod method = SharedMethod::fastest);

  /// Given their parts, shows `visit` every i < j whose gcd is not 1, in ascending order, one call at a time.
  void pairs(const PolyList& polys, const PolyList& parts,
             const std::function<void(std::size_t i, std::size_t j, PolyView gcd)>& visit);

  /// How many results have been checked on the reference path.
  std::uint64_t verified() const;

 private:
  std::vector<Poly> by_tree(const PolyList& polys);
  std::vector<Poly> by_all_pairs(const PolyList& polys);
  std::vector<Poly> by_factoring(const PolyList& polys) const;
  std::vector<Poly> with_zeros(const PolyList& polys);
  void run_gcds(unsigned worker, const Records& pairs, Results& results);
  void check(const PolyList& polys, const PolyList& parts, std::size_t i);
  void check_sample(const PolyList& polys, const PolyList& parts, std::int64_t n);

  Field field_;
  Verify verify_;
  Devices& devices_;
  unsigned threads_;
  std::function<void()> poll_;
  GroupOrders groups_;                   // an evaluator wants them, though a gcd never asks
  std::deque<Evaluator> gcds_;           // one for each thread
  std::atomic<double> gcd_seconds_ = 0;  // which those have credited to the budget
  std::uint64_t checked_ = 0;
};

/// The record that has no result, if there is one, and the cause.
std::optional<std::size_t> lone_zero_past_limit(const PolyList& polys, const PolyList& parts);
inline constexpr const char* kZeroPastLimit =
    "the result for 0 is the product of the other records, which would pass the limit of degree 2^20; remove "
    "this record";

}  // namespace polybatch
