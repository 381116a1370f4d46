// For each polynomial of a set, the product of all the others modulo it, in quasi-linear time.
#pragma once
#include <functional>
#include <vector>

#include "host/engine/multiplier.hpp"

namespace polybatch {

struct Threads {
  unsigned count;
  std::function<void()> poll;  // before each piece of work
};

/// There are at least two polynomials, and none is zero.
std::vector<Poly> others_modulo_each(Field field, const Multiplier& mul, std::vector<Poly> polys,
                                     const Threads& threads);

}  // namespace polybatch
