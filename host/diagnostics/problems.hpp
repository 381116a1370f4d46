// Seeded batches for each kernel, which an engine solves at once and a plain solver one at a time.
#pragma once
#include <span>
#include <string_view>

#include "host/engine/engine.hpp"
#include "host/search/shuffle.hpp"

namespace polybatch::diagnostics {

enum class Kind {
  gcd,
  xgcd,
  resultant,
  invmod,
  mul,
  mulmod,
  powmod,
  irreducible,
  factor,
  primitive,
  order,
  search,
  unordered
};
inline constexpr std::string_view kKindNames[] = {"gcd",    "xgcd",   "resultant",   "invmod", "mul",
                                                  "mulmod", "powmod", "irreducible", "factor", "primitive",
                                                  "order",  "search", "unordered"};
inline std::string name_of(Kind kind) { return std::string(kKindNames[static_cast<int>(kind)]); }

/// These have kernels only on the CPU, and only over GF(2).
inline bool packed_only(Kind kind) { return kind == Kind::mul || kind == Kind::factor; }

struct Workload {
  Kind kind = Kind::gcd;
  Field field;
  std::int64_t degree = 0;  // at least 2

  bool lists() const { return kind >= Kind::search; }
  bool needs_factors() const { return kind >= Kind::primitive; }
  /// False for `unordered` outside the generator's range, and for the packed kernels over Z_p.
  bool exists() const;
  /// "gcd, p = 2, degree 63".
  std::string name() const;
};

enum class Solver { reference, libraries };
/// A record's results. Verdicts and numbers stand as their words.
using Answer = std::vector<Poly>;

/// A record of a search is a candidate; one of `unordered` is a block when posed and a result when solved.
class Problems {
 public:
  /// Throws InputError if the workload needs factors that are not known.
  Problems(const Workload& workload, GroupOrders& groups);

  /// Uniformly random records, of which any smaller batch is the start. A search may have fewer.
  void pose(std::size_t count);
  /// `distinct` records with planted structure, repeated in turn to make `count`.
  void pose_awkward(std::size_t count, std::size_t distinct);
  std::size_t posed() const { return count_; }

  void solve(Engine& engine);
  /// How many records the last solve() answered.
  std::size_t records() const { return workload_.kind == Kind::unordered ? polys_.size() : count_; }
  /// What rates count: the records, or the polynomials that a search found.
  std::size_t items() const { return workload_.lists() ? polys_.size() : count_; }
  const PolyList& found() const { return polys_; }

  Answer expected(std::size_t record, Solver solver) const;
  /// Throws a VerificationError with the input and both answers unless solve() gave this.
  void check(std::size_t record, const Answer& expected) const;

 private:
  std::size_t operands() const;
  Poly random_poly(std::int64_t n);
  Poly random_irreducible();
  void push_record(bool awkward, std::size_t index);
  std::vector<Poly> input(std::size_t record) const;
  Answer answer(std::size_t record) const;

  Workload workload_;
  GroupOrders& groups_;
  const GroupOrder* group_;
  search::SplitMix random_{0};
  std::size_t count_ = 0;
  PolyList inputs_;
  mpz_class first_;            // the rank at which a search begins
  std::vector<Word> windows_;  // the blocks at which the generator does

  PolyList polys_, window_;
  std::vector<Verdict> verdicts_;
  std::vector<Word> numbers_;
  std::vector<Factorisation> factorisations_;
  std::vector<std::optional<mpz_class>> orders_;
};

}  // namespace polybatch::diagnostics
