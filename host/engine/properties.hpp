// Irreducibility, primitivity and order for lists of polynomials of any degrees, and for dense windows.
#pragma once
#include <optional>

#include "host/core/poly_list.hpp"
#include "host/engine/crossover.hpp"
#include "host/engine/dispatcher.hpp"
#include "host/engine/groups.hpp"
#include "host/engine/long_irreducibility.hpp"
#include "host/engine/trial_plan.hpp"
#include "host/factors/group_orders.hpp"

namespace polybatch {

/// Engine states the contract of each public function.
class Properties {
 public:
  Properties(Field field, Dispatcher& dispatcher);

  void irreducible(const PolyList& polys, std::vector<Verdict>& verdicts);
  void primitive(const PolyList& polys, GroupOrders& groups, std::vector<Verdict>& verdicts);
  void order(const PolyList& polys, GroupOrders& groups, PolyList& orders);
  /// Appends to `found`. Unless all are to be `listed`, only those of the range that it returns are.
  ItemRange scan(PolyView first, Word count, const GroupOrder* group, bool listed, Findings& found);

 private:
  using Indices = std::vector<std::size_t>;

  /// If not, the caller uses the libraries, and this notes that route.
  bool suits_kernels(CostClass cost_class, std::int64_t n, std::size_t count);
  bool suits_long_test(std::int64_t n, bool sparse, std::size_t count) const;
  /// Decides those of the chosen polynomials that suit it, and returns the others.
  const Indices& after_long_tests(const PolyList& polys, const Indices& chosen, int n,
                                  std::vector<Verdict>& verdicts);
  /// Decides the chosen polynomials, which are irreducible and of degree n.
  void generate_group(const PolyList& polys, const Indices& chosen, int n, const GroupOrder& group,
                      std::vector<Verdict>& verdicts);
  /// Whether each of the chosen polynomials, all of degree n, passes the plan's trials.
  const std::vector<kernels::u8>& sift(const PolyList& polys, const Indices& chosen, int n,
                                       const TrialPlan& plan);
  void irreducible_in_place(const PolyList& polys, int n, std::vector<Verdict>& verdicts);
  void irreducible_of_one_degree(const PolyList& polys, int n, std::vector<Verdict>& verdicts);
  Indices with_power_one(const PolyList& polys, const Indices& chosen, int n, const mpz_class& exponent);
  void order_on_kernels(const PolyList& polys, const Indices& chosen, int n, const GroupOrder& group);
  void scan_one_by_one(PolyView first, Word count, const GroupOrder* group, PolyList& found);

  Field field_;
  Dispatcher& dispatcher_;
  Crossover crossover_;
  LongIrreducibility long_test_;
  Groups by_degree_;
  Indices undecided_, not_long_;
  std::vector<Word*> order_of_;  // the words of each polynomial's order, while those are worked out
  std::vector<Word> rows_, orders_;
  std::vector<kernels::u8> passed_;
};

}  // namespace polybatch
