#include <deque>
#include <memory>

#include "bench/baselines.hpp"

// After the standard headers: FLINT defines `ulong` as a macro.
#include <flint/fmpz.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace polybatch::bench {
namespace {

struct X {
  nmod_poly_t poly;

  X(Field field, PolyView f) {
    nmod_poly_init(poly, field.p());
    for (std::size_t i = f.size(); i-- > 0;) nmod_poly_set_coeff_ui(poly, static_cast<slong>(i), f[i]);
  }
  X(const X&) = delete;
  ~X() { nmod_poly_clear(poly); }
};

struct Solver {
  Call call;
  std::size_t arity = 1;
  GroupOrder group;
  X d, u, result, inverse;
  std::deque<X> operands;
  std::vector<Word> exponents;
  mpz_class number;

  Solver(Call work, Field field, GroupOrder order)
      : call(work),
        group(std::move(order)),
        d(field, {}),
        u(field, {}),
        result(field, {}),
        inverse(field, {}) {}

  void precompute(const X& m) {
    nmod_poly_reverse(d.poly, m.poly, m.poly->length);
    nmod_poly_inv_series(inverse.poly, d.poly, m.poly->length);
  }

  bool power_of_x_is_one(const mpz_class& e, const X& m) {
    fmpz_t exponent;
    fmpz_init_set_readonly(exponent, e.get_mpz_t());
    nmod_poly_powmod_x_fmpz_preinv(d.poly, exponent, m.poly, inverse.poly);
    fmpz_clear_readonly(exponent);
    return nmod_poly_is_one(d.poly) != 0;
  }

  void solve(std::size_t record) {
    const std::size_t first = record * arity;
    const X &f = operands[first], &last = operands[first + arity - 1];
    switch (call) {
      case Call::gcd: return nmod_poly_gcd(result.poly, f.poly, last.poly);
      case Call::xgcd: return nmod_poly_xgcd(d.poly, u.poly, result.poly, f.poly, last.poly);
      case Call::invmod:
        if (nmod_poly_invmod(result.poly, f.poly, last.poly) == 0) nmod_poly_zero(result.poly);
        return;
      case Call::resultant: number = nmod_poly_resultant(f.poly, last.poly); return;
      case Call::mulmod: return nmod_poly_mulmod(result.poly, f.poly, operands[first + 1].poly, last.poly);
      case Call::powmod:
        precompute(last);
        return nmod_poly_powmod_ui_binexp_preinv(result.poly, f.poly, exponents[record], last.poly,
                                                 inverse.poly);
      case Call::irreducible: number = nmod_poly_is_irreducible(f.poly); return;
      case Call::order:
        if (number = 0; nmod_poly_is_irreducible(f.poly) == 0) return;
        precompute(f);
        number = order_by(group, [&](const mpz_class& e) { return power_of_x_is_one(e, f); });
    }
  }
};

}  // namespace

Baseline flint_baseline(Call call, Field field, const Records& records, std::size_t count,
                        const GroupOrder& group) {
  const auto solver = std::make_shared<Solver>(call, field, group);
  solver->arity = records.arity();
  for (std::size_t i = 0; i < count * records.arity(); ++i) {
    const bool exponent = call == Call::powmod && i % 3 == 1;
    solver->operands.emplace_back(field, exponent ? PolyView() : records.polys[i]);
    if (exponent) solver->exponents.push_back(records.polys[i][0]);
  }
  const bool numeric = gives_number(call);
  return {[solver](std::size_t record) { solver->solve(record); },
          [solver, numeric] {
            const nmod_poly_struct& f = *solver->result.poly;
            return numeric ? words_of(solver->number) : Poly(f.coeffs, f.coeffs + f.length);
          }};
}

}  // namespace polybatch::bench
