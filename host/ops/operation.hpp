// The table of batch operations, and what they return.
#pragma once
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/core/factorisation.hpp"
#include "host/core/records.hpp"

namespace polybatch {

enum class ResultKind { polys, verdict, text, factorisation };

/// A record that has no result, such as a division by zero.
struct Rejection {
  std::size_t record = 0;
  std::string cause;
};

/// The member for the operation's ResultKind has one entry per record, rejected ones included.
struct Results {
  Records polys;  // a record without polynomials stands for `none`
  std::vector<Verdict> verdicts;
  std::vector<std::string> texts;
  std::vector<Factorisation> factorisations;

  std::vector<Rejection> rejections;  // ascending by record
  std::vector<std::string> notes;     // for standard error, such as why a verdict is unknown

  void clear();
};

struct Workspace;
using Operands = std::span<const PolyView>;

/// How an operation is computed and checked.
struct Method {
  /// Fills empty results from the kernels or the libraries.
  void (*batch)(Workspace&, const Records&, Results&) = nullptr;
  /// Appends the result of one record from the reference path.
  void (*reference)(Workspace&, Operands, Results&) = nullptr;
  /// A generous estimate of the time that `reference` takes.
  double (*seconds)(Field, Operands) = nullptr;
};

struct Operation {
  std::string_view name;
  std::string_view summary;  // one line for --help
  std::string_view record;   // the operands, as in "f; g; m"
  std::string_view example;  // the arguments of a command that shows it at work
  std::size_t min_operands = 1;
  std::size_t max_operands = 1;  // SIZE_MAX: any number
  int integer_operand = -1;      // the operand that is an integer (its words, lowest first), if any
  ResultKind result = ResultKind::polys;
  std::vector<std::string_view> fields;  // the names of the results in CSV and JSON
  bool needs_factors = false;            // whether it takes --factors
  bool rational = false;                 // whether it works over Q
  bool divides = false;                  // whether a record whose last operand is 0 is rejected
  Method method;
};

std::span<const Operation> operations();
/// Throws InputError if there is none of this name.
const Operation& operation_named(std::string_view name);

}  // namespace polybatch
