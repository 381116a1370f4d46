// The rejection test, on the lanes of a CPU vector or a CUDA warp. It works on the reciprocal of each
// candidate, which has the same distances, and whose reflected register has Koopman's notation as its taps.
//
// 1. With a candidate in each lane, it tries errors of a few data bits and counts their check bits.
// 2. With all lanes on one survivor, each on its own stretch of the data, it drops the residues x^i into
//    buckets by a field of their bits, and adds each to the one that it displaces, which clears that field.
//    The sums go the same way by a second field. That makes errors of four data bits, as in Wagner's
//    birthday algorithm, with so few check bits left that they are often light, or even 0.
//
// `Lanes` has:
//   Scalar, Vector, kLanes   a residue; what this thread holds of the lanes; how many there are in all
//   kBlock                   how many vectors to take between tests for the end
//   load(p), store(p, v)     of kLanes scalars             any(v)   whether any lane is not 0
//   exchange(p, i, s)        with p[i], atomically         clear(p, n), sync()
//   for_block(n, f)          calls f(0) to f(n - 1), for n up to kBlock
//   any_after(block, n, f, g)   whether g(f(s)) holds for any scalar s of n vectors
#pragma once
#include "kernels/algorithms/bit_count.hpp"
#include "kernels/rejection.hpp"

namespace polybatch::kernels {

template <class Lanes>
class RejectionTest {
 public:
  using Scalar = typename Lanes::Scalar;
  using Vector = typename Lanes::Vector;

  /// `scratch` has rejection_scratch_words(), and is aligned for a vector.
  POLYBATCH_INLINE RejectionTest(const Rejection& job, Scalar* scratch)
      : job_(job),
        taps_(scratch),
        verdicts_(taps_ + kMostRejectionLanes),
        starts_(verdicts_ + kMostRejectionLanes),
        buckets_(starts_ + kLanes * kLanes) {}

  /// 1 in the lanes whose candidates it rejects, and otherwise 0.
  POLYBATCH_INLINE Vector run(Vector taps) const {
    const Vector rejected = try_patterns(taps) >> kSign;
    if (job_.rounds == 0 || job_.length < kLanes || !Lanes::any(rejected ^ 1)) return rejected;
    Lanes::sync();
    Lanes::store(taps_, taps);
    Lanes::store(verdicts_, rejected);
    store_starts(taps);
    for (int lane = 0; lane < kLanes; ++lane) {
      Lanes::sync();
      bool found = verdicts_[lane] != 0;
      for (int round = 0; round < job_.rounds && !found; ++round) found = try_buckets(lane, round);
      Lanes::sync();
      verdicts_[lane] = found ? 1 : 0;
    }
    Lanes::sync();
    return Lanes::load(verdicts_);
  }

 private:
  static constexpr int kLanes = Lanes::kLanes, kBlock = Lanes::kBlock, kSign = 8 * sizeof(Scalar) - 1;

  POLYBATCH_INLINE static Vector times_x(Vector v, Vector taps) { return v >> 1 ^ (taps & (0 - (v & 1))); }

  POLYBATCH_INLINE Vector times(Vector a, Vector b, Vector taps) const {
    Vector product{};
    for (int k = 0; k < job_.width; ++k, b >>= 1) product = times_x(product, taps) ^ (a & (0 - (b & 1)));
    return product;
  }

  /// Has its sign set where these check bits and so many data bits are too few.
  POLYBATCH_INLINE Vector too_light(Vector check, int data_bits) const {
    return count_bits<Scalar>(check) - static_cast<Scalar>(job_.distance - data_bits);
  }

  /// Moves an error of `data_bits` over `span` places along the data. False when that was the last to try.
  POLYBATCH_INLINE bool slide(Vector check, int data_bits, u32 span, Vector taps, Vector& light,
                              u32& budget) const {
    const u32 places = least(job_.length - span, budget);
    budget -= places;
    for (u32 done = 0; done < places; done += 8) {
      for (u32 k = least(places - done, 8U); k > 0; --k, check = times_x(check, taps))
        light |= too_light(check, data_bits);
      if (!Lanes::any(~light >> kSign)) return false;
    }
    return budget > 0;
  }

