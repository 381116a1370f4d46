// What each record of a data set shares with the others, given the irreducible factors of all of them.
#pragma once
#include <vector>

#include "host/core/poly.hpp"
#include "polybatch/operations.hpp"

namespace polybatch {

/// Lowers each multiplicity to what the other lists together have of that factor, where that is less.
void keep_shared_multiplicities(std::vector<std::vector<Factor>>& lists, unsigned threads);

}  // namespace polybatch
