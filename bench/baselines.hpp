// NTL and FLINT as a careful user would loop over them: on their own types, made before the clock starts,
// with results written into objects that are reused. None of this goes through polybatch's wrappers.
#pragma once
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/core/group_order.hpp"
#include "host/core/records.hpp"

namespace polybatch::bench {

/// The operations that have a baseline.
enum class Call { gcd, xgcd, invmod, resultant, mulmod, powmod, irreducible, order };

inline std::optional<Call> call_named(std::string_view name) {
  static const std::map<std::string_view, Call> calls = {{"gcd", Call::gcd},
                                                         {"xgcd", Call::xgcd},
                                                         {"invmod", Call::invmod},
                                                         {"resultant", Call::resultant},
                                                         {"mulmod", Call::mulmod},
                                                         {"powmod", Call::powmod},
                                                         {"irreducible", Call::irreducible},
                                                         {"order", Call::order}};
  return calls.contains(name) ? std::optional(calls.at(name)) : std::nullopt;
}

inline bool gives_number(Call call) {
  return call == Call::resultant || call == Call::irreducible || call == Call::order;
}

struct Baseline {
  /// Solves one record.
  std::function<void(std::size_t record)> solve;
  /// The last answer. A number or a verdict is given as its words, and for xgcd it is the last cofactor.
  std::function<Poly()> answer;
};

/// "ntl" and "flint", as far as they are contenders for this field. FLINT keeps a word per coefficient,
/// so over GF(2) it is several times behind.
std::vector<std::string> libraries_for(Field field);

/// `group` is needed for Call::order alone.
Baseline ntl_baseline(Call call, Field field, const Records& records, std::size_t count,
                      const GroupOrder& group);
Baseline flint_baseline(Call call, Field field, const Records& records, std::size_t count,
                        const GroupOrder& group);

/// The primitive ones among candidates of one degree, by NTL. It tests only those that a careful scan would:
/// with a constant term and, over GF(2), an odd number of terms.
std::vector<Poly> ntl_scan(Field field, const std::vector<Poly>& candidates, const GroupOrder& group);

inline Poly words_of(const mpz_class& n) {
  Poly words(mpz_size(n.get_mpz_t()));
  mpz_export(words.data(), nullptr, -1, sizeof(Word), 0, 0, n.get_mpz_t());
  return words;
}

/// The order of x, given a test of whether x^e = 1, or 0 if it hangs on the unfactored part.
template <class IsOne>
mpz_class order_by(const GroupOrder& group, IsOne is_one) {
  mpz_class e = group.value / group.unfactored;
  if (!group.complete() && !is_one(e)) return 0;
  for (const mpz_class& q : group.primes)
    while (e % q == 0 && is_one(mpz_class(e / q))) e /= q;
  return e;
}

}  // namespace polybatch::bench
