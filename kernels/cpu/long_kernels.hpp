// The kernels for one long polynomial over GF(2), on the carry-less products of `Ops`.
#pragma once
#include "kernels/algorithms/folding.hpp"
#include "kernels/algorithms/karatsuba.hpp"

namespace polybatch::kernels {

template <class Ops>
constexpr LongKernels long_kernels() {
  if constexpr (WordVectors<Ops>::kWords == 1) {
    return {};
  } else {
    return {.vector_words = WordVectors<Ops>::kWords,
            .multiply = Karatsuba<Ops>::multiply,
            .square = Karatsuba<Ops>::square,
            .fold = Folding<Ops>::fold,
            .fold_squares = Folding<Ops>::fold_squares,
            .trinomial_squares = Folding<Ops>::trinomial_squares};
  }
}

}  // namespace polybatch::kernels
