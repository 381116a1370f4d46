#include "host/libraries/baseline_solver.hpp"
#include "host/libraries/flint_ring.hpp"
// After flint_ring.hpp, which puts GMP first.
#include <flint/nmod_poly_factor.h>

namespace polybatch::libraries {
namespace {

class FlintBaseline final : public Baseline {
 public:
  FlintBaseline(Call call, Field field, const Records& records, const GroupOrder& group)
      : call_(call), ring_(field), arity_(records.arity()), group_(group) {
    for (std::size_t i = 0; i < records.polys.size(); ++i) {
      const bool exponent = call == Call::powmod && i % 3 == 1;
      operands_.emplace_back(ring_.mod());
      exponent ? exponents_.push_back(records.polys[i][0])
               : nmod_poly_set(operands_.back().get(), ring_.in(records.polys[i]).get());
    }
    if (call == Call::primitive) proper_ = proper_exponents(group);
  }

  std::string library() const override { return "FLINT"; }
  void solve(std::size_t record, std::size_t end) override {
    for (; record < end; ++record) solve_one(record);
  }
  Poly answer() const override {
    return gives_number(call_) ? words_of_integer(number_) : FlintRing::out(result_);
  }

 private:
  using X = const nmod_poly_struct*;

  static bool is_irreducible(X f) { return f->coeffs[0] != 0 && nmod_poly_is_irreducible(f) != 0; }

  void precompute(X m) {
    nmod_poly_reverse(d_.get(), m, m->length);
    nmod_poly_inv_series(inverse_.get(), d_.get(), m->length);
  }

  bool gives_one(const mpz_class& e, X m) {
    fmpz_t exponent;
    fmpz_init_set_readonly(exponent, e.get_mpz_t());
    nmod_poly_powmod_x_fmpz_preinv(d_.get(), exponent, m, inverse_.get());
    fmpz_clear_readonly(exponent);
    return nmod_poly_is_one(d_.get()) != 0;
  }

  void solve_one(std::size_t record) {
    const std::size_t first = record * arity_;
    const X f = operands_[first].get(), last = operands_[first + arity_ - 1].get();
    nmod_poly_struct* const result = result_.get();
    switch (call_) {
      case Call::gcd: return nmod_poly_gcd(result, f, last);
      case Call::xgcd: return nmod_poly_xgcd(d_.get(), u_.get(), result, f, last);
      case Call::invmod:
        if (nmod_poly_invmod(result, f, last) == 0) nmod_poly_zero(result);
        return;
      case Call::resultant: number_ = nmod_poly_resultant(f, last); return;
      case Call::mul: return nmod_poly_mul(result, f, last);
      case Call::divmod: return nmod_poly_divrem(d_.get(), result, f, last);
      case Call::mulmod: return nmod_poly_mulmod(result, f, operands_[first + 1].get(), last);
      case Call::powmod:
        precompute(last);
        return nmod_poly_powmod_ui_binexp_preinv(result, f, exponents_[record], last, inverse_.get());
      case Call::lfsr:
      case Call::charpoly: return;
      case Call::irreducible: number_ = is_irreducible(f) ? 1 : 0; return;
      case Call::primitive:
        if (number_ = 0; !is_irreducible(f)) return;
        precompute(f);
        if (std::ranges::none_of(proper_, [&](const mpz_class& e) { return gives_one(e, f); }))
          number_ = group_.complete() ? 1 : 0;
        return;
      case Call::order:
        if (number_ = 0; !is_irreducible(f)) return;
        precompute(f);
        number_ = order_by(group_, [&](const mpz_class& e) { return gives_one(e, f); });
    }
  }

  Call call_;
  FlintRing ring_;
  std::size_t arity_;
  GroupOrder group_;
  std::vector<FlintPoly> operands_;
  std::vector<Word> exponents_;
  std::vector<mpz_class> proper_;
  FlintPoly d_{ring_.mod()}, u_{ring_.mod()}, result_{ring_.mod()}, inverse_{ring_.mod()};
  mpz_class number_;
};

}  // namespace

std::shared_ptr<Baseline> flint_baseline(Call call, Field field, const Records& records,
                                         const GroupOrder& group) {
  return std::make_shared<FlintBaseline>(call, field, records, group);
}

}  // namespace polybatch::libraries
