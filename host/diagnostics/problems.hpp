// Seeded batches for each operation and search, which an engine solves at once, and the reference path or a
// library one record at a time.
#pragma once
#include "host/libraries/baseline.hpp"
#include "host/ops/method.hpp"

namespace polybatch::diagnostics {

/// What can be tested and timed: a row of the table that says how to draw its input, or a search.
struct Subject {
  enum class Mode { batch, ascending, unordered };

  std::string name;
  Mode mode;
  const Operation* operation;  // for a search, the test that its results pass
  Coverage coverage;

  bool searches() const { return mode != Mode::batch; }
};

const std::vector<Subject>& subjects();
/// Throws an InputError that names the nearest.
const Subject& subject_named(std::string_view name);

struct Case {
  const Subject* subject = nullptr;
  Field field;
  std::int64_t degree = 0;  // at least 2

  /// False for `unordered` outside the generator's range.
  bool exists() const;
  /// "gcd, p = 2, degree 63".
  std::string name() const;
};

/// A record of an ascending search is a candidate. One of an unordered search is a block when it is posed,
/// and a result when it is solved.
class Problems {
 public:
  /// Throws InputError for a search that needs factors that are not known.
  Problems(const Case& what, GroupOrders& groups, Word seed = 0);

  /// Uniformly random records, of which any smaller batch is the start. A search may have fewer.
  void pose(std::size_t count) { pose(count, case_.subject->coverage.rare ? kDistinctRare : count, false); }
  /// `distinct` records with planted structure, repeated in turn to make `count`.
  void pose_planted(std::size_t count, std::size_t distinct) { pose(count, distinct, true); }
  std::size_t posed() const { return count_; }

  /// Returns what rates count: the records, or the polynomials that a search found.
  std::size_t solve(Environment& environment);
  /// How many records the last solve() answered.
  std::size_t records() const {
    return case_.subject->mode == Subject::Mode::unordered ? found_.size() : count_;
  }
  const Records& inputs() const { return inputs_; }
  const Results& results() const { return results_; }
  const PolyList& found() const { return found_; }

  /// Valid until the next call.
  Operands operands(std::size_t record);
  /// Appends the result of one record from the reference path or the library twin.
  void expect(std::size_t record, RecordFunction* Method::* solver, Results& expected);
  /// Throws a VerificationError with the input and both answers unless solve() gave result `index` of these.
  void check(std::size_t record, const Results& expected, std::size_t index = 0);
  /// NTL and FLINT with the first records in their own types, or nothing if the operation has no baseline.
  std::vector<std::shared_ptr<libraries::Baseline>> baselines(std::size_t count);

 private:
  static constexpr std::size_t kDistinctRare = 31;

  void pose(std::size_t count, std::size_t distinct, bool planted);

  Case case_;
  Domain domain_;
  const GroupOrder* group_;  // of a search
  Word seed_;
  std::size_t count_ = 0;
  Records inputs_;
  mpz_class first_;            // the rank at which an ascending search begins
  std::vector<Word> windows_;  // the blocks at which the generator does

  Results results_;
  PolyList found_, window_;
  Poly candidate_;
  std::vector<PolyView> operands_;
};

}  // namespace polybatch::diagnostics
