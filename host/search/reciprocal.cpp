#include "host/search/reciprocal.hpp"

#include "host/notation/modular_ring.hpp"

namespace polybatch::search {
namespace {

Word reciprocal_word(Word f) { return f % 2 == 0 ? f : reverse_bits(f) >> std::countl_zero(f); }

}  // namespace

PolyView Reciprocal::of(PolyView f) {
  if (coefficient(field_, f, 0) == 0) return f;
  if (!field_.binary()) {
    const ModularRing ring{field_.p()};
    const Word scale = ring.invert(f[0]);
    image_.assign(f.rbegin(), f.rend());
    for (Word& c : image_) c = c == 0 ? 0 : ring.multiply(c, scale);
  } else if (f.size() == 1) {
    image_.assign(1, reciprocal_word(f[0]));
  } else {
    image_ = reciprocal(field_, f);
  }
  return image_;
}

void Reciprocal::keep_smaller(PolyList& polys) {
  kept_.clear();
  if (polys.width() == 1) {
    // Half are kept, at random, so a branch would be mispredicted half the time.
    Word* rows = kept_.push_rows(polys.size(), 1);
    std::size_t count = 0;
    for (const Word f : std::span(polys.data(), polys.size())) {
      rows[count] = f;
      count += f <= reciprocal_word(f);
    }
    kept_.truncate(count);
  } else {
    for (std::size_t i = 0; i < polys.size(); ++i)
      if (!is_larger(polys[i])) kept_.push(polys[i]);
  }
  std::swap(polys, kept_);
}

}  // namespace polybatch::search
