// Reduction modulo a long polynomial over GF(2) with few terms, in linear time: a tile of the product gets a
// shifted copy of the multiplier for each term. The copies are read at any byte, so a term costs one load and
// one xor, and the terms that need the same shift within a byte share it.
#pragma once
#include "kernels/algorithms/word_vectors.hpp"
#include "kernels/long_jobs.hpp"

namespace polybatch::kernels {

template <class Ops>
class Folding : WordVectors<Ops> {
  using Base = WordVectors<Ops>;
  using Base::kWords, Base::load, Base::store;
  using Vector = typename Ops::Vector;

 public:
  static void fold(const SparseModulus& f, const u64* product, u64* r) {
    const auto read = [product](int word) POLYBATCH_INLINE_LAMBDA { return load(product + word); };
    f.tile_words == kWords ? sweep<1>(f, r, read) : sweep<4>(f, r, read);
  }

  /// In place: the result never overtakes the words that are still to be squared.
  static void fold_squares(const SparseModulus& f, u64* r, int times) {
    for (; times > 0; --times) f.tile_words == kWords ? square<1>(f, r) : square<4>(f, r);
  }

  /// With n = 2h - 1 and the middle exponent 2s, let b = r / (1 + x^s) mod x^h, and r + b (1 + x^s) = c x^h.
  /// Then r^2 / x^n = b^2 + x c^2: the folding happens before the squaring, on rows half as long.
  static void trinomial_squares(const OddTrinomial& f, u64* r, int times) {
    const int h = (f.degree + 1) / 2, s = f.half_middle, last = (h - 1) / 64 / kWords * kWords;
    const int untouched = least(s / 64 / kWords * kWords, last);
    u64 mask[kWords];
    for (int i = 0; i < kWords; ++i) {
      const int bits = h - 64 * (last + i);
      mask[i] = bits >= 64 ? ~u64{0} : (u64{1} << most(bits, 0)) - 1;
    }
    u64* const b = f.root;
    const Shifted earlier(b, -s), upper(r, h), overflow(b, h - s);
    for (; times > 0; --times) {
      for (int i = 0; i < untouched; i += kWords) store(b + i, load(r + i));
      for (int i = untouched; i < last; i += kWords) store(b + i, load(r + i) ^ earlier.at(i));
      store(b + last, (load(r + last) ^ earlier.at(last)) & load(mask));
      // Each c is read before the stores reach it.
      Vector c = upper.at(0) ^ overflow.at(0);
      const auto interleave = [&](int i, Vector next_c) POLYBATCH_INLINE_LAMBDA {
        const Wide<Vector> result = Base::interleaved(load(b + i), c);
        c = next_c;
        store(r + 2 * i, result.low);
        store(r + 2 * i + kWords, result.high);
      };
      for (int i = 0; i < untouched; i += kWords)
        interleave(i, upper.at(i + kWords) ^ overflow.at(i + kWords));
      for (int i = untouched; i <= last; i += kWords) interleave(i, upper.at(i + kWords));
    }
  }

 private:
  /// A row divided by x^bits, which may be negative.
  struct Shifted {
    const u8* from;
    Vector down, up;

    POLYBATCH_INLINE Shifted(const u64* row, int bits)
        : from(reinterpret_cast<const u8*>(row) + (bits >> 3)), down(Vector{} + (bits & 7)), up(8 - down) {}
    POLYBATCH_INLINE Vector at(int word) const {
      return load(from + 8 * word) >> down | load(from + 8 * word + 1) << up;
    }
  };

  template <int kTile>
  POLYBATCH_INLINE static void square(const SparseModulus& f, u64* r) {
    Wide<Vector> spread{};
    sweep<kTile>(f, r, [&](int word) POLYBATCH_INLINE_LAMBDA {
      if (word % (2 * kWords) != 0) return spread.high;
      spread = Base::squared(load(r + word / 2));
      return spread.low;
    });
  }

  /// `product(word)` gives the vector at that word. It is asked for each in turn.
  template <int kTile, class Product>
  POLYBATCH_INLINE static void sweep(const SparseModulus& f, u64* r, Product product) {
    const int words = f.words;
    const int* const offsets = f.offsets;
    u64* const multiplier = f.multiplier;
    const SparseModulus::Run* run = f.runs;
    Vector below{};
    for (int index = 0; index < 2 * words / (kTile * kWords); ++index) {
      const int tile = index * kTile * kWords;
      Vector sum[kTile], spill[kTile] = {};
      POLYBATCH_UNROLL
      for (int i = 0; i < kTile; ++i) sum[i] = product(tile + i * kWords);
      for (; run->tile == tile; ++run) {
        Vector copies[kTile] = {};
        for (int t = run->first, end = run->end; t != end; ++t) {
          const u8* const from = reinterpret_cast<const u8*>(multiplier) + (8 * tile - offsets[t]);
          POLYBATCH_UNROLL
          for (int i = 0; i < kTile; ++i) copies[i] ^= load(from + i * sizeof(Vector));
        }
        POLYBATCH_UNROLL
        for (int i = 0; i < kTile; ++i) {
          sum[i] ^= copies[i] << run->shift;
          spill[i] ^= copies[i] >> (64 - run->shift);
        }
      }
      u64* const to = tile < words ? multiplier + tile : r + (tile - words);
      POLYBATCH_UNROLL
      for (int i = 0; i < kTile; ++i) {
        store(to + i * kWords, sum[i] ^ Base::raised(below, spill[i]));
        below = spill[i];
      }
    }
  }
};

}  // namespace polybatch::kernels
