#include "host/libraries/quick_arithmetic.hpp"

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/choice.hpp"

namespace polybatch::libraries {

struct QuickArithmetic::State {
  FlintRing flint;
  std::array<FlintPoly, 3> on_flint{FlintPoly(flint.mod()), FlintPoly(flint.mod()), FlintPoly(flint.mod())};
  std::array<Poly, 3> others;
  Word unit = 1;

  explicit State(Field field) : flint(field) {}
};

QuickArithmetic::QuickArithmetic(Field field) : field_(field), state_(std::make_unique<State>(field)) {}

QuickArithmetic::~QuickArithmetic() = default;

PolyView QuickArithmetic::gcd(PolyView f, PolyView g) {
  State& state = *state_;
  if (goes_to_ntl(LibraryCall::gcd, field_, std::max(f.size(), g.size()))) {
    return state.others[0] = with_ntl_ring(
               field_, [&](const auto& ring) { return ring.out(NTL::GCD(ring.in(f), ring.in(g))); });
  }
  nmod_poly_gcd(state.on_flint[0].get(), state.flint.in(f).get(), state.flint.in(g).get());
  return state.on_flint[0].view();
}

/// Neither operand is zero, on which the libraries differ.
std::array<PolyView, 3> QuickArithmetic::least_cofactors(PolyView f, PolyView g) {
  State& state = *state_;
  if (goes_to_ntl(LibraryCall::xgcd, field_, std::max(f.size(), g.size()))) {
    state.others = with_ntl_ring(field_, [&]<class Ring>(const Ring& ring) {
      typename Ring::Element d, u, v;
      NTL::XGCD(d, u, v, ring.in(f), ring.in(g));
      return std::array{ring.out(d), ring.out(u), ring.out(v)};
    });
    return {state.others[0], state.others[1], state.others[2]};
  }
  auto& [d, u, v] = state.on_flint;
  nmod_poly_xgcd(d.get(), u.get(), v.get(), state.flint.in(f).get(), state.flint.in(g).get());
  return {d.view(), u.view(), v.view()};
}

std::array<PolyView, 3> QuickArithmetic::xgcd(PolyView f, PolyView g) {
  if (f.empty() && g.empty()) return {};
  std::array<PolyView, 3> result;
  if (f.empty() || g.empty()) {
    result[0] = state_->others[0] = monic(field_, f.empty() ? g : f);
  } else {
    result = least_cofactors(f, g);
  }
  // Cofactors of least degree are unique, and so classical, unless one operand divides the other.
  const std::int64_t n = degree(field_, result[0]);
  const bool g_divides = n == degree(field_, g);
  if (g_divides || n == degree(field_, f)) {
    state_->unit = inverse_of_leading(field_, g_divides ? g : f);
    result[g_divides ? 1 : 2] = {};
    result[g_divides ? 2 : 1] = {&state_->unit, 1};
  }
  return result;
}

Word QuickArithmetic::resultant(PolyView f, PolyView g) {
  if (f.empty() || g.empty()) return 0;
  const auto on = [&](const auto& ring) { return ring.resultant(ring.in(f), ring.in(g)); };
  return goes_to_ntl(LibraryCall::gcd, field_, std::max(f.size(), g.size())) ? with_ntl_ring(field_, on)
                                                                             : on(state_->flint);
}

PolyView QuickArithmetic::mulmod(PolyView f, PolyView g, PolyView m) {
  State& state = *state_;
  if (goes_to_ntl(LibraryCall::division, field_, std::max(f.size() + g.size(), m.size()))) {
    return state.others[0] = with_ntl_ring(field_, [&](const auto& ring) {
             return ring.out(ring.remainder(ring.mul(ring.in(f), ring.in(g)), ring.in(m)));
           });
  }
  FlintPoly &product = state.on_flint[0], &residue = state.on_flint[1];
  nmod_poly_mul(product.get(), state.flint.in(f).get(), state.flint.in(g).get());
  nmod_poly_rem(residue.get(), product.get(), state.flint.in(m).get());
  return residue.view();
}

}  // namespace polybatch::libraries
