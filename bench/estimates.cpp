// Times the reference path beside the estimates that ration it. A ratio near 1 means a true estimate.
#include <fmt/format.h>

#include "host/diagnostics/timing.hpp"
#include "host/factors/group_orders.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/reference/reference.hpp"
#include "tests/support/random.hpp"

namespace polybatch::bench {
namespace {

constexpr std::size_t kOperands = 64;
constexpr double kLongest = 0.01;

void measure(Field field, std::int64_t n) {
  testing::Random random(1);
  std::vector<Poly> polys(kOperands + 1);
  for (Poly& f : polys) f = random.poly(field, n);
  const auto row = [&](const char* name, double estimate, const auto& call) {
    if (estimate > kLongest) return;
    std::size_t i = 0;
    const diagnostics::Run run = [&] {
      i = (i + 1) % kOperands;
      call(polys[i], polys[i + 1]);
      return 1;
    };
    const double seconds = diagnostics::seconds_each({run}, 0.02)[0];
    fmt::print("{:<12}{:>20}{:>7}{:>11.2f}{:>11.2f}{:>7.2f}\n", name, field.p(), n, 1e6 * seconds,
               1e6 * estimate, seconds / estimate);
  };
  row("mul", reference::product_seconds(field, n, n), [&](auto& f, auto& g) { reference::mul(field, f, g); });
  row("gcd", reference::euclid_seconds(field, n), [&](auto& f, auto& g) { reference::gcd(field, f, g); });
  row("xgcd", 3 * reference::euclid_seconds(field, n),
      [&](auto& f, auto& g) { reference::xgcd(field, f, g); });
  row("powmod", reference::powmod_seconds(field, n, 64),
      [&](auto& f, auto& m) { reference::powmod(field, f, Poly{0x9e3779b97f4a7c15}, m); });
  row("factor", reference::factor_seconds(field, n), [&](auto& f, auto&) { reference::factor(field, f); });

  if (reference::irreducible_seconds(field, n) > kLongest) return;
  Poly prime;
  while (!libraries::irreducible(field, prime)) prime = random.poly(field, n);
  row("irreducible", reference::irreducible_seconds(field, n),
      [&](auto&, auto&) { reference::irreducible(field, prime); });

  if (field.p() > 3 || n > 521) return;
  GroupOrders groups(field);
  const GroupOrder& group = groups.of_degree(n);
  while (!libraries::irreducible(field, prime) || libraries::generates(field, prime, group) == Verdict::no)
    prime = random.poly(field, n);
  row("primitive", reference::primitive_seconds(field, n, group.primes.size()),
      [&](auto&, auto&) { reference::primitive(field, prime, group); });
}

}  // namespace
}  // namespace polybatch::bench

int main() {
  using namespace polybatch;
  fmt::print("{:<12}{:>20}{:>7}{:>11}{:>11}{:>7}\n", "operation", "p", "degree", "us", "estimate", "ratio");
  for (const std::int64_t n : {16, 64, 128, 521, 2048, 16384}) bench::measure(Field(), n);
  for (const Word p : {Word{3}, (Word{1} << 31) - 1, (Word{1} << 61) - 1})
    for (const std::int64_t n : {8, 32, 512}) bench::measure(Field(p), n);
}
