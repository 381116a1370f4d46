// Products of any length, from any thread. Over GF(2) they run on the kernels, given a carry-less
// instruction, and otherwise on the libraries.
#pragma once
#include "host/core/poly.hpp"
#include "host/engine/devices.hpp"
#include "host/engine/route.hpp"

namespace polybatch {

class Multiplier {
 public:
  Multiplier(Field field, const Devices& devices);

  Poly operator()(PolyView f, PolyView g) const;
  Route route() const { return on_kernels_ ? kPacked : kLibrary; }

 private:
  Field field_;
  const kernels::InstructionSet& cpu_;
  bool on_kernels_;
};

}  // namespace polybatch
