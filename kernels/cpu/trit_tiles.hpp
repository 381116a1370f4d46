// Moves a tile of problems over GF(3) between rows of words and Trits. Rows take 64 times the memory of the
// lanes, so they are read and written once, a few at a time and from end to end.
//
// Of each 64 rows, the first 32 take the even bits of a word and the others the odd bits.
#pragma once
#include "kernels/cpu/tiles.hpp"
#include "kernels/lanes/gf3.hpp"

namespace polybatch::kernels {

template <class Ops>
class TritTiles {
  using Element = Trits<Ops>;
  using Vector = typename Ops::Vector;
  static constexpr int kWords = sizeof(Vector) / 8;

 public:
  static constexpr int kLanes = 64 * kWords;

  /// Lanes past the tile's count repeat its last row, so that they keep in step with the others.
  static void load(Tile<const u64> tile, int length, Element* elements) {
    const int whole = length / kWords * kWords;
    for (int i = 0; i < length; ++i) elements[i] = Element{};
    for (int lane = 0; lane < kLanes; lane += kRows) {
      const u64* rows[kRows];
      POLYBATCH_UNROLL
      for (int r = 0; r < kRows; ++r) rows[r] = tile.rows + least(lane + r, tile.count - 1) * tile.stride;
      const auto gather = [&](auto sum, int i) POLYBATCH_INLINE_LAMBDA {
        POLYBATCH_UNROLL
        for (int r = 0; r < kRows; ++r) {
          decltype(sum) words;
          __builtin_memcpy(&words, rows[r] + i, sizeof words);
          sum |= words << 2 * r;
        }
        return sum << 2 * (lane % 32);
      };
      for (int i = 0; i < whole; i += kWords) pairs(elements[i + lane / 64], lane) |= gather(Vector{}, i);
      for (int i = whole; i < length; ++i) pairs(elements[i], lane)[lane / 64] |= gather(u64{}, i);
    }
    transpose(elements, whole);
    for (int i = 0; i < length; ++i) {
      const Vector first = elements[i].nonzero, second = elements[i].negative;
      const Vector twos = (first >> 1 & kEven) | (second & ~kEven);
      elements[i] = {(first & kEven) | (second & kEven) << 1 | twos, twos};
    }
  }

  /// Destroys the elements.
  static void store(Element* elements, int length, Tile<u64> tile) {
    const int whole = length / kWords * kWords;
    for (int i = 0; i < length; ++i) {
      const Vector twos = elements[i].negative, ones = elements[i].nonzero ^ twos;
      elements[i] = {(ones & kEven) | (twos & kEven) << 1, (ones >> 1 & kEven) | (twos & ~kEven)};
    }
    transpose(elements, whole);
    for (int lane = 0; lane < tile.count; ++lane) {
      u64* const row = tile.rows + lane * tile.stride;
      const int shift = 2 * (lane % 32);
#pragma GCC unroll 4
      for (int i = 0; i < whole; i += kWords) {
        const Vector words = pairs(elements[i + lane / 64], lane) >> shift & 3;
        __builtin_memcpy(row + i, &words, sizeof words);
      }
      for (int i = whole; i < length; ++i) row[i] = pairs(elements[i], lane)[lane / 64] >> shift & 3;
    }
  }

  /// masks[i] is not zero in the lanes whose row has bit i in its first word.
  static void load_bits(Tile<const u64> tile, Element* masks) {
    Vector square[64] = {};
    for (int lane = 0; lane < tile.count; ++lane)
      square[bit_for(lane)][lane / 64] = tile.rows[lane * tile.stride];
    transpose_64(square);
    for (int i = 0; i < 64; ++i) masks[i] = {square[i], Vector{}};
  }

  static void store_mask(Vector mask, int count, u8* flags) {
    for (int lane = 0; lane < count; ++lane) flags[lane] = mask[lane / 64] >> bit_for(lane) & 1;
  }

 private:
  static constexpr int kRows = 8;
  static constexpr u64 kEven = 0x5555555555555555;

  POLYBATCH_INLINE static int bit_for(int lane) { return 2 * (lane % 32) + lane / 32 % 2; }

  /// On the way, each plane of an element holds the two-bit values of 32 rows in every word.
  POLYBATCH_INLINE static Vector& pairs(Element& element, int lane) {
    return lane % 64 < 32 ? element.nonzero : element.negative;
  }

  /// Between a vector for each 64 rows, with neighbouring coefficients, and one for each coefficient.
  static void transpose(Element* elements, int length) {
    for (int i = 0; i < length; i += kWords) {
      for (int lane = 0; lane < 64; lane += 32) {
        Vector square[kWords];
        POLYBATCH_UNROLL
        for (int w = 0; w < kWords; ++w) square[w] = pairs(elements[i + w], lane);
        transpose_words(square);
        POLYBATCH_UNROLL
        for (int w = 0; w < kWords; ++w) pairs(elements[i + w], lane) = square[w];
      }
    }
  }
};

}  // namespace polybatch::kernels
