// Batches of one operation. The engine groups records by size and sends each group to the CPU kernels,
// a GPU, or NTL and FLINT. Results are the same on every route. An engine serves one thread.
#pragma once
#include <memory>
#include <optional>
#include <vector>

#include "host/core/poly.hpp"
#include "host/core/poly_list.hpp"
#include "host/engine/devices.hpp"
#include "host/engine/route.hpp"
#include "host/factors/group_orders.hpp"
#include "polybatch/operations.hpp"

namespace polybatch {

struct SearchCount {
  Word found;
  Word offset, length;  // the part of the search whose results are the sample; it may be empty
};

/// Each call replaces the contents of its output. Operands lie record by record: f0, g0, f1, g1, ...
/// Callers handle DeviceKind::reference themselves; here it means the CPU.
class Engine {
 public:
  Engine(Field field, Devices& devices);
  ~Engine();

  void gcd(const PolyList& pairs, PolyList& gcds);
  /// Three results a record: d, u, v.
  void xgcd(const PolyList& pairs, PolyList& results);
  void resultant(const PolyList& pairs, std::vector<Word>& resultants);

  // No modulus may be zero.
  /// Records f, g, m.
  void mulmod(const PolyList& triples, PolyList& residues);
  /// Records f, e, m, where e holds the words of a non-negative integer.
  void powmod(const PolyList& triples, PolyList& residues);
  /// Records f, m. Where there is no inverse, `exists` says no and the result is 0.
  void invmod(const PolyList& pairs, PolyList& inverses, std::vector<Verdict>& exists);

  void irreducible(const PolyList& polys, std::vector<Verdict>& verdicts);
  /// Asks `groups` only about degrees at which some polynomial is irreducible.
  void primitive(const PolyList& polys, GroupOrders& groups, std::vector<Verdict>& verdicts);
  /// The order of x modulo irreducible polynomials with f(0) != 0; 0 where it is unknown. Each
  /// is the words of an integer.
  void order(const PolyList& polys, GroupOrders& groups, PolyList& orders);
  /// The shortest recurrences of sequences, as host/core/sequence.hpp keeps them.
  void lfsr(const PolyList& sequences, PolyList& recurrences);

  Poly mul(PolyView f, PolyView g) const;
  /// The irreducible factors of one polynomial, ascending by value.
  Factorisation factor(PolyView f);
  /// Appends those of f != 0 in any order, and returns the largest multiplicity, or 1 if there is none.
  std::int64_t distinct_factors(PolyView f, PolyList& factors);

  /// Of the `count` polynomials from `first` on by value, all monic and of one degree, lists in ascending
  /// order those that are irreducible or, given their complete `group`, primitive.
  void scan(PolyView first, Word count, const GroupOrder* group, PolyList& found);

  /// Lists the primitive, or else irreducible, polynomials that belong to `count` blocks from `first`, each
  /// as one word: its value at x = p. The blocks below unordered_blocks() hold each one once, in an order
  /// that no device or split changes.
  void unordered(int degree, Word first, Word count, const GroupOrder& group, PolyList& values,
                 bool primitive = true);

  /// The same two searches, which count their results where they arise, and list only a sample.
  SearchCount count_scan(PolyView first, Word count, const GroupOrder* group, PolyList& sample);
  SearchCount count_unordered(int degree, Word first, Word count, const GroupOrder& group, PolyList& sample,
                              bool primitive = true);

  /// The routes that have computed anything since the last call.
  unsigned take_routes();

  /// What the GPUs of its devices have spent so far; zero without one.
  kernels::DeviceTimes device_times() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The `count` at which scan() runs at full speed on a CPU: a power of p, best used at multiples of itself.
Word scan_size(Field field, std::int64_t degree);

/// How many blocks unordered() has, or 0 if it does not cover this search.
/// A block holds at most 512 results, and many hold none.
Word unordered_blocks(int degree, Field field = {}, bool primitive = true);
/// The first block from this one on that may hold a result.
Word next_live_block(int degree, Field field, bool primitive, Word block);

}  // namespace polybatch
