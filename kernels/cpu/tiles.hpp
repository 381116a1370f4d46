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

/// A word of each row becomes a lane. `Tag` keeps instruction sets apart.
template <class Vector, class Tag>
struct WordTiles {
  using Scalar [[gnu::may_alias]] = typename LaneAccess<Vector>::Scalar;
  static constexpr int kLanes = LaneAccess<Vector>::kCount;

  /// Lanes past the tile's count become zero.
  static void load(Tile<const u64> tile, int length, Vector* elements) {
    if (tile.count < kLanes)
      for (int i = 0; i < length; ++i) elements[i] = Vector{};
    for (int lane = 0; lane < tile.count; ++lane) {
      const u64* row = tile.rows + lane * tile.stride;
      Scalar* to = reinterpret_cast<Scalar*>(elements) + lane;
      POLYBATCH_UNROLL
      for (int i = 0; i < length; ++i) to[i * kLanes] = static_cast<Scalar>(row[i]);
    }
  }

  static void store(Vector* elements, int length, Tile<u64> tile) {
    int used = length;  // a gcd is mostly zeros
    while (used > 0 && !Tag::any(elements[used - 1])) --used;
    for (int lane = 0; lane < tile.count; ++lane) {
      u64* row = tile.rows + lane * tile.stride;
      const Scalar* from = reinterpret_cast<const Scalar*>(elements) + lane;
      POLYBATCH_UNROLL
      for (int i = 0; i < used; ++i) row[i] = from[i * kLanes];
      for (int i = used; i < length; ++i) row[i] = 0;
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
