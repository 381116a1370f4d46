// The primes of p^n - 1: from the built-in table, from the user, or factored once per run.
#pragma once
#include <memory>
#include <string>

#include "host/core/field.hpp"
#include "host/core/group_order.hpp"

namespace polybatch {

class GroupOrders {
 public:
  /// `known` are primes that may divide p^n - 1; a composite among them is an InputError.
  explicit GroupOrders(Field field, std::vector<mpz_class> known = {});
  ~GroupOrders();

  /// Thread-safe. The reference stays valid for the life of this object.
  const GroupOrder& of_degree(std::int64_t n);
  /// The same if it has been worked out, and otherwise null.
  const GroupOrder* if_known(std::int64_t n) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Tells the user which part of p^n - 1 could not be factored, and what to do about it.
std::string unfactored_note(Field field, std::int64_t n, const GroupOrder& group);

}  // namespace polybatch
