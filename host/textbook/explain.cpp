#include "host/textbook/explain.hpp"

#include <fmt/format.h>

#include "host/core/matrix.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "host/notation/radix.hpp"
#include "host/reference/finite_ring.hpp"
#include "host/textbook/euclid_table.hpp"
#include "host/textbook/projectors.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kMaxColumn = 60;

std::string product_of_primes(const GroupOrder& group) {
  std::string text;
  for (const mpz_class& q : group.primes) {
    mpz_class rest;
    const auto exponent = mpz_remove(rest.get_mpz_t(), group.value.get_mpz_t(), q.get_mpz_t());
    text += (text.empty() ? "" : " * ") + q.get_str() + (exponent > 1 ? fmt::format("^{}", exponent) : "");
  }
  if (!group.complete()) text += (text.empty() ? "" : " * ") + group.unfactored.get_str() + " (not factored)";
  return text;
}

std::string explain_order(Field field, PolyView f, const GroupOrder& group, Notation notation, int width) {
  const Poly x = poly_x(field);
  const auto power_line = [&](const char* name, const mpz_class& divisor) {
    const mpz_class e = group.value / divisor;
    const Poly power = libraries::powmod(field, x, words_of(e), f);
    return fmt::format("  {}{}: x^{} = {}\n", name, divisor.get_str(), e.get_str(),
                       format_poly(field, power, notation, width));
  };
  const std::string size = fmt::format("{}^{} - 1", field.p(), degree(field, f)),
                    value = group.value.get_str();
  const std::string primes = product_of_primes(group);
  std::string text = fmt::format("f is irreducible, so the order of x divides {} = {}{}.\n", size, value,
                                 primes.empty() || primes == value ? "" : " = " + primes);
  if (!primes.empty()) text += fmt::format("For each prime q, x^(({})/q) modulo f is:\n", size);
  for (const mpz_class& q : group.primes) text += power_line("q = ", q);
  if (!group.complete()) text += power_line("not factored, ", group.unfactored);

  if (const std::optional<mpz_class> order = libraries::order(field, f, group)) {
    const bool full = *order == group.value;
    return text +
           fmt::format("The order of x is {}, so f is {}primitive.\n", order->get_str(), full ? "" : "not ");
  }
  text += "The order of x hangs on the part that is not factored; give its primes with --factors.\n";
  return text + (libraries::generates(field, f, group) == Verdict::no
                     ? "One of the powers is 1, so f is not primitive.\n"
                     : "Whether f is primitive is unknown.\n");
}

}  // namespace

std::string aligned(const std::vector<std::array<std::string, 4>>& rows) {
  std::array<std::size_t, 4> widths{};
  for (const auto& row : rows)
    for (std::size_t k = 0; k < 4; ++k) widths[k] = std::max(widths[k], std::min(row[k].size(), kMaxColumn));
  std::string text;
  for (const auto& row : rows)
    text += fmt::format("{:{}} | {:{}} | {:{}} | {}\n", row[0], widths[0], row[1], widths[1], row[2],
                        widths[2], row[3]);
  return text;
}

std::string explain_pair(Field field, PolyView f, PolyView g, Notation notation, int width) {
  if (std::max(degree(field, f), degree(field, g)) > kMaxTextbookDegree)
    throw InputError(
        fmt::format("Euclid's table is limited to degree {}; xgcd gives its result", kMaxTextbookDegree));
  return reference::with_ring(field, [&](const auto& ring) {
    return euclid_table(ring, ring.unpack(f), ring.unpack(g),
                        [&](const auto& h) { return format_poly(field, ring.pack(h), notation, width); });
  });
}

std::string explain_poly(Field field, PolyView f, GroupOrders& groups, Notation notation, int width) {
  const auto show = [&](PolyView h) { return format_poly(field, h, notation, width); };
  const std::string opening = "f = " + show(f) + "\n";
  if (degree(field, f) < 1) return opening + "f is a constant, so it is neither irreducible nor primitive.\n";
  if (!libraries::irreducible(field, f)) {
    const Poly least = libraries::factor(field, f).factors.front().poly;
    return opening +
           fmt::format("f = ({}) * ({})\nf has a factor, so it is neither irreducible nor primitive.\n",
                       show(least), show(libraries::divmod(field, f, least)[0]));
  }
  if (coefficient(field, f, 0) == 0)
    return opening + "f is irreducible, but x = 0 modulo f, so f is not primitive.\n";
  return opening + explain_order(field, f, groups.of_degree(degree(field, f)), notation, width);
}

std::string explain_matrix(Field field, PolyView matrix, Notation notation) {
  return reference::with_ring(field, [&]<class Ring>(const Ring& ring) {
    const auto factor = [&](const typename Ring::Dense& m) {
      std::vector<std::pair<typename Ring::Dense, std::int64_t>> factors;
      for (const auto& [q, e] : libraries::factor(field, ring.pack(m)).factors)
        factors.emplace_back(ring.unpack(q), e);
      return factors;
    };
    return projector_working(
        reference::LinearAlgebra{ring}, MatrixView(field, matrix).rows<typename Ring::Element>(), factor,
        [&](const auto& h) { return format_poly(field, ring.pack(h), notation); },
        [](Word element) { return std::to_string(element); });
  });
}

}  // namespace polybatch
