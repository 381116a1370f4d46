// A job of the ascending search: one polynomial and a range of numbers to add to it. So candidates never
// cross the bus, neighbouring windows share a piece, and each result comes back as four bytes.
#include <algorithm>
#include <bit>
#include <utility>

#include "kernels/algorithms/sieve.hpp"
#include "kernels/cuda/list_part.hpp"
#include "kernels/cuda/staging.hpp"
#include "kernels/small_irreducibles.hpp"

namespace polybatch::kernels::gpu {
namespace {

/// The polynomials base + from up to base + end, where no digit of the sum carries.
struct Stretch {
  std::vector<u64> base;
  u64 from = 0, end = 0;
};

/// From the start of the window to the next multiple of about kStretchCandidates. The digits below `top` run
/// through all their values, and digit `top` through as many as fit.
Stretch stretch_of(const Window& window) {
  Stretch stretch{{window.first, window.first + window.width}};
  std::vector<u64>& base = stretch.base;
  if (window.p == 2) {
    stretch.end = std::min(kStretchCandidates, u64{1} << std::min(window.degree, 63));
    stretch.from = base[0] % stretch.end;
    base[0] -= stretch.from;
    return stretch;
  }
  u64 weight = 1;
  int top = 0;
  for (; top + 1 < window.degree && window.p <= kStretchCandidates / weight; ++top, weight *= window.p)
    stretch.from += weight * std::exchange(base[top], 0);
  const u64 values = kStretchCandidates / weight, skipped = base[top] % values;
  base[top] -= skipped;
  stretch.from += weight * skipped;
  stretch.end = weight * std::min(window.p - base[top], values);
  return stretch;
}

u64 candidates_in(PieceSize piece, u64 p) {
  return p == 2 ? 4 * std::bit_floor(piece.numbers) : piece.numbers;
}

int segment_bits(int degree, u64 count) {
  return std::min(std::clamp(bit_length(count - 1), kLeastSegmentBits, kSegmentBits), degree);
}

/// The irreducibles over GF(2) that any sieve needs, by degree.
struct SievingPolynomials {
  std::vector<u32> all;
  u32 starts[kSegmentBits] = {};

  SievingPolynomials() {
    SmallIrreducibles source;
    for (int depth = 2; depth <= kSegmentBits - 2; ++depth) {
      const std::span<const u32> more = source.of_degree(depth);
      all.insert(all.end(), more.begin(), more.end());
      starts[depth + 1] = static_cast<u32>(all.size());
    }
  }
};

class ScanJob final : public GpuJob {
 public:
  ScanJob(Feeder& feeder, const Window& window, std::span<const Trial> trials, bool listed)
      : window_(window),
        stretch_(stretch_of(window)),
        capacity_(candidates_in(feeder.piece(), window.p)),
        trials_(trials),
        numbering_{nullptr, 0, static_cast<u32>(std::min<u64>(window.p, ~u32{0}))},
        numbers_{feeder.memory(), listed} {
    count_ = std::min({window.count, stretch_.end - stretch_.from, capacity_});
    load_ = static_cast<double>(count_) / static_cast<double>(capacity_);
    stretch_.end = stretch_.from + count_;
    for (const u64 word : stretch_.base) numbering_.parity ^= std::popcount(word) & 1;
    numbers_.from = number_from(stretch_.from);
    numbers_.to = number_from(stretch_.end);
  }

  /// A short gap, which a CPU has taken for itself, is searched along with the rest.
  std::optional<double> gap_to(const GpuJob& next) const override {
    const auto* other = dynamic_cast<const ScanJob*>(&next);
    if (other == nullptr || other->stretch_.from < stretch_.end) return {};
    const u64 gap = other->stretch_.from - stretch_.end;
    const Window &a = window_, &b = other->window_;
    if (2 * gap > other->count_ || stretch_.base != other->stretch_.base || a.p != b.p ||
        a.sieve_depth != b.sieve_depth || a.primitive != b.primitive || trials_ != other->trials_)
      return {};
    return static_cast<double>(gap) / static_cast<double>(capacity_);
  }

