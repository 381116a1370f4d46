// How Bezout's identity splits the space of a matrix, as text, over any field of the reference path.
#pragma once
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/reference/linear_algebra.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

/// The working takes the fifth power of the size, and is no use to a reader long before that matters.
inline constexpr std::size_t kMaxTextbookMatrix = 24;

/// factor(m) lists the monic irreducible factors of m, each with its multiplicity. show() turns a polynomial
/// into text, and number() an element.
template <class Algebra, class Factor, class Show, class Number>
std::string projector_working(const Algebra& algebra, const typename Algebra::Matrix& a, Factor factor,
                              Show show, Number number) {
  if (a.size() > kMaxTextbookMatrix)
    throw InputError(fmt::format("the working is limited to matrices of {} rows; decompose gives its result",
                                 kMaxTextbookMatrix));
  const auto& ring = algebra.ring;
  const auto show_rows = [&](const typename Algebra::Matrix& rows) {
    std::vector<std::string> texts;
    for (const auto& row : rows) {
      std::vector<std::string> elements(row.size());
      std::ranges::transform(row, elements.begin(), number);
      texts.push_back(fmt::format("[{}]", fmt::join(elements, ", ")));
    }
    return fmt::format("[{}]", fmt::join(texts, ", "));
  };

  const auto m = algebra.minimal_polynomial(a);
  std::vector<std::string> powers, terms, names;
  std::string parts;
  for (const auto& [q, e] : factor(m)) {
    auto f = q;
    for (std::int64_t k = 1; k < e; ++k) f = ring.mul(f, q);
    const auto rest = ring.quotient(m, f), u = ring.remainder(ring.xgcd({rest, f})[1], f);
    const std::size_t i = powers.size() + 1;
    powers.push_back(e > 1 ? fmt::format("({})^{}", show(q), e) : fmt::format("({})", show(q)));
    terms.push_back(fmt::format("({})*({})", show(u), show(rest)));
    names.push_back(fmt::format("P{}", i));
    parts += fmt::format(
        "f{0} = {1}\n  m{0} = {2}\n  u{0} = {3}\n  P{0} = u{0}(A)*m{0}(A) = {4}\n"
        "  P{0} projects onto the kernel of f{0}(A), which has the basis {5}\n",
        i, powers.back(), show(rest), show(u), show_rows(algebra.evaluate(ring.mul(u, rest), a)),
        show_rows(algebra.kernel(algebra.evaluate(f, a))));
  }

  const std::string opening = fmt::format("A = {}\nIts minimal polynomial is m = {} = {}.\n", show_rows(a),
                                          show(m), fmt::join(powers, " * "));
  if (powers.size() == 1)
    return opening +
           "m has no two coprime factors, so the kernel of m(A) is the whole space, and its projector is "
           "I.\n";
  return opening +
         fmt::format(
             "These powers fi are coprime, so the mi = m/fi have the gcd 1, and by Bezout's identity there "
             "are cofactors ui:\n"
             "1 = {}\n{}At A the identity says I = {}, and Pi*Pj = 0 for i != j, as m divides mi*mj.\n"
             "So the space is the direct sum of these kernels.\n",
             fmt::join(terms, " + "), parts, fmt::join(names, " + "));
}

}  // namespace polybatch
