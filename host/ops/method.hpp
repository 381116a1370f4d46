// The private half of a row of the table of operations: how it is computed, checked and measured.
#pragma once
#include <variant>

#include "host/core/random.hpp"
#include "host/engine/engine.hpp"
#include "host/ops/results.hpp"

namespace polybatch {

/// What an answer depends on, beside the operands.
struct Domain {
  Field field;
  GroupOrders& groups;
  Options options = {};
};

/// What one thread computes batches with.
struct Environment : Domain {
  Environment(const Domain& domain, Devices& devices) : Domain(domain), engine(field, devices) {}

  Engine engine;
  // Scratch space that keeps its memory from batch to batch.
  PolyList polys;
  std::vector<Verdict> verdicts;
  std::vector<Word> words;
};

/// Fills empty results.
using BatchFunction = void(Environment&, const Records&, Results&);
/// Appends the result of one record.
using RecordFunction = void(const Domain&, Operands, Results&);

/// Over Q, lowest degree first. A number is a constant.
using RationalPoly = std::vector<mpq_class>;
struct RationalProduct {
  mpq_class unit;
  std::map<std::int64_t, RationalPoly> factors;  // by multiplicity
};
using RationalResults = std::vector<std::variant<RationalPoly, RationalProduct>>;

/// One random record, as it is being drawn.
struct Draw {
  Field field;
  std::int64_t degree;  // at least 2
  Random& random;
  /// If set, the record has structure that takes rare paths. Consecutive numbers give different ones.
  std::optional<std::size_t> planted;

  Poly poly(std::int64_t n) const { return random.poly(field, n); }
};

/// A row of the benchmarks.
struct Benchmark {
  Word p;
  std::int64_t degree;
  std::size_t records;  // of a batch on one CPU thread
  bool usual = true;    // whether `polybatch bench` has it too, or only `scripts/bench`
};

inline constexpr Word kP31 = (Word{1} << 31) - 1, kP32 = (Word{1} << 32) - 5, kP61 = (Word{1} << 61) - 1;

/// What `selftest` and the benchmarks do with an operation.
struct Coverage {
  /// Pushes the operands of a record.
  void (*draw)(const Draw&, PolyList&) = nullptr;
  /// The highest degrees worth a self-test, over GF(2) and Z_p: past them, no other kernel takes over.
  std::int64_t binary_reach = 13, odd_reach = 4;
  bool gpu = false;   // whether it has kernels there
  bool rare = false;  // whether records take long to draw, so that a batch repeats a few
  std::vector<Benchmark> benchmarks = {};
};

struct Method {
  /// On the engine. Without it, `library` takes each record in turn.
  BatchFunction* batch = nullptr;
  /// The twin on NTL or FLINT.
  RecordFunction* library = nullptr;
  RecordFunction* reference = nullptr;
  /// An estimate of the time that `reference` takes.
  double (*seconds)(Field, Operands) = nullptr;
  /// For results that are far quicker to check than to find: verification calls this in place of `reference`,
  /// and `seconds` is then its time unless it is `thorough`. It returns what is wrong, or nothing.
  std::string (*check)(const Domain&, Operands, const Results&, std::size_t record, bool thorough) = nullptr;
  /// How many times sooner than `reference` the twin finishes. Without it, as for Euclid's algorithm.
  double (*library_gain)(Field, Operands) = nullptr;
  /// Optional: a check of one record's values in linear time, for a sample that can afford no other.
  bool (*identity)(Field, Operands, const Records& values, std::size_t record) = nullptr;
  /// Only for an operation that works over Q.
  RationalResults (*rational)(const std::vector<RationalPoly>&) = nullptr;

  /// The words that hold any result, given those of each operand. Without it, the most of a polynomial.
  /// A sequence or a matrix counts as a polynomial whose degree is its length.
  std::size_t (*width)(std::span<const std::size_t>) = nullptr;
  /// For an operation whose options change its results, or can be wrong. Throws InputError.
  std::vector<Parameter> (*results)(Field, const Options&) = nullptr;
  /// Whether the results are the operands themselves under these options, so that they need no copy.
  bool (*echoes)(const Options&) = nullptr;
  bool needs_factors = false;  // whether it takes --factors
  bool divides = false;        // whether a record whose last operand is 0 is rejected
  bool data_set = false;       // whether a result depends on all the records, so that host/shared computes it
  bool short_integers = false;  // whether the integers among its results fit one word
  Coverage coverage = {};
};

/// The results of a record of so many operands. Throws InputError for bad options.
std::vector<Parameter> results_of(const Operation& operation, Field field, const Options& options,
                                  std::size_t operands = 0);

/// Replaces `operands` with those of one record.
inline Operands gather(const Records& records, std::size_t record, std::vector<PolyView>& operands) {
  operands.resize(records.count(record));
  for (std::size_t k = 0; k < operands.size(); ++k) operands[k] = records.at(record, k);
  return {operands, records.negative(record)};
}

inline void run_each(RecordFunction* function, const Domain& domain, const Records& records,
                     Results& results) {
  std::vector<PolyView> operands;
  for (std::size_t i = 0; i < records.size(); ++i) function(domain, gather(records, i, operands), results);
}

/// Fills empty results in the fastest way. No record may divide by 0.
inline void run_batch(const Method& method, Environment& environment, const Records& records,
                      Results& results) {
  if (method.batch != nullptr) return method.batch(environment, records, results);
  run_each(method.library, environment, records, results);
}

}  // namespace polybatch
