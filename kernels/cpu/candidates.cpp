#include "kernels/cpu/candidates.hpp"

#include <algorithm>
#include <bit>

#include "kernels/algorithms/sieve.hpp"

namespace polybatch::kernels {
namespace {

// 2^18 places fill a 32 KiB first-level cache. Wider segments are slower to mark but allow a deeper sieve,
// which pays once the degree is past twice the depth of the narrow ones.
constexpr int kNarrowSegment = 20, kWideSegment = 22;
constexpr std::size_t kPieceWords = 1 << 16;

int segment_width(int degree, u64 count) {
  const int widest = degree / 2 <= kNarrowSegment - 2 ? kNarrowSegment : kWideSegment;
  return std::clamp(bit_length(count - 1), 2, std::min(degree, widest));
}

/// Adds to a number whose digits, lowest first, are words.
void advance(std::vector<u64>& words, u64 amount) {
  for (std::size_t i = 0; amount != 0 && i < words.size(); ++i)
    amount = (words[i] += amount) < amount ? 1 : 0;
}

}  // namespace

int CandidateSource::sieve_depth(u64 p, int degree, u64 count) {
  return p == 2 ? std::clamp(segment_width(degree, count) - 2, 1, degree / 2)
                : OddCandidateSource::sieve_depth(p, degree, count);
}

void CandidateSource::list(const Window& window, const Consumer& consume) {
  if (window.p == 2) return list_binary(window, consume);
  odd_.list(window, consume);
}

void CandidateSource::sieve(const Window& window, const std::vector<u64>& base, int width) {
  places_.assign(((std::size_t{1} << (width - 2)) + 63) / 64, 0);
  for (int depth = 2; depth <= window.sieve_depth; ++depth) {
    const std::span<const u32> divisors = irreducibles_.of_degree(depth);
    kernels_.cross_off({base.data(), window.degree, width, depth, divisors.data(), divisors.size()},
                       places_.data());
  }
}

void CandidateSource::list_binary(const Window& window, const Consumer& consume) {
  const int width = segment_width(window.degree, window.count);
  const u64 size = u64{1} << width;
  std::vector<u64> base(window.first, window.first + window.width);
  u64 from = base[0] % size;
  base[0] -= from;
  for (u64 left = window.count; left > 0; from = 0, advance(base, size)) {
    const u64 span = std::min(left, size - from);
    left -= span;
    sieve(window, base, width);

    u32 parity = 0;
    for (const u64 word : base) parity ^= __builtin_parityll(word);
    rows_.resize(kPieceWords + 64 * base.size());
    u64* row = rows_.data();
    const auto flush = [&] {
      rows_.resize(row - rows_.data());
      consume(rows_);
    };
    for (u64 at = from / 256; at <= (from + span - 1) / 256; ++at) {
      for (u64 open = ~places_[at]; open != 0; open &= open - 1) {
        const u64 ending = sieve_ending(static_cast<u32>(64 * at + std::countr_zero(open)), parity);
        if (ending - from >= span) continue;
        *row++ = base[0] | ending;
        for (std::size_t i = 1; i < base.size(); ++i) *row++ = base[i];
      }
      if (row >= rows_.data() + kPieceWords) {
        flush();
        rows_.resize(kPieceWords + 64 * base.size());
        row = rows_.data();
      }
    }
    flush();
  }
}

}  // namespace polybatch::kernels
