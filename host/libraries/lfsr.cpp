// Massey's algorithm by halves, on fast products. The libraries' own functions need twice as many terms as
// the complexity, and so cannot give his answer for any sequence.
//
// The state is the connection polynomial C, and the correction B, scaled so that its discrepancy is 1. A run
// of k steps multiplies (C, B) by a matrix of degree at most k, which follows from the next k discrepancies
// of each.
#include "host/core/sequence.hpp"
#include "host/core/steps.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/libraries/flint_ring.hpp"
#include "host/libraries/linear.hpp"

namespace polybatch::libraries {
namespace {

class Massey {
 public:
  using Pair = std::array<Poly, 2>;
  using Transition = std::array<Pair, 2>;

  Massey(Field field, std::size_t terms) : field_(field), mod_(FlintRing(field).mod()), terms_(terms) {}

  /// Takes the next steps. What the discrepancies hold beyond those does not matter.
  Transition advance(PolyView of_c, PolyView of_b, std::size_t steps) {
    const std::size_t words = field_.words_for(steps), half = words / 2;
    of_c = words_between(of_c, 0, words), of_b = words_between(of_b, 0, words);
    if (words <= (field_.binary() ? kBinaryRunWords : kOddRunWords)) return step_by_step(of_c, of_b, steps);
    const std::size_t early_steps = field_.binary() ? 64 * half : half;
    const Transition early = advance(of_c, of_b, early_steps);
    const Poly next_c = combination(early[0], of_c, of_b), next_b = combination(early[1], of_c, of_b);
    const Transition late =
        advance(words_between(next_c, half, words), words_between(next_b, half, words), steps - early_steps);
    Transition whole;
    for (const int i : {0, 1})
      for (const int j : {0, 1}) whole[i][j] = combination(late[i], early[0][j], early[1][j]);
    return whole;
  }

  Poly combination(const Pair& factors, PolyView f, PolyView g) const {
    return add(field_, mul(field_, factors[0], f), mul(field_, factors[1], g));
  }

  /// The top coefficient is lost.
  void multiply_by_x(Poly& f) const {
    for (std::size_t i = f.size(); i-- > 1;) f[i] = field_.binary() ? f[i] << 1 | f[i - 1] >> 63 : f[i - 1];
    f[0] = field_.binary() ? f[0] << 1 : 0;
  }

  std::size_t complexity() const { return complexity_; }

 private:
  // The longest runs that are quicker step by step, and the sequences that take long enough to report on.
  static constexpr std::size_t kBinaryRunWords = 8, kOddRunWords = 32, kLongWords = 1 << 13;

  static PolyView words_between(PolyView f, std::size_t begin, std::size_t end) {
    return begin < f.size() ? trimmed(f.subspan(begin, std::min(end, f.size()) - begin)) : PolyView();
  }

  /// Each of c and b is a row of the transition, followed by its discrepancies.
  Transition step_by_step(PolyView of_c, PolyView of_b, std::size_t steps) {
    const std::size_t width = field_.words_for(steps + 1);
    const auto size = static_cast<slong>(3 * width);
    Poly c(size), b(size), old;
    c[0] = b[width] = 1;
    std::ranges::copy(of_c, &c[2 * width]), std::ranges::copy(of_b, &b[2 * width]);
    for (std::size_t i = 0; i < steps; ++i, ++taken_, multiply_by_x(b)) {
      const Word discrepancy = coefficient(field_, std::span(c).subspan(2 * width), i);
      if (discrepancy == 0) continue;
      const bool grows = 2 * complexity_ <= taken_;
      if (grows) old = c, complexity_ = taken_ + 1 - complexity_;
      if (field_.binary()) {
        std::ranges::transform(c, b, c.begin(), std::bit_xor());
        if (grows) std::swap(b, old);
      } else {
        _nmod_vec_scalar_addmul_nmod(c.data(), b.data(), size, nmod_neg(discrepancy, mod_), mod_);
        if (grows) _nmod_vec_scalar_mul_nmod(b.data(), old.data(), size, nmod_inv(discrepancy, mod_), mod_);
      }
    }
    if (field_.words_for(terms_) >= kLongWords) report_step("finding the recurrence", taken_, terms_);
    const auto row = [&](PolyView f) {
      return Pair{to_poly(words_between(f, 0, width)), to_poly(words_between(f, width, 2 * width))};
    };
    return {row(c), row(b)};
  }

  Field field_;
  nmod_t mod_;
  std::size_t terms_, taken_ = 0, complexity_ = 0;
};

}  // namespace

Poly lfsr(Field field, PolyView sequence) {
  const std::size_t terms = length_of(field, sequence);
  Massey massey(field, terms);
  // At the start C = 1 and B = x, whose first discrepancy counts as 1.
  Poly of_b = to_poly(sequence);
  massey.multiply_by_x(of_b);
  of_b[0] |= 1;
  const Massey::Transition transition = massey.advance(sequence, of_b, terms);
  Poly connection = massey.combination(transition[0], Poly{1}, poly_x(field));
  // Its degree may be below the complexity, so a 1 holds the place of the top term during the reversal.
  const std::size_t length = massey.complexity();
  const Word top = coefficient(field, connection, length);
  set_coefficient(field, connection, length, 1);
  Poly recurrence = reciprocal(field, connection);
  set_coefficient(field, recurrence, 0, top);
  return recurrence;
}

}  // namespace polybatch::libraries
