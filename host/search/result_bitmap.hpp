// The results of a degree, as a bitmap. Filling it from the unordered generator and reading it in order is
// several times faster than a scan. Where it would take too much memory, it covers one slice of the ranks at
// a time, and the generator runs once for each.
#pragma once
#include <condition_variable>
#include <memory>
#include <mutex>
#include <shared_mutex>

#include "host/engine/engine.hpp"
#include "host/search/options.hpp"

namespace polybatch::search {

/// Whether a scan that has `left` positions of this degree before it is better served by bitmaps.
bool bitmap_pays(const Options& options, std::int64_t degree, const mpz_class& left);

class ResultBitmap {
 public:
  /// Of the slice in which this rank lies.
  ResultBitmap(const Options& options, int degree, Word rank);
  ~ResultBitmap();
  ResultBitmap(const ResultBitmap&) = delete;
  ResultBitmap& operator=(const ResultBitmap&) = delete;

  int degree() const { return degree_; }
  /// The ranks, among the monic polynomials, that it covers.
  Word begin() const { return begin_; }
  Word end() const { return end_; }

  /// Returns once the bitmap is full. Every thread that calls it meanwhile shares in the work.
  void complete(Engine& engine, const GroupOrder& group);
  /// Appends the results among `count` monic polynomials from the one of rank `first`.
  void read(Word first, Word count, PolyList& found) const;

 private:
  void mark(const PolyList& values, std::vector<Word>& bits);
  void read_binary(Word first, Word count, PolyList& found) const;
  void read_odd(Word first, Word count, PolyList& found) const;

  Field field_;
  bool primitive_;
  int degree_;
  Word ranks_, begin_, end_;
  // Over GF(2), bit i is for x^n + 4i + 1, with or without x: only one of the two has an odd weight.
  // Otherwise it is for the rank begin_ + i.
  std::size_t bytes_;
  Word* bits_;
  std::shared_mutex marking_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Word next_block_ = 0;
  unsigned busy_ = 0;
  std::exception_ptr failure_;
};

/// Keeps the latest bitmap of a search. Thread-safe.
class BitmapCache {
 public:
  /// Nothing unless this rank has one, or comes after the latest and `begin` is set.
  std::shared_ptr<ResultBitmap> covering(const Options& options, std::int64_t degree, const mpz_class& rank,
                                         bool begin);

 private:
  std::mutex mutex_;
  std::shared_ptr<ResultBitmap> latest_;
};

}  // namespace polybatch::search
