// NTL and FLINT as a careful user would loop over them, for benchmarks: on their own types, made before the
// clock starts, with results written into objects that are reused.
#pragma once
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/core/group_order.hpp"
#include "host/core/records.hpp"

namespace polybatch::libraries {

/// The operations that have a baseline.
enum class Call {
  gcd,
  xgcd,
  invmod,
  resultant,
  mul,
  divmod,
  mulmod,
  powmod,
  lfsr,
  charpoly,
  irreducible,
  primitive,
  order
};

std::optional<Call> call_named(std::string_view name);

inline bool needs_group(Call call) { return call == Call::primitive || call == Call::order; }
inline bool gives_number(Call call) { return call == Call::resultant || call >= Call::irreducible; }

class Baseline {
 public:
  virtual ~Baseline() = default;

  virtual std::string library() const = 0;
  virtual void solve(std::size_t first_record, std::size_t end) = 0;
  /// The last result of the last record solved. A number or a verdict is given as its words.
  virtual Poly answer() const = 0;
};

/// One for each library that is a contender in this field. The records are as the table's rows draw them
/// when nothing is planted, and all have the degree of the group, if the call needs one.
std::vector<std::shared_ptr<Baseline>> baselines(Call call, Field field, const Records& records,
                                                 const GroupOrder& group);

/// "NTL 11.5.1 and FLINT 3.5.0".
std::string versions();

}  // namespace polybatch::libraries
