// p^n - 1 is the product of the cyclotomic values Phi_d(p) over the divisors d of n, which are far smaller.
#include "host/factors/group_orders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>
#include <utility>

#include "host/core/poly.hpp"
#include "host/factors/primality.hpp"
#include "host/factors/splitting.hpp"
#include "host/factors/table.hpp"
#include "host/libraries/integers.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

/// How many numbers of the form k d + 1 are tried as divisors of Phi_d(p): a millisecond's worth, or a
/// twentieth of what testing the value will take. On long values they stand in for the curves, which cost too
/// much.
Word trial_divisors(const mpz_class& value) {
  const Word bits = mpz_sizeinbase(value.get_mpz_t(), 2);
  return std::max<Word>(bits <= kMaxTestedBits ? bits * bits / 256 : 0, 4096);
}

mpz_class power_minus_one(Word p, Word n) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), p, n);
  return power - 1;
}

/// Divides every power of q out of n, and says whether there was any.
bool divide_out(mpz_class& n, const mpz_class& q) {
  return mpz_remove(n.get_mpz_t(), n.get_mpz_t(), q.get_mpz_t()) > 0;
}

/// Adds to `primes` those of value = Phi_d(p) that are at hand, and returns what is left to search.
/// Sets `hopeless` if a composite is left that is not worth searching.
mpz_class take_easy_primes(Word p, Word d, mpz_class value, std::vector<mpz_class>& primes, bool& hopeless) {
  const std::optional<TableEntry> entry = table_entry(p, d);
  if (entry) {
    for (const mpz_class& q : entry->primes) divide_out(value, q);
    primes.insert(primes.end(), entry->primes.begin(), entry->primes.end());
    if (entry->rest_is_prime) primes.push_back(std::exchange(value, 1));
  } else if (!value.fits_ulong_p()) {
    // The primes of Phi_d(p) divide d or are 1 mod d.
    for (const Word q : libraries::prime_factors(d)) primes.emplace_back(q);
    for (const Word q : libraries::small_primes_of_power(p, d, trial_divisors(value))) primes.emplace_back(q);
  }
  bool shrank = false;
  for (const mpz_class& q : primes) shrank = divide_out(value, q) || shrank;
  // A composite in the table has withstood far more than a few seconds of searching.
  const bool withstood = entry && !shrank;
  hopeless |= withstood && value != 1;
  return withstood ? 1 : value;
}

GroupOrder factor_group_order(Word p, Word n, const std::vector<mpz_class>& known) {
  GroupOrder group{power_minus_one(p, n), {}, 1};
  std::vector<mpz_class> primes = known, open;
  std::map<Word, mpz_class> values;
  bool hopeless = false;
  for (Word d = 1; d <= n; ++d) {
    if (n % d != 0) continue;
    mpz_class value = power_minus_one(p, d);
    for (const auto& [smaller, divisor] : values)
      if (d % smaller == 0) mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), divisor.get_mpz_t());
    values[d] = value;
    open.push_back(take_easy_primes(p, d, value, primes, hopeless));
  }
  std::erase(open, 1);
  for (const mpz_class& q : find_primes(std::move(open), hopeless)) primes.push_back(q);

  std::ranges::sort(primes);
  group.unfactored = group.value;
  for (const mpz_class& q : primes)
    if (divide_out(group.unfactored, q)) group.primes.push_back(q);
  return group;
}

}  // namespace

struct GroupOrders::State {
  struct Entry {
    std::once_flag factored;
    GroupOrder group;
    std::atomic<bool> ready = false;
  };

  Field field;
  std::vector<mpz_class> known;
  std::mutex mutex;  // guards the map but not its entries, so that degrees are factored side by side
  std::map<std::int64_t, Entry> entries;
};

GroupOrders::GroupOrders(Field field, std::vector<mpz_class> known) : state_(std::make_unique<State>()) {
  for (const mpz_class& q : known)
    if (!is_prime(q))
      throw InputError(q.get_str() + " is not prime: the known factors of p^n - 1 must be primes");
  state_->field = field;
  state_->known = std::move(known);
}

GroupOrders::~GroupOrders() = default;

const GroupOrder& GroupOrders::of_degree(std::int64_t n) {
  if (n < 1 || n > kMaxDegree)
    throw InputError("the degree " + std::to_string(n) + " is not between 1 and 2^20");
  std::unique_lock lock(state_->mutex);
  State::Entry& entry = state_->entries[n];
  lock.unlock();
  std::call_once(entry.factored, [&] {
    entry.group = factor_group_order(state_->field.p(), n, state_->known);
    entry.ready = true;
  });
  return entry.group;
}

const GroupOrder* GroupOrders::if_known(std::int64_t n) const {
  const std::lock_guard lock(state_->mutex);
  const auto entry = state_->entries.find(n);
  return entry != state_->entries.end() && entry->second.ready ? &entry->second.group : nullptr;
}

std::string unfactored_note(Field field, std::int64_t n, const GroupOrder& group) {
  std::string digits = group.unfactored.get_str();
  const std::size_t length = digits.size();
  if (length > 400) digits.replace(20, length - 40, "...");
  return fmt::format(
      "{}^{} - 1 has a part of {} digits that could not be factored, so the answers that hang on it are "
      "unknown; give its primes with --factors. The part is {}",
      field.p(), n, length, digits);
}

}  // namespace polybatch
