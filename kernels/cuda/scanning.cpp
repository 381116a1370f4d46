// The ascending search. A piece is one polynomial and a range of numbers to add to it, so candidates never
// cross the bus, and each result comes back as four bytes.
#include <bit>
#include <utility>

#include "kernels/algorithms/sieve.hpp"
#include "kernels/cuda/drivers.hpp"
#include "kernels/cuda/survivors.hpp"

namespace polybatch::kernels::gpu {
namespace {

/// The polynomials base + from up to base + end, where no digit of the sum carries.
struct Stretch {
  std::vector<u64> base;
  u64 from, end;
};

/// Cuts a window into stretches with `end` at most `capacity`, which over GF(2) is a power of two.
class Stretches {
 public:
  Stretches(const Window& window, u64 capacity)
      : window_(window),
        capacity_(capacity),
        at_(window.first, window.first + window.width),
        left_(window.count) {}

  bool done() const { return left_ == 0; }

  Stretch next() {
    Stretch stretch = window_.p == 2 ? next_binary() : next_odd();
    stretch.end = stretch.from + std::min(left_, stretch.end - stretch.from);
    left_ -= stretch.end - stretch.from;
    return stretch;
  }

 private:
  Stretch next_binary() {
    const u64 size = std::min(capacity_, u64{1} << std::min(window_.degree, 63)), from = at_[0] % size;
    at_[0] -= from;
    Stretch stretch{at_, from, size};
    bool carry = (at_[0] += size) == 0;
    for (std::size_t i = 1; carry && i < at_.size(); ++i) carry = ++at_[i] == 0;
    return stretch;
  }

  /// The digits below `top` run through all their values, and digit `top` through as many as fit.
  Stretch next_odd() {
    const u64 p = window_.p;
    u64 weight = 1, from = 0;
    int top = 0;
    for (; top + 1 < window_.degree && p <= capacity_ / weight; ++top, weight *= p)
      from += weight * std::exchange(at_[top], 0);
    const u64 values = std::min(p - at_[top], capacity_ / weight);
    Stretch stretch{at_, from, values * weight};
    for (at_[top] += values; top < window_.degree && at_[top] == p; ++at_[++top]) at_[top] = 0;
    return stretch;
  }

  const Window& window_;
  u64 capacity_;
  std::vector<u64> at_;
  u64 left_;
};

struct ScanRun {
  struct Piece {
    Stretch stretch;
    Numbering numbering;
    Survivors survivors;
    bool sieved = false;
  };

  const Window& window;
  std::span<const Trial> trials;
  const SieveJob& sieve;
  Stretches stretches;
  std::vector<u64>& found;

  std::optional<Piece> stage(Slot& slot) {
    if (stretches.done()) return {};
    Stretch stretch = stretches.next();
    Parts parts;
    const std::size_t base = parts.add(window.width * sizeof(u64));
    const StagedTrials staged_trials(trials, parts);
    std::byte* host = slot.input(parts.size());
    std::copy(stretch.base.begin(), stretch.base.end(), part<u64>(host, base));
    staged_trials.pack(host);
    std::byte* device = slot.upload(parts.size());

    Numbering numbering{part<u64>(device, base), 0, static_cast<u32>(std::min<u64>(window.p, ~u32{0}))};
    for (const u64 word : stretch.base) numbering.parity ^= std::popcount(word) & 1;

    // Over GF(2) one polynomial in four has a place in the sieve, which works on whole words of places.
    const u64 per_number = window.p == 2 ? 4 : 1;
    const auto first =
        static_cast<u32>(window.p == 2 ? stretch.from / per_number / kWarp * kWarp : stretch.from);
    const auto count = static_cast<u32>((stretch.end - 1) / per_number + 1 - first);
    const TrialJob job{.p = window.p, .degree = window.degree, .numbering = numbering};
    return Piece{std::move(stretch), numbering, {slot, first, count, job, staged_trials.on(device)}};
  }

