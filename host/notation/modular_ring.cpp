#include "host/notation/modular_ring.hpp"

#include <gmp.h>

#include <bit>
#include <string>

#include "host/notation/characters.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

Word ModularRing::integer(std::string_view digits) const {
  unsigned __int128 value = 0;
  for (const char digit : digits) {
    value = value * 10 + static_cast<unsigned>(digit - '0');
    if (value >> 120 != 0) value %= p;
  }
  return static_cast<Word>(value % p);
}

// Kronecker substitution: one integer product, with slots so wide that no coefficient carries.
std::vector<Word> ModularRing::product(const std::vector<Word>& f, const std::vector<Word>& g) const {
  if (f.size() < g.size()) return product(g, f);
  const auto slot = static_cast<std::size_t>(2 * std::bit_width(p) + std::bit_width(g.size()) + 63) / 64;
  const auto spread = [slot](const std::vector<Word>& coefficients) {
    std::vector<mp_limb_t> limbs(coefficients.size() * slot);
    for (std::size_t i = 0; i < coefficients.size(); ++i) limbs[i * slot] = coefficients[i];
    return limbs;
  };
  const std::vector<mp_limb_t> a = spread(f), b = spread(g);
  std::vector<mp_limb_t> limbs(a.size() + b.size());
  mpn_mul(limbs.data(), a.data(), std::ssize(a), b.data(), std::ssize(b));
  std::vector<Word> result(f.size() + g.size() - 1);
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = mpn_mod_1(&limbs[i * slot], static_cast<mp_size_t>(slot), p);
  return result;
}

void ModularRing::check_modulus(std::string_view digits) const {
  if (digits == std::to_string(p)) return;
  const std::string stated = digits.size() > 20 ? "P" : std::string(digits);
  throw InputError("its modulus is " + excerpt(digits) + " but the field is Z_" + std::to_string(p) +
                   "; give the modulus with -p " + stated);
}

}  // namespace polybatch
