// Rejects most candidates from their few terms alone, at a cost that does not grow with the degree.
#pragma once
#include <mutex>
#include <vector>

#include "host/core/group_order.hpp"
#include "host/search/candidates.hpp"

namespace polybatch::search {

/// One object serves all the threads of a search.
class Prefilter {
 public:
  Prefilter(Field field, std::int64_t max_degree) : field_(field), max_degree_(max_degree) {}

  /// Whether the candidate of degree n is certainly reducible or, given the `units` of Z_p, not primitive.
  bool rejects(std::int64_t n, const Candidate& candidate, const GroupOrder* units);

 private:
  using Lanes = std::uint16_t __attribute__((vector_size(16)));
  /// Row e holds x^e modulo every irreducible polynomial of one degree d. Rows repeat after 2^d - 1.
  struct Powers {
    std::uint32_t period = 0;
    std::size_t width = 0;
    std::vector<Lanes> rows;
  };

  void build_powers();
  bool has_small_factor(std::int64_t n, const Candidate& candidate);
  bool has_root(std::int64_t n, const Candidate& candidate) const;

  Field field_;
  std::int64_t max_degree_;
  std::once_flag built_;
  std::vector<Powers> powers_;  // from degree 2 up
};

/// Swan's theorem: whether x^n + x^k + 1 is a square or has an even number of factors over GF(2).
bool swan_rejects(std::int64_t n, std::int64_t k);

}  // namespace polybatch::search
