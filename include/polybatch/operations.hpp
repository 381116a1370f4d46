// The table of batch operations, and the types of their results. Later releases may add rows, kinds of
// values, and members at the end of the structs.
#pragma once
#include <memory>

#include "polybatch/options.hpp"
#include "polybatch/polys.hpp"

namespace polybatch {

enum class ValueKind : std::uint8_t {
  polynomial,
  integer,  ///< Of any size: a run of 64-bit words, lowest first.
  verdict,
  factorisation,
  roots,
  bound,       ///< One Bound.
  bounds,      ///< A list of them.
  witnesses,   ///< The `witness` of each of a list of them.
  sequence,    ///< Field elements, packed like the coefficients of a polynomial, the first lowest.
  matrix,      ///< Square: its n rows in turn, each packed like a polynomial of n coefficients.
  components,  ///< A list of Component.
};

/// An operand or a result.
struct Parameter {
  std::string name;
  ValueKind kind = ValueKind::polynomial;
  bool optional = false;  ///< For the first operand: a record may leave it out.
};

struct Method;

struct Operation {
  std::string_view name;
  std::string_view summary;
  std::string_view example;  ///< The arguments of a command that shows it at work.
  std::vector<Parameter> operands;
  bool variadic = false;  ///< Any number of operands like the last may follow.
  std::vector<Parameter> results;
  bool result_per_operand = false;   ///< Each further operand adds a result like the last.
  std::vector<Option> options = {};  ///< Those of its own.
  const Method* method = nullptr;    ///< Private to the library.

  std::size_t min_operands() const {
    return operands.size() - (!operands.empty() && operands[0].optional ? 1 : 0);
  }
  std::size_t max_operands() const { return variadic ? SIZE_MAX : operands.size(); }
  /// As in "f; g; ..." or "[g;] f".
  std::string record() const;
};

std::span<const Operation> operations();
/// Throws InputError if there is none.
const Operation& operation_named(std::string_view name);

struct Factor {
  std::vector<std::uint64_t> poly;  ///< Monic.
  std::int64_t multiplicity = 1;
  friend bool operator==(const Factor&, const Factor&) = default;
};

/// The unit times the product of the factors. The zero polynomial has unit 0 and no factors.
struct Factorisation {
  std::uint64_t unit = 1;
  std::vector<Factor> factors;

  /// Puts the factors in ascending order of their values at x = p.
  void sort_by_value();
  friend bool operator==(const Factorisation&, const Factorisation&) = default;
};

struct Root {
  std::uint64_t value = 0;
  std::int64_t multiplicity = 1;
  friend bool operator==(const Root&, const Root&) = default;
};

/// A Hamming distance, or the most data bits at which a CRC has one.
struct Bound {
  std::uint64_t value = 0;
  bool exact = true;  ///< Otherwise the effort ran out, and the true number is at least this.
  /// If it is exact: the descending exponents of an undetected error that shows that it is no greater.
  std::vector<std::uint64_t> witness = {};
  friend bool operator==(const Bound&, const Bound&) = default;
};

/// A power q^e in the minimal polynomial of a matrix A, and the vectors v with q(A)^e v = 0.
struct Component {
  Factor factor;
  /// In reduced echelon form. A vector has a word for each element, over GF(2) too.
  std::vector<std::vector<std::uint64_t>> basis;
  friend bool operator==(const Component&, const Component&) = default;
};

/// One operand of every record: a matrix like ConstPolys. A single row serves all the records.
struct Operand {
  std::span<const std::uint64_t> words;
  std::size_t width = 1;
  /// For integers, whose rows hold the magnitudes: not 0 where one is negative. It may be empty.
  std::span<const std::uint8_t> negative = {};
  /// The terms of each sequence, or the n of each matrix, or one such number for all. The rest of a row is
  /// then ignored. If it is empty, each fills its row.
  std::span<const std::uint64_t> lengths = {};
};

/// One result of every record, in the member that its kind names.
struct Column {
  std::string name;
  ValueKind kind = ValueKind::polynomial;
  /// Polynomials or integers. The width follows from those of the operands, not from their values.
  Polys values = {};
  /// Verdicts. For other kinds, empty if every record has a value, and otherwise `no` where the command
  /// prints `none`, `unknown` where it prints that, and `yes` elsewhere. A missing value is 0.
  std::vector<Answer> answers = {};
  std::vector<Factorisation> factorisations = {};
  std::vector<std::vector<Root>> roots = {};    ///< Each ascending.
  std::shared_ptr<void> memory = {};            ///< Owns `values`.
  std::vector<std::vector<Bound>> bounds = {};  ///< For the kinds `bound`, `bounds` and `witnesses`.
  std::vector<std::vector<Component>> components = {};
};

}  // namespace polybatch
