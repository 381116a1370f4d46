#include "host/engine/multiplier.hpp"

#include "host/engine/crossover.hpp"
#include "host/engine/words.hpp"
#include "host/libraries/arithmetic.hpp"

namespace polybatch {

Multiplier::Multiplier(Field field, const Devices& devices)
    : field_(field), cpu_(devices.instruction_set()), on_kernels_(field.binary() && has_carryless(cpu_)) {}

Poly Multiplier::operator()(PolyView f, PolyView g) const {
  if (f.empty() || g.empty()) return {};
  if (!on_kernels_) return libraries::mul(field_, f, g);
  const std::size_t words = kernels::product_scratch_words(as_words(f), as_words(g));
  const auto scratch = words == 0 ? nullptr : std::make_unique_for_overwrite<Word[]>(words);
  Poly product(f.size() + g.size());
  cpu_.multiply(as_words(f), as_words(g), product.data(), scratch.get());
  trim(product);
  return product;
}

}  // namespace polybatch
