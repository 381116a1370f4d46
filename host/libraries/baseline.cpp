#include <NTL/version.h>

#include <map>

#include "host/libraries/baseline_solver.hpp"
#include "host/libraries/choice.hpp"

namespace polybatch::libraries {

std::optional<Call> call_named(std::string_view name) {
  static const std::map<std::string_view, Call> calls = {{"gcd", Call::gcd},
                                                         {"xgcd", Call::xgcd},
                                                         {"invmod", Call::invmod},
                                                         {"resultant", Call::resultant},
                                                         {"mul", Call::mul},
                                                         {"divmod", Call::divmod},
                                                         {"mulmod", Call::mulmod},
                                                         {"powmod", Call::powmod},
                                                         {"lfsr", Call::lfsr},
                                                         {"charpoly", Call::charpoly},
                                                         {"irreducible", Call::irreducible},
                                                         {"primitive", Call::primitive},
                                                         {"order", Call::order}};
  return calls.contains(name) ? std::optional(calls.at(name)) : std::nullopt;
}

/// FLINT keeps a word per coefficient, so over GF(2) it is several times behind.
std::vector<std::shared_ptr<Baseline>> baselines(Call call, Field field, const Records& records,
                                                 const GroupOrder& group) {
  prepare_thread();
  if (call == Call::lfsr || call == Call::charpoly) return linear_baselines(call, field, records);
  std::vector<std::shared_ptr<Baseline>> all;
  if (field.binary() || NtlPrimeRing::covers(field, records.polys[0].size()))
    all.push_back(ntl_baseline(call, field, records, group));
  if (!field.binary()) all.push_back(flint_baseline(call, field, records, group));
  return all;
}

std::string versions() { return "NTL " NTL_VERSION " and FLINT " FLINT_VERSION; }

}  // namespace polybatch::libraries
