// Odd p splits the digits in halves, so that a million coefficients cost a few large products.
#include "host/notation/radix.hpp"

#include <cmath>
#include <string>

#include "host/notation/expression.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kDirect = 16;  // coefficients that are converted one by one

// p^(2^k) for every 2^k below `count`.
std::vector<mpz_class> squares(Word p, std::size_t count) {
  std::vector<mpz_class> powers;
  for (std::size_t step = 1; count > kDirect && step < count; step *= 2)
    powers.push_back(step == 1 ? mpz_class(p) : powers.back() * powers.back());
  return powers;
}

void split(mpz_class value, Word p, const std::vector<mpz_class>& powers, std::span<Word> f) {
  if (f.size() <= kDirect) {
    for (Word& c : f) c = mpz_tdiv_q_ui(value.get_mpz_t(), value.get_mpz_t(), p);
    return;
  }
  const std::size_t half = std::bit_floor(f.size() - 1);
  mpz_class low;
  mpz_tdiv_qr(value.get_mpz_t(), low.get_mpz_t(), value.get_mpz_t(),
              powers[std::countr_zero(half)].get_mpz_t());
  split(std::move(low), p, powers, f.first(half));
  split(std::move(value), p, powers, f.subspan(half));
}

mpz_class join(PolyView f, Word p, const std::vector<mpz_class>& powers) {
  if (f.size() > kDirect) {
    const std::size_t half = std::bit_floor(f.size() - 1);
    return join(f.subspan(half), p, powers) * powers[std::countr_zero(half)] + join(f.first(half), p, powers);
  }
  mpz_class value;
  for (std::size_t i = f.size(); i-- > 0;) value *= p, value += f[i];
  return value;
}

}  // namespace

Poly integer_of_decimal(std::string_view digits) {
  return to_poly(words_of(mpz_class(std::string(digits), 10)));
}

Poly poly_of_decimal(Field field, std::string_view digits) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.empty()) return {};
  const double per_digit = 1 / std::log10(static_cast<double>(field.p()));
  if (static_cast<double>(digits.size() - 1) * per_digit > kMaxDegree + 2) refuse_degree();
  const auto count = static_cast<std::size_t>(static_cast<double>(digits.size()) * per_digit) + 2;
  Poly f = field.binary() ? integer_of_decimal(digits) : Poly(count);
  if (!field.binary()) split(mpz_class(std::string(digits), 10), field.p(), squares(field.p(), count), f);
  trim(f);
  if (degree(field, f) > kMaxDegree) refuse_degree();
  return f;
}

mpz_class value_of_poly(Field field, PolyView f) {
  if (!field.binary()) return join(f, field.p(), squares(field.p(), f.size()));
  mpz_class value;
  mpz_import(value.get_mpz_t(), f.size(), -1, sizeof(Word), 0, 0, f.data());
  return value;
}

}  // namespace polybatch
