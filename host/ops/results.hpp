// The typed results of a batch of records.
#pragma once
#include <optional>

#include "host/core/poly.hpp"
#include "host/core/records.hpp"
#include "host/io/rows.hpp"
#include "polybatch/operations.hpp"

namespace polybatch {

/// Those of one record. An integer among them is the words of its magnitude.
struct Operands : std::span<const PolyView> {
  bool negative = false;  // the integer's sign
};

/// Past the end of the parameters, the last repeats.
inline ValueKind kind_at(std::span<const Parameter> parameters, std::size_t k) {
  return parameters[std::min(k, parameters.size() - 1)].kind;
}

/// A record that has no result, such as a division by zero.
struct Rejection {
  std::size_t record = 0;
  std::string cause;
};

/// Each member that the operation's kinds of results name has one entry per record, rejected ones included.
struct Results {
  Records values;  // polynomials, and integers as their words
  /// The results, if those are verdicts. Otherwise empty, or whether each record has its values.
  std::vector<Verdict> verdicts;
  std::vector<Factorisation> factorisations;
  std::vector<std::vector<Root>> roots;
  std::vector<std::vector<Bound>> bounds;
  std::vector<std::vector<Component>> components;

  std::vector<Rejection> rejections;  // ascending by record
  std::vector<std::string> notes;     // for the user, such as why a verdict is unknown

  std::size_t size() const {
    return std::max({values.size(), verdicts.size(), factorisations.size(), roots.size(), bounds.size(),
                     components.size()});
  }
  Verdict verdict(std::size_t record) const { return verdicts.empty() ? Verdict::yes : verdicts[record]; }
  /// Null unless the record was rejected.
  const Rejection* rejection(std::size_t record) const;
  void clear();

  // Each appends the whole result of the next record.
  void append(PolyView f) { values.polys.push(f), values.close(1); }
  void append(const Poly& f) { append(PolyView(f)); }
  void append(std::span<const Poly> polys);
  void append(Word integer) { values.polys.push_word(integer), values.close(1); }
  /// A value that may be missing; `absent` says why.
  void append(const std::optional<Poly>& value, Verdict absent = Verdict::no);
  void append(Verdict value) { verdicts.push_back(value); }
  void append(bool value) { append(value ? Verdict::yes : Verdict::no); }
  void append(Factorisation product) { factorisations.push_back(std::move(product)); }
  void append(std::vector<Component> parts) { components.push_back(std::move(parts)); }
  /// Rejects the next record, for which the caller then appends any result.
  void reject(std::string cause) { rejections.push_back({size(), std::move(cause)}); }
};

/// Whether record i of `a` has the result of record j of `b`.
bool same_result(const Results& a, std::size_t i, const Results& b, std::size_t j);

/// The cells of one record, for a row that has been begun.
void write_result(std::span<const Parameter> fields, const Results& results, std::size_t record, Rows& rows);

// For messages.
std::string describe_result(Field field, std::span<const Parameter> fields, const Results& results,
                            std::size_t record);
std::string describe_operands(Field field, const Operation& operation, Operands operands);

}  // namespace polybatch
