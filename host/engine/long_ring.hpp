// Residues modulo one long polynomial over GF(2), in Montgomery's form: each is kept times R, a power of x.
// A modulus with few terms reduces by folding, in linear time, and any other by two more products.
#pragma once
#include <new>
#include <vector>

#include "host/core/poly.hpp"
#include "host/reference/fingerprint.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch {

/// No vector of a row straddles two cache lines.
template <class T>
struct LineAllocator {
  using value_type = T;
  static T* allocate(std::size_t n) { return static_cast<T*>(::operator new(n * sizeof(T), kLine)); }
  static void deallocate(T* block, std::size_t /*n*/) { ::operator delete(block, kLine); }
  bool operator==(const LineAllocator&) const = default;

 private:
  static constexpr std::align_val_t kLine{64};
};

class LongRing {
 public:
  using Row = std::vector<Word, LineAllocator<Word>>;
  enum class Reduction { products, folding, trinomial };
  /// The modulus is f itself, or either f or its reciprocal, whichever reduces sooner.
  enum class Modulus { exactly, or_reciprocal };
  /// In cycles, roughly.
  struct Costs {
    double square, multiply;
  };

  /// f is odd, and has at least two words.
  LongRing(const kernels::InstructionSet& cpu, PolyView f, Modulus choice);

  PolyView modulus() const { return trimmed(f_); }
  int degree() const { return degree_; }
  int words() const { return words_; }
  Reduction reduction() const { return reduction_; }
  const Costs& costs() const { return costs_; }

  Row zero() const { return Row(words_ + kernels::kLongPadding); }
  /// The residue of any polynomial.
  Row enter(PolyView g) const;
  void square(Row& r, int times);
  void multiply(Row& r, const Row& a);

  /// Whether the last step, which was a square or else a product, took that product to r: whether
  /// product + m f = r R, with the multiplier m that the step left behind.
  bool last_step_fits(bool square, reference::Fingerprint product, const Row& r) const;

 private:
  void choose_reduction(PolyView f, Modulus choice);
  void lay_out_terms(const std::vector<int>& exponents);
  void invert_modulus();
  void product(const Word* a, const Word* b, int words, Word* result);
  void reduce(Row& r);
  int radix_bits() const { return reduction_ == Reduction::trinomial ? degree_ : 64 * words_; }
  kernels::SparseModulus sparse();

  const kernels::InstructionSet& cpu_;
  const kernels::LongKernels& kernels_;
  int degree_, words_ = 0;
  Reduction reduction_ = Reduction::products;
  Costs costs_{};
  Row f_, wide_, scratch_;
  reference::Fingerprint of_modulus_;
  Row inverse_, quotient_, multiple_;  // of the reduction by products
  int tile_words_ = 0, middle_ = 0;    // of folding, as the rest
  std::vector<int> offsets_;
  std::vector<kernels::SparseModulus::Run> runs_;
  Row multiplier_, root_;
};

}  // namespace polybatch
