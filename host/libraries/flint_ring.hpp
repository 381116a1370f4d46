// FLINT's polynomials over Z_p, behind the interface that NtlRing also has. For FLINT 2.9 and 3.
#pragma once
#include <gmpxx.h>
// FLINT 3 declares its GMP conversions only when GMP comes first.
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#include <array>
#include <utility>

#include "host/core/poly.hpp"
#include "host/libraries/memory.hpp"

namespace polybatch::libraries {

class FlintInteger {
 public:
  explicit FlintInteger(const mpz_class& n = 0) {
    prepare_thread();
    fmpz_set_mpz(&value_, n.get_mpz_t());
  }
  FlintInteger(const FlintInteger&) = delete;
  FlintInteger& operator=(const FlintInteger&) = delete;
  ~FlintInteger() { fmpz_clear(&value_); }

  fmpz* get() { return &value_; }
  mpz_class value() const {
    mpz_class n;
    fmpz_get_mpz(n.get_mpz_t(), &value_);
    return n;
  }

 private:
  fmpz value_ = 0;
};

/// Owns its coefficients or, made from a view, borrows them to be read in place.
class FlintPoly {
 public:
  explicit FlintPoly(nmod_t mod = {}, PolyView view = {}) {
    poly_.coeffs = view.empty() ? nullptr : const_cast<Word*>(view.data());
    poly_.alloc = 0;
    poly_.length = std::ssize(view);
    poly_.mod = mod;
  }
  FlintPoly(FlintPoly&& other) noexcept : FlintPoly() { std::swap(poly_, other.poly_); }
  FlintPoly& operator=(FlintPoly&& other) noexcept {
    std::swap(poly_, other.poly_);
    return *this;
  }
  ~FlintPoly() {
    if (poly_.alloc != 0) nmod_poly_clear(&poly_);
  }

  nmod_poly_struct* get() { return &poly_; }
  const nmod_poly_struct* get() const { return &poly_; }
  PolyView view() const { return {poly_.coeffs, static_cast<std::size_t>(poly_.length)}; }

 private:
  nmod_poly_struct poly_;
};

class FlintRing {
 public:
  using Element = FlintPoly;

  explicit FlintRing(Field field) {
    prepare_thread();
    nmod_init(&mod_, field.p());
  }

  nmod_t mod() const { return mod_; }
  /// f must outlive the result.
  Element in(PolyView f) const { return Element(mod_, f); }
  static Poly out(const nmod_poly_struct* f) { return {f->coeffs, f->coeffs + f->length}; }
  static Poly out(const Element& f) { return out(f.get()); }

  static std::int64_t degree(const Element& f) { return f.get()->length - 1; }
  Element add(const Element& f, const Element& g) const { return apply(nmod_poly_add, f, g); }
  Element mul(const Element& f, const Element& g) const { return apply(nmod_poly_mul, f, g); }
  Element remainder(const Element& f, const Element& m) const { return apply(nmod_poly_rem, f, m); }
  std::array<Element, 2> divmod(const Element& f, const Element& g) const {
    std::array result{Element(mod_), Element(mod_)};
    nmod_poly_divrem(result[0].get(), result[1].get(), f.get(), g.get());
    return result;
  }
  static Word resultant(const Element& f, const Element& g) { return nmod_poly_resultant(f.get(), g.get()); }

  /// Arithmetic on reduced operands modulo a polynomial of positive degree, which must outlive this object.
  class Residues {
   public:
    explicit Residues(const Element& m) : modulus_(m.get()), inverse_(modulus_->mod) {
      Element reversed(modulus_->mod);
      nmod_poly_reverse(reversed.get(), modulus_, modulus_->length);
      nmod_poly_inv_series(inverse_.get(), reversed.get(), modulus_->length);
    }

    Element power(const Element& f, const mpz_class& exponent) const {
      FlintInteger e(exponent);
      Element result(modulus_->mod);
      const nmod_poly_struct* base = f.get();
      if (base->length == 2 && base->coeffs[0] == 0 && base->coeffs[1] == 1)
        nmod_poly_powmod_x_fmpz_preinv(result.get(), e.get(), modulus_, inverse_.get());
      else
        nmod_poly_powmod_fmpz_binexp_preinv(result.get(), base, e.get(), modulus_, inverse_.get());
      return result;
    }
    Element multiply(const Element& f, const Element& g) const {
      Element result(modulus_->mod);
      nmod_poly_mulmod_preinv(result.get(), f.get(), g.get(), modulus_, inverse_.get());
      return result;
    }
    /// f(g).
    Element compose(const Element& f, const Element& g) const {
      Element result(modulus_->mod);
      nmod_poly_compose_mod_brent_kung_preinv(result.get(), f.get(), g.get(), modulus_, inverse_.get());
      return result;
    }

   private:
    const nmod_poly_struct* modulus_;
    Element inverse_;
  };

 private:
  template <class Function>
  Element apply(Function function, const Element& f, const Element& g) const {
    Element result(mod_);
    function(result.get(), f.get(), g.get());
    return result;
  }

  nmod_t mod_;
};

}  // namespace polybatch::libraries
