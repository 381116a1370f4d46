#include "host/ops/rational.hpp"

#include <fmt/format.h>

#include "host/notation/characters.hpp"
#include "host/notation/expansion.hpp"
#include "host/notation/parser.hpp"
#include "host/ops/euclid_table.hpp"
#include "host/reference/fields.hpp"

namespace polybatch {
namespace {

using Ring = reference::Ring<reference::RationalField>;
using Dense = Ring::Dense;
constexpr Ring kRing{};

// Keeps a short text such as (10^1000)^1000 from taking all the memory.
constexpr std::size_t kMaxCoefficientBits = 1 << 14;

void check_degree(std::size_t n) {
  if (n > kMaxTextbookDegree)
    throw InputError(fmt::format("--rational is limited to degree {}; for more, work modulo a prime with -p",
                                 kMaxTextbookDegree));
}

/// The arithmetic with which an Expansion multiplies out an expression.
struct Reading {
  using Scalar = mpq_class;

  static void check_bits(std::size_t bits) {
    if (bits > kMaxCoefficientBits)
      throw InputError(fmt::format("--rational is limited to coefficients of {} bits", kMaxCoefficientBits));
  }
  static Scalar checked(Scalar a) {
    check_bits(std::max(mpz_sizeinbase(a.get_num_mpz_t(), 2), mpz_sizeinbase(a.get_den_mpz_t(), 2)));
    return a;
  }
  static Scalar integer(std::string_view digits) {
    check_bits(digits.size());
    return checked(mpz_class(std::string(digits), 10));
  }
  static Scalar add(const Scalar& a, const Scalar& b) { return checked(a + b); }
  static Scalar multiply(const Scalar& a, const Scalar& b) { return checked(a * b); }
  static Scalar negate(const Scalar& a) { return -a; }
  static Scalar invert(const Scalar& a) { return 1 / a; }
  static Dense product(const Dense& f, const Dense& g) {
    check_degree(f.size() + g.size() - 2);
    Dense result = kRing.mul(f, g);
    for (const Scalar& c : result) checked(c);
    return result;
  }
  static void check_modulus(std::string_view) {
    throw InputError("it has a modulus, but --rational works over Q; give the modulus with -p instead");
  }
};

Dense read(std::string_view text) {
  text = without_quotes(text);
  try {
    const auto terms = Expansion<Reading>::terms_of({}, text);
    if (!terms.empty()) check_degree(terms.back().degree);
    return Expansion<Reading>::dense(terms);
  } catch (const InputError& error) {
    const bool decimal = text.find('.') != text.npos;
    throw InputError(fmt::format("cannot read {}: {}{}", excerpt(text), error.what(),
                                 decimal ? "; a fraction is written as in 3/2" : ""));
  }
}

std::string show(const Dense& f) {
  std::string text;
  for (std::size_t k = f.size(); k-- > 0;) {
    if (f[k] == 0) continue;
    text += f[k] < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    const mpq_class size = abs(f[k]);
    if (size != 1 || k == 0) text += size.get_str() + (k > 0 ? "*" : "");
    if (k > 0) text += k > 1 ? fmt::format("x^{}", k) : "x";
  }
  return text.empty() ? "0" : text;
}

std::string show_squarefree(const Dense& f) {
  if (Ring::degree(f) < 1) return show(f);
  std::string text = f.back() == 1 ? "" : f.back().get_str();
  for (const auto& [multiplicity, part] : kRing.squarefree(f))
    text += (text.empty() ? "(" : " * (") + show(part) +
            (multiplicity > 1 ? fmt::format(")^{}", multiplicity) : ")");
  return text;
}

/// The results of the operations that give polynomials.
std::vector<Dense> polynomials(std::string_view name, const std::vector<Dense>& a) {
  if (name == "xgcd") return kRing.xgcd(a);
  if (name == "divmod") {
    if (a[1].empty()) throw InputError("division by zero: the last operand of 'f; g' must not be 0");
    const auto [quotient, remainder] = kRing.divmod(a[0], a[1]);
    return {quotient, remainder};
  }
  Dense result = a[0];
  for (const Dense& f : std::span(a).subspan(1)) {
    result = name == "gcd"   ? kRing.gcd(result, f)
             : name == "lcm" ? kRing.lcm(result, f)
                             : kRing.mul(result, f);
    if (!result.empty()) check_degree(result.size() - 1);
  }
  return {result};
}

}  // namespace

std::vector<std::string> evaluate_rational(const Operation& operation,
                                           std::span<const std::string_view> operands) {
  if (!operation.rational) throw InputError(fmt::format("{} does not work over Q", operation.name));
  std::vector<Dense> a;
  for (const std::string_view text : operands) a.push_back(read(text));
  if (operation.name == "resultant") return {kRing.resultant(a[0], a[1]).get_str()};
  if (operation.name == "discriminant") return {kRing.discriminant(a[0]).get_str()};
  if (operation.name == "squarefree") return {show_squarefree(a[0])};
  std::vector<std::string> results;
  for (const Dense& f : polynomials(operation.name, a)) results.push_back(show(f));
  return results;
}

std::string explain_rational(std::string_view f, std::string_view g) {
  return euclid_table(kRing, read(f), read(g), show);
}

}  // namespace polybatch