  void run(Slot& slot, Piece piece) override {
    std::vector<ListPart*> parts;
    for (GpuJob* job : piece) parts.push_back(&static_cast<ScanJob*>(job)->numbers_);
    // The sieve over GF(2) works on whole words of places.
    const u32 first = window_.p == 2 ? numbers_.from / kWarp * kWarp : numbers_.from, end = parts.back()->to;
    if (end == numbers_.from) return;

    std::vector<Trial> trials;
    Numbering numbering = numbering_;
    numbering.base = trials_.upload(slot, stretch_.base, trials);
    Survivors survivors(slot, first, end - first);
    SieveJob sieve{window_.p, window_.degree, window_.sieve_depth, numbering, first, survivors.marks()};
    window_.p == 2 ? prepare_binary(slot, sieve) : prepare_odd(sieve);
    slot.timed(Activity::kernels, [&] {
      run_sieve(slot, sieve);
      survivors.keep_marked();
      survivors.keep_passing({.p = window_.p, .degree = window_.degree, .numbering = numbering}, trials);
    });
    hand_out(slot, parts, survivors.items().items, sizeof(u32), end - first,
             [&](u32* bounds, u32 count) { locate_items(slot, survivors.items(), bounds, count); });
    for (GpuJob* job : piece) static_cast<ScanJob*>(job)->found_ = static_cast<ScanJob*>(job)->numbers_.size;
  }

  void collect(void* results) const override {
    const std::vector<u64>& base = stretch_.base;
    u64* row = static_cast<u64*>(results);
    if (window_.p == 2 && base.size() == 1) {
      std::ranges::transform(numbers_.as<u32>(), row,
                             [word = base[0], parity = numbering_.parity](u32 number) {
                               return word | sieve_ending(number, parity);
                             });
      return;
    }
    for (u32 number : numbers_.as<u32>()) {
      if (window_.p == 2) {
        *row++ = base[0] | sieve_ending(number, numbering_.parity);
        for (std::size_t i = 1; i < base.size(); ++i) *row++ = base[i];
      } else {
        for (const u64 digit : base) *row++ = number == 0 ? digit : digit + numbering_.take_digit(number);
      }
    }
  }

 private:
  /// The number of the first polynomial from base + offset on. Over GF(2), one in four has a number.
  u32 number_from(u64 offset) const {
    if (window_.p != 2) return static_cast<u32>(offset);
    const auto place = static_cast<u32>(offset / 4);
    return sieve_ending(place, numbering_.parity) < offset ? place + 1 : place;
  }

  static void prepare_binary(Slot& slot, SieveJob& sieve) {
    static const SievingPolynomials polynomials;
    sieve.segment_bits = std::max(segment_bits(sieve.degree, u64{4} * sieve.open.count),
                                  std::min(sieve.depth + 2, sieve.degree));
    std::ranges::copy(polynomials.starts, sieve.starts);
    sieve.irreducibles = slot.table(Table::irreducibles, sieve.depth,
                                    std::span(polynomials.all).first(polynomials.starts[sieve.depth + 1]));
  }

  /// A large prime of p - 1 rejects too few candidates to be worth finding.
  void prepare_odd(SieveJob& sieve) const {
    for (u64 q = 2, rest = sieve.p - 1; window_.primitive && q < 256; ++q) {
      if (rest % q == 0) sieve.exponents[sieve.exponent_count++] = (sieve.p - 1) / q;
      while (rest % q == 0) rest /= q;
    }
  }

  Window window_;  // whose pointer is not used once it is staged
  Stretch stretch_;
  u64 capacity_;
  TrialList trials_;
  Numbering numbering_;
  ListPart numbers_;
};

}  // namespace

int sieve_depth_for(PieceSize piece, u64 p, int degree, u64 count) {
  count = std::min(count, candidates_in(piece, p));
  if (p == 2) return std::clamp(segment_bits(degree, count) - 2, 1, degree / 2);
  // The sieve for degree d works on runs of p^d candidates.
  const int deepest = p < kOddSievePrimes ? std::min(degree / 2, kOddSieveDepth) : 0;
  int depth = 0;
  for (u64 run = p; depth < deepest && run <= std::min(count, kOddSieveRun); run *= p) ++depth;
  return depth;
}

JobPointer stage_window(Feeder& feeder, const Window& window, std::span<const Trial> trials, bool listed) {
  return std::make_shared<ScanJob>(feeder, window, trials, listed);
}

}  // namespace polybatch::kernels::gpu
