#include "host/diagnostics/long_selftest.hpp"

#include <fmt/format.h>

#include "host/engine/checked_ring.hpp"
#include "host/notation/notation.hpp"
#include "host/reference/reference.hpp"
#include "polybatch/error.hpp"

namespace polybatch::diagnostics {

void check_long_powers(const kernels::InstructionSet& cpu, Checked& outcome) {
  if (cpu.long_kernels.vector_words == 0) return;
  constexpr int kDegree = 2281;
  Random random(kDegree);
  const Poly base = random.poly(Field(), kDegree - 1), exponent{0x10003};
  Allowances allowances;
  // A trinomial's own squaring, folding in narrow tiles and in wide ones, and products.
  for (const std::vector<int>& middles : {std::vector{1566}, {301, 999, 2280}, {1029}, {}}) {
    Poly m = middles.empty() ? random.poly(Field(), kDegree) : Poly();
    for (const int e : middles) set_coefficient(Field(), m, e, 1);
    for (const int e : {kDegree, 0}) set_coefficient(Field(), m, e, 1);
    ++outcome.batches, ++outcome.records;
    try {
      const Poly power = long_power(cpu, base, exponent, m, allowances);
      const Poly expected = reference::powmod(Field(), base, exponent, m);
      if (power == expected) continue;
      const auto hex = [](PolyView f) { return format_poly(Field(), f, Notation::hex); };
      outcome.failures.push_back(fmt::format(
          "powmod, p = 2, degree {} is wrong\n  input:    {}; {}; {}\n  result:   {}\n  expected: {}",
          kDegree, hex(base), exponent[0], hex(m), hex(power), hex(expected)));
    } catch (const VerificationError& error) {
      outcome.failures.emplace_back(error.what());
    }
  }
}

}  // namespace polybatch::diagnostics
