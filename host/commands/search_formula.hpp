// `search --formula`, and the note that points a long count to it.
#pragma once
#include "host/commands/search_request.hpp"

namespace polybatch {

/// The first of these options that a formula cannot follow; empty if there is none.
std::string first_filter(const Arguments& arguments);

/// Writes how many polynomials each degree has, under the columns of --count.
void write_formulas(const SearchRequest& request, const Arguments& arguments, const Columns& columns,
                    GroupOrders& groups);

/// Watches the pace of a count, and tells once if a formula would save it more than a minute.
class FormulaAdvice {
 public:
  /// All the arguments must outlive it.
  FormulaAdvice(const SearchRequest& request, const Arguments& arguments, GroupOrders& groups);

  void observe(const Progress& progress);

 private:
  const search::Options& options_;
  const Arguments& arguments_;
  GroupOrders& groups_;
  bool due_;
  mpz_class total_;  // 0 until it is needed
};

}  // namespace polybatch
