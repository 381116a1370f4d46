#include "kernels/small_irreducibles.hpp"

#include "kernels/algorithms/sieve.hpp"

namespace polybatch::kernels {

std::span<const u32> SmallIrreducibles::of_degree(int degree) {
  std::vector<u32>& found = by_degree_[degree];
  if (!found.empty()) return found;

  const u64 base = u64{1} << degree;
  std::vector<u8> composite(base / 4);
  for (int depth = 2; depth <= degree / 2; ++depth) {
    for (const u32 g : of_degree(depth)) {
      u32 place = first_multiple(g, depth, &base, degree);
      for (u32 step = 1; step <= composite.size() >> depth; place ^= next_multiple(g, step++))
        composite[place] = 1;
    }
  }
  for (u32 place = 0; place < composite.size(); ++place)
    if (composite[place] == 0) found.push_back(static_cast<u32>(base) | sieve_ending(place, 1));
  return found;
}

}  // namespace polybatch::kernels
