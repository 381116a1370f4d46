// NTL's polynomials over GF(2) and over Z_p, behind the interface that FlintRing also has.
#pragma once
#include <NTL/GF2X.h>
#include <NTL/ZZ_limbs.h>
#include <NTL/lzz_pX.h>
#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "host/core/poly.hpp"
#include "host/libraries/memory.hpp"
#include "host/libraries/per_thread.hpp"

namespace polybatch::libraries {

/// NTL may be used only while one of these lives, as it does in every ring. An NTL that was built without
/// NTL_THREADS, such as conda-forge's, has one modulus and one set of temporaries, so threads then take
/// turns.
class NtlTurn {
 public:
  NtlTurn() { prepare_thread(); }

#ifndef NTL_THREADS
 private:
  static inline std::recursive_mutex mutex_;
  std::lock_guard<std::recursive_mutex> lock_{mutex_};
#endif
};

template <class X, class Modulus>
class NtlRing {
 public:
  using Element = X;

  static std::int64_t degree(const X& f) { return NTL::deg(f); }
  static X add(const X& f, const X& g) { return f + g; }
  static X mul(const X& f, const X& g) { return f * g; }
  static X remainder(const X& f, const X& m) { return f % m; }
  static std::array<X, 2> divmod(const X& f, const X& g) {
    std::array<X, 2> result;
    NTL::DivRem(result[0], result[1], f, g);
    return result;
  }

  /// Arithmetic on reduced operands modulo a polynomial of positive degree.
  class Residues {
   public:
    explicit Residues(const X& m) : modulus_(m) {}

    X power(const X& f, const mpz_class& exponent) const {
      const NTL::ZZ e = integer(exponent);
      X result;
      if (NTL::IsX(f))
        NTL::PowerXMod(result, e, modulus_);
      else
        NTL::PowerMod(result, f, e, modulus_);
      return result;
    }
    /// A square and a product by x have quicker methods.
    X multiply(const X& f, const X& g) const {
      if (&f == &g) return NTL::SqrMod(f, modulus_);
      return NTL::IsX(g) ? NTL::MulByXMod(f, modulus_.val()) : NTL::MulMod(f, g, modulus_);
    }
    /// f(g).
    X compose(const X& f, const X& g) const { return NTL::CompMod(f, g, modulus_); }

   private:
    static NTL::ZZ integer(const mpz_class& n) {
      NTL::ZZ result;
      NTL::ZZ_limbs_set(result, mpz_limbs_read(n.get_mpz_t()), static_cast<long>(mpz_size(n.get_mpz_t())));
      return result;
    }

    Modulus modulus_;
  };

 private:
  NtlTurn turn_;
};

class NtlBinaryRing : public NtlRing<NTL::GF2X, NTL::GF2XModulus> {
 public:
  static Element in(PolyView f) {
    Element result;
    result.xrep.SetLength(std::ssize(f));
    std::ranges::copy(f, result.xrep.elts());
    return result;
  }
  static Poly out(const Element& f) { return {f.xrep.elts(), f.xrep.elts() + f.xrep.length()}; }
  static Word resultant(const Element& f, const Element& g) { return NTL::IsOne(NTL::GCD(f, g)); }
};

/// Sets this thread's NTL modulus for as long as it lives, and then restores the caller's.
class NtlPrimeRing : public NtlRing<NTL::zz_pX, NTL::zz_pXModulus> {
 public:
  explicit NtlPrimeRing(Field field) : scope_(context(field.p())) {}

  /// NTL ends the process past either bound: 60 bits for p, and the length of its transforms.
  static bool covers(Field field, std::size_t coefficients) {
    return field.p() < static_cast<Word>(NTL_SP_BOUND) && coefficients < std::size_t{1}
                                                                             << (NTL_FFTMaxRoot - 2);
  }

  static Element in(PolyView f) {
    Element result;
    result.rep.SetLength(std::ssize(f));
    NTL::zz_p* to = result.rep.elts();
    for (const Word c : f) (to++)->LoopHole() = static_cast<long>(c);
    return result;
  }
  static Poly out(const Element& f) {
    Poly result(f.rep.length());
    std::ranges::transform(f.rep, result.begin(), [](const NTL::zz_p& c) { return NTL::rep(c); });
    return result;
  }
  static Word resultant(const Element& f, const Element& g) { return NTL::rep(NTL::resultant(f, g)); }

 private:
  // Setting up a modulus costs more than a small gcd, so each thread remembers its last.
  static const NTL::zz_pContext& context(Word p) {
    struct Last {
      Word p = 0;
      NTL::zz_pContext context;
    };
    auto& [last, remembered] = per_thread<Last>();
    if (last != p) remembered = NTL::zz_pContext(static_cast<long>(p));
    last = p;
    return remembered;
  }

  NTL::zz_pPush scope_;
};

}  // namespace polybatch::libraries
