#include "kernels/cpu/odd_candidates.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/digits.hpp"

namespace polybatch::kernels {
namespace {

// The places of a segment stay in the second-level cache, and a remainder's rank fits a lane.
constexpr u64 kLongestSegment = 1 << 18, kLongestRun = 1 << 16;
// The words of a piece, but rows enough to fill the widest lanes after the first trials.
constexpr std::size_t kOddPieceWords = 1 << 17, kLeastPieceRows = 2048;

/// The largest w with p^w <= bound.
int logarithm(u64 p, u64 bound) {
  int w = 0;
  for (; bound >= p; bound /= p) ++w;
  return w;
}

int odd_segment_width(u64 p, int degree, u64 count) {
  return std::min(degree, logarithm(p, std::min(count, kLongestSegment)));
}

std::size_t piece_rows(const Window& window) {
  return std::max(kOddPieceWords / window.width, kLeastPieceRows);
}

/// Moves on to the next polynomial that differs from x^lowest up.
void count_up(u64 p, std::vector<u64>& f, std::size_t lowest) {
  for (std::size_t i = lowest; i + 1 < f.size() && ++f[i] == p; ++i) f[i] = 0;
}

}  // namespace

int OddCandidateSource::sieve_depth(u64 p, int degree, u64 count) {
  return std::min({degree / 2, odd_segment_width(p, degree, count), logarithm(p, kLongestRun)});
}

void OddCandidateSource::list(const Window& window, const Consumer& consume) {
  if (window.sieve_depth == 0) return list_unsieved(window, consume);
  if (p_ != window.p) {
    p_ = window.p;
    irreducibles_.clear();
    generators_.clear();
  }
  while (std::ssize(irreducibles_) < window.sieve_depth) find_irreducibles(std::ssize(irreducibles_) + 1);
  if (window.primitive && generators_.empty()) find_generators();
  list_sieved(window, consume);
}

void OddCandidateSource::list_unsieved(const Window& window, const Consumer& consume) {
  std::vector<u64> f(window.first, window.first + window.width);
  const std::size_t full = piece_rows(window) * f.size();
  rows_.clear();
  for (u64 left = window.count; left > 0; --left, count_up(window.p, f, 0)) {
    if (f[0] != 0) rows_.insert(rows_.end(), f.begin(), f.end());
    if (rows_.size() >= full || left == 1) {
      consume(rows_);
      rows_.clear();
    }
  }
}

void OddCandidateSource::list_sieved(const Window& window, const Consumer& consume) {
  const int width = odd_segment_width(p_, window.degree, window.count);
  const Digits digits(p_, width);
  const std::size_t full = piece_rows(window) * window.width;
  std::vector<u64> base(window.first, window.first + window.width);
  u64 from = 0;
  for (int i = width - 1; i >= 0; --i) from = from * p_ + std::exchange(base[i], 0);
  std::size_t filled = 0;
  const auto flush = [&] {
    rows_.resize(std::exchange(filled, 0));
    consume(rows_);
  };
  for (u64 left = window.count; left > 0; from = 0, count_up(p_, base, width)) {
    const u64 span = std::min(left, digits.range() - from);
    left -= span;
    open_segment(window, digits.range());
    cross_off(base, width, window.sieve_depth);

    open_.resize(digits.range());
    u32* end = open_.data();
    const u8* const places = places_.data();
    for (u64 place = from; place < from + span; ++place) {
      *end = place;
      end += 1 - places[place];
    }
    for (const u32* open = open_.data(); open != end;) {
      rows_.resize(std::min(full, filled + (end - open) * base.size()));
      for (; filled < rows_.size(); filled += base.size()) {
        digits.write(*open++, &rows_[filled]);
        std::copy(base.begin() + width, base.end(), &rows_[filled + width]);
      }
      if (filled == full) flush();
    }
  }
  flush();
}

/// The norm of a primitive root, which is the constant term up to its sign, generates the units.
void OddCandidateSource::open_segment(const Window& window, u64 size) {
  if (!window.primitive) return places_.assign(size, 0);
  places_.resize(size);
  for (u64 c = 0; c < p_; ++c) places_[c] = 1 - generators_[window.degree % 2 == 0 ? c : (p_ - c) % p_];
  for (u64 done = p_; done < size; done *= 2)
    std::copy_n(places_.data(), std::min(done, size - done), &places_[done]);
}

void OddCandidateSource::cross_off(const std::vector<u64>& base, int width, int depth) {
  for (int d = 1; d <= depth; ++d) {
    const auto& [coefficients, count, stride] = irreducibles_[d - 1];
    kernels_.cross_off_odd(
        {p_, base.data(), static_cast<int>(base.size()) - 1, width, d, coefficients.data(), count, stride},
        places_.data());
  }
}

void OddCandidateSource::find_irreducibles(int degree) {
  const Digits digits(p_, degree);
  std::vector<u64> f(degree + 1);
  f[degree] = 1;
  places_.assign(digits.range(), 0);
  cross_off(f, degree, degree / 2);

  Irreducibles& found = irreducibles_.emplace_back();
  found.stride = round_up(static_cast<int>(std::ranges::count(places_, 0)), OddSieveStep::kMostLanes);
  found.coefficients.resize(degree * found.stride);
  for (u64 place = 0; place < digits.range(); ++place) {
    if (places_[place] != 0) continue;
    digits.write(place, f.data());
    for (int i = 0; i < degree; ++i) found.coefficients[i * found.stride + found.count] = f[i];
    ++found.count;
  }
}

/// The powers of any generator g are the units, and g^k generates them too when k is coprime to p - 1.
void OddCandidateSource::find_generators() {
  for (u64 g = 2, k = 0; k != p_ - 1; ++g) {
    generators_.assign(p_, 0);
    k = 1;
    for (u64 power = g; power != 1; power = power * g % p_, ++k)
      generators_[power] = std::gcd(k, p_ - 1) == 1 ? 1 : 0;
  }
}

}  // namespace polybatch::kernels
