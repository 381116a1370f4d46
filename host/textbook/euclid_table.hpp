// Euclid's table as text, over any field of the reference path.
#pragma once
#include <array>
#include <string>
#include <vector>

#include "host/ops/rationals.hpp"

namespace polybatch {

/// Lines with their cells in columns, except where a column would be too wide to read.
std::string aligned(const std::vector<std::array<std::string, 4>>& rows);

/// `show` turns a polynomial of the ring into text.
template <class Ring, class Show>
std::string euclid_table(const Ring& ring, const typename Ring::Dense& f, const typename Ring::Dense& g,
                         Show show) {
  std::vector<std::array<std::string, 4>> rows{{"quotient", "remainder", "u", "v"}};
  ring.euclid(f, g, [&](const auto& line) {
    rows.push_back({rows.size() < 3 ? "" : show(line.q), show(line.r), show(line.u), show(line.v)});
  });
  const auto bezout = ring.xgcd({f, g});
  return "f = " + show(f) + "\ng = " + show(g) + "\nIn each row, remainder = u*f + v*g.\n" + aligned(rows) +
         "The gcd is the last remainder that is not 0, made monic:\n" + show(bezout[0]) + " = (" +
         show(bezout[1]) + ")*f + (" + show(bezout[2]) + ")*g\n";
}

}  // namespace polybatch
