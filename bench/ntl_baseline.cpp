#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include <memory>

#include "bench/baselines.hpp"

namespace polybatch::bench {
namespace {

NTL::ZZ integer(PolyView words) {
  return NTL::ZZFromBytes(reinterpret_cast<const unsigned char*>(words.data()), 8 * std::ssize(words));
}

struct Binary {
  using X = NTL::GF2X;
  using Modulus = NTL::GF2XModulus;

  static void select(Field /*field*/) {}
  static X from(PolyView f) {
    return NTL::GF2XFromBytes(reinterpret_cast<const unsigned char*>(f.data()), 8 * std::ssize(f));
  }
  static Poly to(const X& f) { return {f.xrep.elts(), f.xrep.elts() + f.xrep.length()}; }
  static Word resultant(X& scratch, const X& f, const X& g) {
    GCD(scratch, f, g);
    return IsOne(scratch);
  }
  static bool plainly_reducible(const X& f) { return IsZero(ConstTerm(f)) != 0 || weight(f) % 2 == 0; }
};

struct Odd {
  using X = NTL::zz_pX;
  using Modulus = NTL::zz_pXModulus;

  static void select(Field field) {
    if (NTL::zz_pInfo == nullptr || NTL::zz_p::modulus() != static_cast<long>(field.p()))
      NTL::zz_p::init(static_cast<long>(field.p()));
  }
  static X from(PolyView f) {
    X result;
    for (long i = std::ssize(f); i-- > 0;) SetCoeff(result, i, static_cast<long>(f[i]));
    return result;
  }
  static Poly to(const X& f) {
    Poly result(deg(f) + 1);
    for (long i = 0; i <= deg(f); ++i) result[i] = rep(f[i]);
    return result;
  }
  static Word resultant(X& /*scratch*/, const X& f, const X& g) { return rep(NTL::resultant(f, g)); }
  static bool plainly_reducible(const X& f) { return IsZero(ConstTerm(f)) != 0; }
};

template <class Ring>
struct Solver {
  using X = typename Ring::X;

  Call call;
  std::size_t arity = 1;
  GroupOrder group;
  std::vector<X> operands;
  std::vector<NTL::ZZ> exponents;
  X d, u, result;
  typename Ring::Modulus modulus;
  mpz_class number;

  void solve(std::size_t record) {
    const X* f = &operands[record * arity];
    switch (call) {
      case Call::gcd: return GCD(result, f[0], f[1]);
      case Call::xgcd: return XGCD(d, u, result, f[0], f[1]);
      case Call::invmod:
        if (InvModStatus(result, f[0], f[1]) != 0) clear(result);
        return;
      case Call::resultant: number = Ring::resultant(d, f[0], f[1]); return;
      case Call::mulmod: return MulMod(result, f[0], f[1], f[2]);
      case Call::powmod: build(modulus, f[2]); return PowerMod(result, f[0], exponents[record], modulus);
      case Call::irreducible: number = Ring::plainly_reducible(f[0]) ? 0 : IterIrredTest(f[0]); return;
      case Call::order:
        if (number = 0; IterIrredTest(f[0]) == 0) return;
        build(modulus, f[0]);
        number = order_by(group, [&](const mpz_class& e) {
          PowerXMod(d, integer(words_of(e)), modulus);
          return IsOne(d) != 0;
        });
    }
  }
};

template <class Ring>
Baseline baseline(Call call, Field field, const Records& records, std::size_t count,
                  const GroupOrder& group) {
  Ring::select(field);
  const auto solver = std::make_shared<Solver<Ring>>();
  solver->call = call;
  solver->group = group;
  solver->arity = records.arity();
  for (std::size_t i = 0; i < count * records.arity(); ++i) {
    const bool exponent = call == Call::powmod && i % 3 == 1;
    solver->operands.push_back(Ring::from(exponent ? PolyView() : records.polys[i]));
    if (exponent) solver->exponents.push_back(integer(records.polys[i]));
  }
  const bool numeric = gives_number(call);
  return {[solver](std::size_t record) { solver->solve(record); },
          [solver, numeric] { return numeric ? words_of(solver->number) : Ring::to(solver->result); }};
}

template <class Ring>
std::vector<Poly> scan(Field field, const std::vector<Poly>& candidates, const GroupOrder& group) {
  Ring::select(field);
  std::vector<NTL::ZZ> exponents;
  exponents.reserve(group.primes.size());
  for (const mpz_class& q : group.primes) exponents.push_back(integer(words_of(group.value / q)));
  std::vector<Poly> found;
  typename Ring::Modulus modulus;
  typename Ring::X power;
  for (const Poly& candidate : candidates) {
    const auto f = Ring::from(candidate);
    if (Ring::plainly_reducible(f) || IterIrredTest(f) == 0) continue;
    build(modulus, f);
    const auto gives_one = [&](const NTL::ZZ& e) {
      PowerXMod(power, e, modulus);
      return IsOne(power) != 0;
    };
    if (std::none_of(exponents.begin(), exponents.end(), gives_one)) found.push_back(candidate);
  }
  return found;
}

}  // namespace

std::vector<std::string> libraries_for(Field field) {
  if (field.binary()) return {"ntl"};
  if (field.p() >= static_cast<Word>(NTL_SP_BOUND)) return {"flint"};
  return {"ntl", "flint"};
}

Baseline ntl_baseline(Call call, Field field, const Records& records, std::size_t count,
                      const GroupOrder& group) {
  return (field.binary() ? baseline<Binary> : baseline<Odd>)(call, field, records, count, group);
}

std::vector<Poly> ntl_scan(Field field, const std::vector<Poly>& candidates, const GroupOrder& group) {
  return (field.binary() ? scan<Binary> : scan<Odd>)(field, candidates, group);
}

}  // namespace polybatch::bench
