#include "host/textbook/rational.hpp"

#include <fmt/format.h>

#include "host/libraries/rational_factors.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/element_lists.hpp"
#include "host/notation/expansion.hpp"
#include "host/notation/parser.hpp"
#include "host/ops/evaluator.hpp"
#include "host/textbook/euclid_table.hpp"
#include "host/textbook/projectors.hpp"

namespace polybatch {
namespace {

using Dense = RationalPoly;

// Keeps a short text such as (10^1000)^1000 from taking all the memory.
constexpr std::size_t kMaxCoefficientBits = 1 << 14;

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
    check_rational_degree(f.size() + g.size() - 2);
    Dense result = kRationals.mul(f, g);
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
    if (!terms.empty()) check_rational_degree(terms.back().degree);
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

std::string show_product(const RationalProduct& product) {
  std::string text = product.unit == 1 ? "" : product.unit.get_str();
  for (const auto& [multiplicity, part] : product.factors)
    text += (text.empty() ? "(" : " * (") + show(part) +
            (multiplicity > 1 ? fmt::format(")^{}", multiplicity) : ")");
  return text;
}

/// The entries of the working have about n^2 times the bits of the matrix over its common denominator.
std::vector<std::vector<mpq_class>> read_matrix(std::string_view text) {
  constexpr std::size_t kMaxBits = 64;
  ElementLists lists;
  lists.cut_matrix(text);
  if (!lists.modulus().empty()) Reading::check_modulus(lists.modulus());
  std::vector<std::vector<mpq_class>> rows;
  mpz_class denominator = 1;
  for (const std::string_view element : lists.elements()) {
    const Dense constant = read(element);
    if (constant.size() > 1) throw InputError(excerpt(element) + " is not a number");
    if (rows.empty() || rows.back().size() == lists.rows()) rows.emplace_back();
    const mpq_class& value = rows.back().emplace_back(constant.empty() ? 0 : constant[0]);
    denominator = lcm(denominator, value.get_den());
    if (std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2), mpz_sizeinbase(denominator.get_mpz_t(), 2)) >
        kMaxBits)
      throw InputError(
          fmt::format("its numerators and their common denominator are limited to {} bits", kMaxBits));
  }
  return rows;
}

}  // namespace

std::vector<std::string> evaluate_rational(const Operation& operation,
                                           std::span<const std::string_view> operands) {
  std::vector<Dense> a;
  for (const std::string_view text : operands) a.push_back(read(text));
  if (operation.method->divides && a.back().empty()) throw InputError(division_by_zero(operation));
  std::vector<std::string> texts;
  for (const auto& result : operation.method->rational(a))
    texts.push_back(result.index() == 0 ? show(std::get<0>(result)) : show_product(std::get<1>(result)));
  return texts;
}

std::string explain_rational(std::string_view f, std::string_view g) {
  return euclid_table(kRationals, read(f), read(g), show);
}

std::string explain_rational_matrix(std::string_view text) {
  std::vector<std::vector<mpq_class>> rows;
  try {
    rows = read_matrix(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {} as a matrix: {}", excerpt(text), error.what()));
  }
  return projector_working(reference::LinearAlgebra{kRationals}, rows, libraries::rational_factors, show,
                           [](const mpq_class& element) { return element.get_str(); });
}

}  // namespace polybatch