  bool advance(Slot& slot, Piece& piece) const {
    if (std::exchange(piece.sieved, true)) return piece.survivors.advance(slot);
    piece.survivors.sieve(slot, sieve);
    return false;
  }

  void collect(const Piece& piece) const {
    const auto& [base, from, end] = piece.stretch;
    const std::size_t start = found.size(), width = base.size();
    found.resize(start + piece.survivors.numbers().size() * width);
    u64* row = found.data() + start;
    for (u32 number : piece.survivors.numbers()) {
      if (window.p == 2) {
        const u64 ending = sieve_ending(number, piece.numbering.parity);
        if (ending < from || ending >= end) continue;  // the first and last places may lie outside
        *row++ = base[0] | ending;
        for (std::size_t i = 1; i < width; ++i) *row++ = base[i];
      } else {
        for (const u64 digit : base)
          *row++ = number == 0 ? digit : digit + piece.numbering.take_digit(number);
      }
    }
    found.resize(row - found.data());
  }
};

}  // namespace

/// How many polynomials a piece may span.
u64 WindowScanner::capacity(u64 p) const {
  const u64 numbers =
      std::clamp<u64>(pipeline_.allowance().buffer_bytes / Survivors::kBytesEach, kWarp, kPieceCandidates);
  return p == 2 ? 4 * std::bit_floor(numbers) : numbers;
}

int WindowScanner::segment_bits(int degree, u64 count) const {
  const int wanted = bit_length(std::min(count, capacity(2)) - 1);
  return std::min(std::clamp(wanted, kLeastSegmentBits, kSegmentBits), degree);
}

int WindowScanner::sieve_depth(u64 p, int degree, u64 count) const {
  if (p == 2) return std::clamp(segment_bits(degree, count) - 2, 1, degree / 2);
  // The sieve for degree d works on runs of p^d candidates.
  const int deepest = p < kOddSievePrimes ? std::min(degree / 2, kOddSieveDepth) : 0;
  int depth = 0;
  for (u64 run = p; depth < deepest && run <= std::min({count, capacity(p), kOddSieveRun}); run *= p) ++depth;
  return depth;
}

void WindowScanner::prepare_sieve(const Window& window) {
  sieve_.p = window.p;
  sieve_.degree = window.degree;
  sieve_.depth = window.sieve_depth;
  sieve_.segment_bits = segment_bits(window.degree, window.count);

  if (window.p == 2 && window.sieve_depth > stored_depth_) {
    SmallIrreducibles source;
    std::vector<u32> all;
    for (int depth = 2; depth <= window.sieve_depth; ++depth) {
      const std::span<const u32> more = source.of_degree(depth);
      all.insert(all.end(), more.begin(), more.end());
      sieve_.starts[depth + 1] = static_cast<u32>(all.size());
    }
    stored_depth_ = 1;  // in case the next line throws
    pipeline_.store(irreducibles_, all.data(), all.size() * sizeof(u32));
    sieve_.irreducibles = part<u32>(irreducibles_.data());
    stored_depth_ = window.sieve_depth;
  }

  if (window.primitive && window.p != factored_) {
    // A large prime of p - 1 rejects too few candidates to be worth finding.
    exponent_count_ = 0;
    for (u64 q = 2, rest = window.p - 1; q < 256; ++q) {
      if (rest % q == 0) sieve_.exponents[exponent_count_++] = (window.p - 1) / q;
      while (rest % q == 0) rest /= q;
    }
    factored_ = window.p;
  }
  sieve_.exponent_count = window.primitive ? exponent_count_ : 0;
}

void WindowScanner::scan(const Window& window, std::span<const Trial> trials, std::vector<u64>& found) {
  found.clear();
  if (window.count == 0) return;
  prepare_sieve(window);
  ScanRun run{window, trials, sieve_, Stretches(window, capacity(window.p)), found};
  pipeline_.run(run);
}

}  // namespace polybatch::kernels::gpu
