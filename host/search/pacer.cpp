#include "host/search/pacer.hpp"

#include <algorithm>

#include "host/crc/effort.hpp"
#include "host/engine/engine.hpp"
#include "host/pipeline/ordered.hpp"
#include "kernels/routing.hpp"

namespace polybatch::search {
namespace {

// Seconds of one thread. A usual chunk hides the cost of handing it over; the longest bounds what a
// checkpoint repeats, and how long a finished search waits for chunks that it no longer needs.
constexpr double kFirstChunk = 1e-3, kUsualChunk = 20e-3, kLongestChunk = 0.5;
// The rate is that of about so many seconds of chunks.
constexpr double kRememberedSeconds = 2;
// Results and their text: in all chunks together, the same with GPUs or ranks, and in a chunk of one CPU
// thread. Buffers may be twice as large.
constexpr double kBytesInAll = 40 << 20, kBytesForMany = 192 << 20, kBytesEach = 8 << 20;
// The generator is at full speed on a few blocks, so its results can stay in the second-level cache.
constexpr double kBytesEachGenerated = 1 << 20;

double saturated(const mpz_class& value) { return value > mpz_class(1) << 62 ? 0x1p62 : value.get_d(); }

/// The positions at which the engine reaches its full speed on a CPU.
double full_batch(Field field, const SpaceKey& key) {
  if (key.method == Method::scan) return static_cast<double>(scan_size(field, key.degree));
  return key.method == Method::generate ? 1 << 8 : 1 << 15;
}

/// Ends a scan where the next can start at a multiple of a large power of p, which the sieve wants.
Word aligned(Word p, const mpz_class& first, Word count, Word window) {
  Word unit = 1;
  while (unit <= std::min(count, window) / p) unit *= p;
  return count - mpz_fdiv_ui(mpz_class(first + count).get_mpz_t(), unit);
}

}  // namespace

void Pacer::start(const Segment& segment, bool gpu) {
  space_ = segment.space;
  const SpaceKey& key = space_->key;
  // The estimate counts as one short chunk, which measurements soon outweigh.
  estimate_ = 1e-12 * picoseconds_each(options_.field, key.degree, key.method).get_d();
  if (options_.judges_crcs()) {
    // As if the rejection test spared nothing, and under --best as if the bar were at its highest.
    const auto [distance, length] = options_.requirement(~Word{0});
    const auto n = static_cast<int>(key.degree);
    estimate_ += crc::usual_seconds(n, static_cast<int>(std::min<Word>(distance, n + 1)) - 1,
                                    std::max(length, length + n));
  }
  positions_ = std::max(1.0, kFirstChunk / estimate_);
  seconds_ = positions_ * estimate_;
  taken_ = found_ = 0;
  const std::size_t words = options_.field.words_for(key.degree + 1);
  const std::size_t text = options_.count ? 0 : gpu && text_bytes_ ? text_bytes_(key.degree) : 4 * key.degree;
  bytes_each_ = static_cast<double>(sizeof(Word) * words + text);
}

/// A worker's portion of the GPUs' pieces. Of a rank's GPU nothing is known, so it counts as a large one.
double Pacer::size_for_gpu(const Workers::Traits& traits) const {
  const GpuPortion portion = traits.remote ? GpuPortion::of_largest_card(1) : traits.portion;
  const Field field = options_.field;
  const SpaceKey& key = space_->key;
  // About one in four of the candidates of a list gets past the host's own filter.
  const std::size_t listed = 4 * portion.words / field.words_for(key.degree + 1);
  double size = key.method == Method::generate ? portion.blocks
                : key.method == Method::scan   ? portion.numbers * (field.binary() ? 4 : 1)
                                               : static_cast<double>(listed);
  size = std::min(size, portion.multiprocessors * routing::kSecondsPerMultiprocessor / estimate_);
  if (traits.remote || portion.seconds > 0) size = std::min(size, routing::kLongestOnFallback / estimate_);
  if (portion.seconds > 0)
    size = std::min(size, std::min(portion.seconds, kLongestChunk) * positions_ / seconds_);
  return size;
}

Word Pacer::size(const Segment& segment, const mpz_class& next, const Workers::Traits& traits) {
  if (next >= segment.end) return 0;
  const std::lock_guard lock(mutex_);
  const bool gpu = traits.gpu && segment.space->key.degree <= traits.gpu_degree;
  if (space_ != segment.space) start(segment, gpu);
  const SpaceKey& key = space_->key;
  const double workers = traits.workers;
  const double left = saturated(segment.end - next), rate = positions_ / seconds_;
  const double batch = full_batch(options_.field, key);

  // A rank gives each of its threads several pieces, so that they all finish together.
  const double pieces = traits.remote ? 8 * traits.threads / workers : 1;
  double size = std::max(kUsualChunk * rate, pieces * batch);
  size = std::min({size, kLongestChunk * rate, std::max(kFirstChunk * rate, 3 * taken_)});
  if (workers > 1 && segment.index + 1 == options_.degrees.size())
    size = std::min(size, std::max(left / workers, std::min(batch, 4 * kFirstChunk * rate)));
  // A small piece leaves most of a GPU idle, and takes it no less time.
  if (gpu) size = std::max(size, size_for_gpu(traits));
  if (const std::optional<Word> quota = options_.quota()) {
    const double wanted = std::max(static_cast<double>(*quota) - found_, 1.0) / space_->density();
    size = std::min(size, std::max({gpu ? 2 * wanted : wanted / workers, taken_ / 8, 1 / space_->density()}));
  } else if (key.method == Method::list && taken_ == 0 && left <= kLongestChunk / 2 * rate) {
    size = left;  // within one chunk, a reciprocal pair is tested once
  }
  double bytes = (traits.remote || gpu ? kBytesForMany : kBytesInAll) / ordered_slots(traits.workers);
  if (traits.remote && options_.count) bytes = kBytesInAll;  // the results stay on their rank
  if (!gpu)
    bytes = std::min(bytes, (key.method == Method::generate && !(options_.count && options_.field.binary())
                                 ? kBytesEachGenerated
                                 : kBytesEach) *
                                pieces);
  const bool in_place = options_.count && gpu && traits.counts_in_place &&
                        (key.method == Method::scan || key.method == Method::generate);
  if (!in_place) size = std::min(size, bytes / (bytes_each_ * space_->density()));

  auto count = static_cast<Word>(std::clamp(size, 1.0, left));
  if (key.method == Method::scan && size < left)
    count = aligned(options_.field.p(), next, count, gpu ? count : static_cast<Word>(batch));
  taken_ += static_cast<double>(count);
  return count;
}

void Pacer::record(const WorkUnit& unit, double seconds, Word found, std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  if (unit.space != space_) return;
  // A GPU that joins changes the rate a hundredfold, so what lies long ago fades.
  const double kept = std::min(1.0, kRememberedSeconds / seconds_);
  positions_ *= kept, seconds_ *= kept;
  positions_ += static_cast<double>(unit.count);
  seconds_ += seconds;
  found_ += static_cast<double>(found);
  if (found > 0)
    bytes_each_ = std::max<double>(sizeof(Word), static_cast<double>(bytes) / static_cast<double>(found));
}

}  // namespace polybatch::search
