// What a search should give, by trying every polynomial on NTL or FLINT; and what it does give.
#pragma once
#include <algorithm>
#include <map>

#include "host/libraries/arithmetic.hpp"
#include "host/search/local_workers.hpp"
#include "host/search/numbers.hpp"
#include "host/search/search.hpp"

namespace polybatch::search {

using Polys = std::vector<Poly>;

inline Polys all_monic(Field field, std::int64_t n) {
  Polys all(power(field.p(), n).get_ui());
  for (Word value = 0; value < all.size(); ++value) {
    set_coefficient(field, all[value], n, 1);
    for (Word rest = value, k = 0; rest > 0; rest /= field.p())
      set_coefficient(field, all[value], k++, rest % field.p());
  }
  return all;
}

inline std::int64_t weight_of(Field field, PolyView f) {
  std::int64_t weight = 0;
  for (std::int64_t k = 0; k <= degree(field, f); ++k) weight += coefficient(field, f, k) != 0;
  return weight;
}

inline bool only_uses(Field field, PolyView f, const std::vector<std::int64_t>& exponents) {
  for (std::int64_t k = 1; k < degree(field, f); ++k)
    if (coefficient(field, f, k) != 0 && !std::ranges::binary_search(exponents, k)) return false;
  return true;
}

inline bool qualifies(Field field, PolyView f, bool irreducible, GroupOrders& groups) {
  if (!libraries::irreducible(field, f)) return false;
  return irreducible || (coefficient(field, f, 0) != 0 &&
                         libraries::generates(field, f, groups.of_degree(degree(field, f))) == Verdict::yes);
}

class Oracle {
 public:
  /// Ascending; for the options other than `random` and the shard.
  Polys expect(const Options& options) {
    Polys all;
    for (const std::int64_t n : options.degrees) {
      const Polys some = of_degree(options, n);
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }

 private:
  Polys of_degree(const Options& options, std::int64_t n) {
    const Field field = options.field;
    const auto [known, fresh] = known_.try_emplace({field.p(), n, options.irreducible});
    if (fresh) {
      GroupOrders groups(field);
      for (const Poly& f : all_monic(field, n))
        if (qualifies(field, f, options.irreducible, groups)) known->second.push_back(f);
    }
    Polys polys = known->second;
    std::erase_if(polys, [&](const Poly& f) {
      const std::int64_t weight = weight_of(field, f);
      // A gcd with zero makes the reciprocal monic.
      const bool larger =
          coefficient(field, f, 0) != 0 && compare(f, libraries::gcd(field, reciprocal(field, f), {})) > 0;
      return weight != options.weight.value_or(weight) || weight > options.max_weight.value_or(weight) ||
             (options.exponents && !only_uses(field, f, *options.exponents)) ||
             (options.no_reciprocals && larger);
    });
    std::int64_t least = n + 1;
    for (const Poly& f : polys) least = std::min(least, weight_of(field, f));
    std::erase_if(polys, [&](const Poly& f) {
      return (options.least_weight && weight_of(field, f) > least) ||
             (options.start && compare(f, *options.start) < 0) ||
             (options.stop && compare(f, *options.stop) >= 0);
    });
    polys.resize(std::min<Word>(polys.size(), options.limit.value_or(polys.size())));
    return polys;
  }

  std::map<std::tuple<Word, std::int64_t, bool>, Polys> known_;
};

struct Listing {
  Polys polys;
  std::vector<Word> counts;
  std::vector<std::pair<Position, std::size_t>> stops;  // each with how many results precede it
};

inline Listing list(const Options& options, GroupOrders& groups, Workers& workers,
                    const Position& from = {}) {
  Listing listing;
  const auto keep = [&](const PolyList& polys, const Block&) {
    for (std::size_t i = 0; i < polys.size(); ++i) listing.polys.push_back(to_poly(polys[i]));
  };
  run(options, groups, workers,
      {.results = keep,
       .finished = [&](std::int64_t, Word found) { listing.counts.push_back(found); },
       .reached = [&](const Position& at, double) { listing.stops.emplace_back(at, listing.polys.size()); }},
      from);
  return listing;
}

inline Listing list(const Options& options, unsigned threads = 2, DeviceKind device = DeviceKind::cpu,
                    const Position& from = {}) {
  GroupOrders groups(options.field);
  LocalWorkers local(options, groups, {.kind = device}, Verify::sample, threads);
  return list(options, groups, local, from);
}

}  // namespace polybatch::search
