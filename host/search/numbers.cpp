#include "host/search/numbers.hpp"

#include <algorithm>

#include "host/notation/radix.hpp"
#include "kernels/digits.hpp"

namespace polybatch::search {

mpz_class power(Word base, std::int64_t exponent) {
  mpz_class result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

double ratio(const mpz_class& part, const mpz_class& whole) {
  return whole == 0 ? 1 : mpz_class((part << 52) / whole).get_d() * 0x1p-52;
}

mpz_class monic_below(Field field, std::int64_t n, PolyView f) {
  if (degree(field, f) < n) return 0;
  if (degree(field, f) > n || coefficient(field, f, n) > 1) return power(field.p(), n);
  return value_of_poly(field, f) - power(field.p(), n);
}

void monic_at(Field field, std::int64_t n, const mpz_class& rank, Poly& f) {
  f.assign(field.words_for(n + 1), 0);
  if (field.binary()) {
    std::ranges::copy(words_of(rank), f.begin());
  } else {
    mpz_class rest = rank;
    for (std::size_t k = 0; rest != 0; ++k)
      f[k] = mpz_tdiv_q_ui(rest.get_mpz_t(), rest.get_mpz_t(), field.p());
  }
  set_coefficient(field, f, n, 1);
}

void append_by_value(Field field, int n, const PolyList& values, PolyList& polys, std::size_t stride) {
  const std::span all(values.data(), values.size());
  if (field.binary()) {
    for (std::size_t i = 0; i < all.size(); i += stride) polys.push_word(all[i]);
    return;
  }
  const kernels::Digits digits(field.p(), n);
  Word* row = polys.push_rows((all.size() + stride - 1) / stride, n + 1);
  for (std::size_t i = 0; i < all.size(); i += stride, row += n + 1) {
    digits.write(all[i] - digits.range(), row);
    row[n] = 1;
  }
}

}  // namespace polybatch::search
