#include "host/engine/multiplier.hpp"

#include "host/engine/crossover.hpp"
#include "host/engine/long_arithmetic.hpp"
#include "host/libraries/arithmetic.hpp"

namespace polybatch {

Multiplier::Multiplier(Field field, const Devices& devices)
    : field_(field), cpu_(devices.instruction_set()), on_kernels_(field.binary() && has_carryless(cpu_)) {}

Poly Multiplier::operator()(PolyView f, PolyView g) const {
  if (f.empty() || g.empty()) return {};
  return on_kernels_ ? packed_product(cpu_, f, g) : libraries::mul(field_, f, g);
}

}  // namespace polybatch
