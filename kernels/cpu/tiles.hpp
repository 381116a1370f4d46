// Moves a tile of problems between rows of words and Elements, where lane i holds row i.
#pragma once
#include "kernels/algorithms/transpose.hpp"

namespace polybatch::kernels {

/// Up to a vector's worth of rows, `stride` words apart.
template <class Word>
struct Tile {
  Word* rows;
  std::size_t stride;
  int count;

  POLYBATCH_INLINE Tile at(int word) const { return {rows + word, stride, count}; }
};

template <class Vector>
struct LaneAccess {
  using Scalar [[gnu::may_alias]] = decltype(Vector{});
  static constexpr int kCount = 1;
};

template <class Vector>
  requires requires(Vector v) { v[0]; }
struct LaneAccess<Vector> {
  template <class T>
  static T plain(T);
  using Scalar [[gnu::may_alias]] = decltype(plain(Vector{}[0]));
  static constexpr int kCount = sizeof(Vector) / sizeof(Scalar);
};

/// Transposes a square of 2, 4 or 8 words, by interleaving its upper and lower half once per halving.
template <class Words, int kSize>
POLYBATCH_INLINE void transpose_words(Words (&rows)[kSize]) {
  constexpr int kRounds = bit_length(kSize - 1);
  POLYBATCH_UNROLL
  for (int round = 0; round < kRounds; ++round) {
    Words next[kSize];
    POLYBATCH_UNROLL
    for (int i = 0; i < kSize / 2; ++i) {
      const Words a = rows[i], b = rows[i + kSize / 2];
      if constexpr (kSize == 2) {
        next[0] = __builtin_shufflevector(a, b, 0, 2);
        next[1] = __builtin_shufflevector(a, b, 1, 3);
      } else if constexpr (kSize == 4) {
        next[2 * i] = __builtin_shufflevector(a, b, 0, 4, 1, 5);
        next[2 * i + 1] = __builtin_shufflevector(a, b, 2, 6, 3, 7);
      } else {
        next[2 * i] = __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
        next[2 * i + 1] = __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
      }
    }
    POLYBATCH_UNROLL
    for (int i = 0; i < kSize; ++i) rows[i] = next[i];
  }
}

/// A word of each row becomes a lane. `Tag` keeps instruction sets apart.
template <class Vector, class Tag>
struct WordTiles {
  using Scalar [[gnu::may_alias]] = typename LaneAccess<Vector>::Scalar;
  static constexpr int kLanes = LaneAccess<Vector>::kCount;

  /// Lanes past the tile's count repeat its last row, so that they keep in step with the others.
  static void load(Tile<const u64> tile, int length, Vector* elements) {
    if constexpr (kWords > 1) {
      if (tile.count == kLanes && length >= kWords) {
        for (int i = 0; i < length; i += kWords) {
          const int first = least(i, length - kWords);
          load_square(tile.at(first), elements + first);
        }
        return;
      }
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      const u64* row = tile.rows + least(lane, tile.count - 1) * tile.stride;
      Scalar* to = reinterpret_cast<Scalar*>(elements) + lane;
      for (int i = 0; i < length; ++i) to[i * kLanes] = static_cast<Scalar>(row[i]);
    }
  }

  static void store(Vector* elements, int length, Tile<u64> tile) {
    if constexpr (kWords > 1) {
      if (tile.count == kLanes && length >= kWords) {
        for (int i = 0; i < length; i += kWords) {
          const int first = least(i, length - kWords);
          store_square(elements + first, tile.at(first));
        }
        return;
      }
    }
    for (int lane = 0; lane < tile.count; ++lane) {
      u64* row = tile.rows + lane * tile.stride;
      const Scalar* from = reinterpret_cast<const Scalar*>(elements) + lane;
      for (int i = 0; i < length; ++i) row[i] = from[i * kLanes];
    }
  }

  /// masks[i] becomes the lanes whose row has bit i in its first word.
  static void load_bits(Tile<const u64> tile, Vector* masks) {
    for (int i = 0; i < 64; ++i) masks[i] = Vector{};
    for (int lane = 0; lane < tile.count; ++lane) {
      Scalar* to = reinterpret_cast<Scalar*>(masks) + lane;
      for (u64 bits = tile.rows[lane * tile.stride]; bits != 0; bits &= bits - 1)
        to[__builtin_ctzll(bits) * kLanes] = static_cast<Scalar>(~u64{0});
    }
  }