  /// The sign is set in the lanes that it rejects. The first data bit has the taps as its check bits.
  POLYBATCH_INLINE Vector try_patterns(Vector taps) const {
    Vector light{}, last = taps;
    u32 budget = job_.patterns;
    if (!slide(taps, 1, 0, taps, light, budget)) return light;
    for (u32 span = 1; span < job_.length; ++span) {
      last = times_x(last, taps);
      if (!slide(taps ^ last, 2, span, taps, light, budget)) return light;
    }
    last = times_x(taps, taps);
    for (u32 span = 2; span < job_.length; ++span) {
      last = times_x(last, taps);
      Vector middle = taps;
      for (u32 k = 1; k < span; ++k) {
        middle = times_x(middle, taps);
        if (!slide(taps ^ middle ^ last, 3, span, taps, light, budget)) return light;
      }
    }
    return light;
  }

  /// For each candidate, the residue of the first data bit of each stretch.
  POLYBATCH_INLINE void store_starts(Vector taps) const {
    const u32 stretch = job_.length / kLanes;
    int squarings = 0;
    while (stretch >> squarings >= 2U * job_.width) ++squarings;
    Vector jump = Vector{} + (Scalar{1} << (job_.width - 1));
    for (u32 k = stretch >> squarings; k > 0; --k) jump = times_x(jump, taps);
    while (squarings-- > 0) {
      jump = times(jump, jump, taps);
      if ((stretch >> squarings & 1) != 0) jump = times_x(jump, taps);
    }
    Vector start = taps;
    for (int k = 0; k < kLanes; ++k) {
      if (k > 0) start = times(start, jump, taps);
      Lanes::store(starts_ + k * kLanes, start);
    }
  }

  /// No data bit is taken twice, so no two sums have the same terms, and no error is empty. An empty bucket
  /// holds 0, which only makes an error of fewer data bits than it is taken for.
  POLYBATCH_INLINE bool try_buckets(int lane, u32 round) const {
    Lanes::clear(buckets_, (1 << job_.residue_bits) + (1 << job_.sum_bits));
    // Each round picks its two fields anew, apart from each other.
    const u32 places = job_.width - job_.residue_bits - job_.sum_bits + 1;
    const u32 a = (round * 0x9e37 & 0xffff) * places >> 16, b = (round * 0x6a09 & 0xffff) * places >> 16;
    const u32 residue_field = a <= b ? a : a + job_.sum_bits, sum_field = a <= b ? b + job_.residue_bits : b;
    // Residues are rotated to bring the first field to the bottom, which changes no weight.
    Scalar *const of_residues = buckets_, *const of_sums = buckets_ + (1 << job_.residue_bits);
    const u32 sum_shift = (sum_field - residue_field) & kSign;
    const Scalar residue_mask = (Scalar{1} << job_.residue_bits) - 1,
                 sum_mask = (Scalar{1} << job_.sum_bits) - 1;
    const Scalar most_check_bits = job_.distance - 5;
    const auto pair = [=](Scalar v) POLYBATCH_INLINE_LAMBDA {
      return v ^ Lanes::exchange(of_residues, v & residue_mask, v);
    };
    const auto ends_light = [=](Scalar sum) POLYBATCH_INLINE_LAMBDA {
      const Scalar check = sum ^ Lanes::exchange(of_sums, sum >> sum_shift & sum_mask, sum);
      return count_bits<Scalar>(check) <= most_check_bits;
    };

    const Vector taps = Vector{} + taps_[lane];
    Vector residue = Lanes::load(starts_ + lane, kLanes);
    for (u32 left = least(job_.length, job_.residues) / kLanes; left > 0;) {
      const int count = least<u32>(left, kBlock);
      left -= count;
      Vector block[kBlock];
      Lanes::for_block(count, [&](int k) POLYBATCH_INLINE_LAMBDA {
        block[k] = residue >> residue_field | residue << (-residue_field & kSign);
        residue = times_x(residue, taps);
      });
      if (Lanes::any_after(block, count, pair, ends_light)) return true;
    }
    return false;
  }

  Rejection job_;
  Scalar *taps_, *verdicts_, *starts_, *buckets_;
};

}  // namespace polybatch::kernels
