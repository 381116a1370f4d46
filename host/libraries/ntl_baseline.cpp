#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include "host/libraries/baseline_solver.hpp"
#include "host/libraries/ntl_ring.hpp"

namespace polybatch::libraries {
namespace {

template <class Ring, class Modulus>
class NtlBaseline final : public Baseline {
  using X = typename Ring::Element;
  static constexpr bool kBinary = std::is_same_v<Ring, NtlBinaryRing>;

 public:
  NtlBaseline(Call call, Field field, const Records& records, const GroupOrder& group)
      : call_(call), field_(field), arity_(records.arity()), group_(group) {
    [[maybe_unused]] const Ring ring = select();
    for (std::size_t i = 0; i < records.polys.size(); ++i) {
      const bool exponent = call == Call::powmod && i % 3 == 1;
      operands_.push_back(Ring::in(exponent ? PolyView() : records.polys[i]));
      if (exponent) exponents_.push_back(integer(records.polys[i]));
    }
    if (call == Call::primitive)
      for (const mpz_class& e : proper_exponents(group)) exponents_.push_back(integer(words_of_integer(e)));
  }

  std::string library() const override { return "NTL"; }
  void solve(std::size_t record, std::size_t end) override {
    [[maybe_unused]] const Ring ring = select();
    for (; record < end; ++record) solve_one(record);
  }
  Poly answer() const override {
    return gives_number(call_) ? words_of_integer(number_) : Ring::out(result_);
  }

 private:
  Ring select() const {
    if constexpr (kBinary) {
      return Ring();
    } else {
      return Ring(field_);
    }
  }

  static NTL::ZZ integer(PolyView words) {
    return NTL::ZZFromBytes(reinterpret_cast<const unsigned char*>(words.data()), 8 * std::ssize(words));
  }

  static bool is_irreducible(const X& f) {
    if constexpr (kBinary) {
      if (weight(f) % 2 == 0) return false;
    }
    return IsZero(ConstTerm(f)) == 0 && IterIrredTest(f) != 0;
  }

  bool gives_one(const NTL::ZZ& e) {
    PowerXMod(d_, e, modulus_);
    return IsOne(d_) != 0;
  }

  void solve_one(std::size_t record) {
    const X* f = &operands_[record * arity_];
    switch (call_) {
      case Call::gcd: return GCD(result_, f[0], f[1]);
      case Call::xgcd: return XGCD(d_, u_, result_, f[0], f[1]);
      case Call::invmod:
        if (InvModStatus(result_, f[0], f[1]) != 0) clear(result_);
        return;
      case Call::resultant:
        if constexpr (kBinary) {
          GCD(d_, f[0], f[1]);
          number_ = IsOne(d_);
        } else {
          number_ = Ring::resultant(f[0], f[1]);
        }
        return;
      case Call::mul: return NTL::mul(result_, f[0], f[1]);
      case Call::divmod: return DivRem(d_, result_, f[0], f[1]);
      case Call::mulmod: return MulMod(result_, f[0], f[1], f[2]);
      case Call::powmod: build(modulus_, f[2]); return PowerMod(result_, f[0], exponents_[record], modulus_);
      case Call::lfsr:
      case Call::charpoly: return;
      case Call::irreducible: number_ = is_irreducible(f[0]) ? 1 : 0; return;
      case Call::primitive:
        if (number_ = 0; !is_irreducible(f[0])) return;
        build(modulus_, f[0]);
        if (std::ranges::none_of(exponents_, [&](const NTL::ZZ& e) { return gives_one(e); }))
          number_ = group_.complete() ? 1 : 0;
        return;
      case Call::order:
        if (number_ = 0; !is_irreducible(f[0])) return;
        build(modulus_, f[0]);
        number_ =
            order_by(group_, [&](const mpz_class& e) { return gives_one(integer(words_of_integer(e))); });
    }
  }

  Call call_;
  Field field_;
  std::size_t arity_;
  GroupOrder group_;
  std::vector<X> operands_;
  std::vector<NTL::ZZ> exponents_;  // of each record, or of the test of primitivity
  X d_, u_, result_;
  Modulus modulus_;
  mpz_class number_;
};

}  // namespace

std::shared_ptr<Baseline> ntl_baseline(Call call, Field field, const Records& records,
                                       const GroupOrder& group) {
  if (field.binary())
    return std::make_shared<NtlBaseline<NtlBinaryRing, NTL::GF2XModulus>>(call, field, records, group);
  return std::make_shared<NtlBaseline<NtlPrimeRing, NTL::zz_pXModulus>>(call, field, records, group);
}

}  // namespace polybatch::libraries