  static void store_mask(Vector mask, int count, u8* flags) {
    for (int lane = 0; lane < count; ++lane) flags[lane] = reinterpret_cast<const Scalar*>(&mask)[lane] & 1;
  }

 private:
  static constexpr int kWords = sizeof(Vector) / 8, kPerWord = kLanes / kWords, kBits = 8 * sizeof(Scalar);
  using Words [[gnu::vector_size(sizeof(Vector))]] = u64;

  /// kWords coefficients of every row. Neighbouring rows share a word, and the words are transposed.
  POLYBATCH_INLINE static void load_square(Tile<const u64> tile, Vector* elements) {
    Words square[kWords] = {};
    POLYBATCH_UNROLL
    for (int w = 0; w < kWords; ++w) {
      POLYBATCH_UNROLL
      for (int k = 0; k < kPerWord; ++k, tile.rows += tile.stride) {
        Words row;
        __builtin_memcpy(&row, tile.rows, sizeof row);
        square[w] |= row << k * kBits;
      }
    }
    transpose_words(square);
    POLYBATCH_UNROLL
    for (int w = 0; w < kWords; ++w) elements[w] = Vector(square[w]);
  }

  POLYBATCH_INLINE static void store_square(const Vector* elements, Tile<u64> tile) {
    Words square[kWords];
    POLYBATCH_UNROLL
    for (int w = 0; w < kWords; ++w) square[w] = Words(elements[w]);
    transpose_words(square);
    POLYBATCH_UNROLL
    for (int w = 0; w < kWords; ++w) {
      POLYBATCH_UNROLL
      for (int k = 0; k < kPerWord; ++k, tile.rows += tile.stride) {
        const Words row = square[w] >> k * kBits & ~u64{0} >> (64 - kBits);
        __builtin_memcpy(tile.rows, &row, sizeof row);
      }
    }
  }
};

/// A bit of each row becomes a lane. Arrays of elements have room for whole words of them.
template <class Vector, class Tag>
struct BitTiles {
  using Word [[gnu::may_alias]] = u64;
  static constexpr int kWords = sizeof(Vector) / 8, kLanes = 64 * kWords;

  static void load(Tile<const u64> tile, int length, Vector* elements) {
    for (int i = 0; i < length; i += 64) load_bits(tile.at(i / 64), elements + i);
  }

  /// Destroys the elements.
  static void store(Vector* elements, int length, Tile<u64> tile) {
    for (int i = length; i % 64 != 0; ++i) elements[i] = Vector{};
    for (int i = 0; i < length; i += 64) {
      transpose_64(elements + i);
      each_word(tile.at(i / 64), elements + i, [](u64& row, const Word& square) { row = square; });
    }
  }

  static void load_bits(Tile<const u64> tile, Vector* masks) {
    if (tile.count < kLanes)
      for (int i = 0; i < 64; ++i) masks[i] = Vector{};
    each_word(tile, masks, [](const u64& row, Word& square) { square = row; });
    transpose_64(masks);
  }

  static void store_mask(Vector mask, int count, u8* flags) {
    const auto* bytes = reinterpret_cast<const u8*>(&mask);
    int lane = 0;
    for (; lane + 8 <= count; lane += 8) {
      const u64 apart = bytes[lane / 8] * u64{0x0101010101010101} & 0x8040201008040201;
      const u64 eight = (apart + 0x7f7f7f7f7f7f7f7f) >> 7 & 0x0101010101010101;
      __builtin_memcpy(flags + lane, &eight, 8);
    }
    for (; lane < count; ++lane) flags[lane] = bytes[lane / 8] >> (lane % 8) & 1;
  }

 private:
  /// Pairs row 64 w + i with word w of square[i], which the transposition turns into bit i of word w.
  template <class RowWord, class Move>
  POLYBATCH_INLINE static void each_word(Tile<RowWord> tile, Vector* square, Move move) {
    RowWord* row = tile.rows;
    for (int w = 0; 64 * w < tile.count; ++w) {
      Word* words = reinterpret_cast<Word*>(square) + w;
      const int count = least(64, tile.count - 64 * w);
      POLYBATCH_UNROLL
      for (int i = 0; i < count; ++i) move(row[i * tile.stride], words[i * kWords]);
      row += count * tile.stride;
    }
  }
};

}  // namespace polybatch::kernels
