// --distance, --length and --best: narrows polynomials down to those whose CRCs are good enough. The
// rejection test takes nearly all of the others, and the exact test decides on what it leaves.
#pragma once
#include "host/crc/distance.hpp"
#include "host/crc/multiples.hpp"
#include "host/crc/rejector.hpp"
#include "host/ops/method.hpp"
#include "host/search/options.hpp"

namespace polybatch::search {

/// Serves one thread.
class CrcFilter {
 public:
  CrcFilter(const Options& options, GroupOrders& groups, Devices& devices);

  /// Keeps those of `polys`, all of degree n, that meet options.requirement(bar).
  void narrow(int n, Word bar, PolyList& polys);
  /// For --best: keeps only the best, if they reach the bar, and returns what they reach or else 0.
  Word narrow_to_best(int n, Word bar, PolyList& polys);

 private:
  /// Sets `survivors_` and `periods_` from a part of `polys`.
  void reject(int n, Requirement requirement, const PolyList& polys, std::size_t first, std::size_t count);
  bool meets(const crc::Crc& crc, Requirement requirement);
  Word score(const crc::Crc& crc);

  const Options& options_;
  bool on_reference_;
  Environment environment_;
  crc::Rejector rejector_;
  crc::Multiples multiples_;
  crc::Distances distances_;

  std::vector<Word> taps_, periods_;
  std::vector<kernels::u8> passed_;
  Records survivors_;
  PolyList kept_;
};

}  // namespace polybatch::search
