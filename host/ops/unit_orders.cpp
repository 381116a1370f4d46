// An order that divides e lacks the factor q^k of e exactly when g^(e / q^k) = 1. Each such question is one
// batch of powers for all the pairs of a degree.
#include "host/ops/unit_orders.hpp"

#include <map>

#include "host/libraries/arithmetic.hpp"
#include "host/notation/radix.hpp"

namespace polybatch::ops {
namespace {

// Past this many words of a modulus, the libraries' shortcuts and reports of progress matter more than
// batching.
constexpr std::size_t kMostBatchedWords = 128;

using Places = std::vector<std::size_t>;

/// Those of the chosen pairs for which g^exponent = 1.
Places with_unit_power(Engine& engine, const PolyList& pairs, const Places& chosen,
                       const mpz_class& exponent) {
  PolyList triples, powers;
  for (const std::size_t i : chosen)
    triples.push(pairs[2 * i]), triples.push(words_of(exponent)), triples.push(pairs[2 * i + 1]);
  engine.powmod(triples, powers);
  Places kept;
  for (std::size_t k = 0; k < chosen.size(); ++k)
    if (powers[k].size() == 1 && powers[k][0] == 1) kept.push_back(chosen[k]);
  return kept;
}

void orders_of_degree(Engine& engine, const PolyList& pairs, const Places& chosen, const GroupOrder& group,
                      std::vector<mpz_class>& orders) {
  const mpz_class factored = group.value / group.unfactored;
  const Places known = group.complete() ? chosen : with_unit_power(engine, pairs, chosen, factored);
  for (const std::size_t i : known) orders[i] = factored;
  for (const mpz_class& q : group.primes) {
    Places short_of_q = known;
    for (mpz_class exponent = factored; !short_of_q.empty() && exponent % q == 0;) {
      exponent /= q;
      short_of_q = with_unit_power(engine, pairs, short_of_q, exponent);
      for (const std::size_t i : short_of_q) orders[i] /= q;
    }
  }
}

}  // namespace

void unit_orders(Environment& env, const PolyList& pairs, PolyList& orders) {
  std::vector<mpz_class> values(pairs.size() / 2);
  std::map<std::int64_t, Places> by_degree;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const PolyView f = pairs[2 * i + 1];
    const std::int64_t n = degree(env.field, f);
    if (f.size() <= kMostBatchedWords) {
      by_degree[n].push_back(i);
    } else {
      values[i] = libraries::order(env.field, pairs[2 * i], f, env.groups.of_degree(n)).value_or(0);
    }
  }
  for (const auto& [n, chosen] : by_degree)
    orders_of_degree(env.engine, pairs, chosen, env.groups.of_degree(n), values);
  orders.clear();
  for (const mpz_class& value : values) orders.push(words_of(value));
}

}  // namespace polybatch::ops
