// Sizes the chunks of a search: small at first, so that the first result comes at once, then as large as
// the engine wants, within bounds on time and memory. Sizes never change the output.
#pragma once
#include <mutex>

#include "host/search/plan.hpp"
#include "host/search/workers.hpp"

namespace polybatch::search {

/// The stages of a pipeline may call it at the same time.
class Pacer {
 public:
  /// `text_bytes` bounds the text of a result of some degree. A GPU's first chunks are too large to go by a
  /// guess.
  explicit Pacer(const Options& options, std::function<std::size_t(std::int64_t)> text_bytes = nullptr)
      : options_(options), text_bytes_(std::move(text_bytes)) {}

  /// How many positions to take from `next`: at least one, if the segment has any left.
  Word size(const Segment& segment, const mpz_class& next, const Workers::Traits& traits);
  /// Learns from a finished chunk.
  void record(const WorkUnit& unit, double seconds, Word found, std::size_t bytes);

 private:
  void start(const Segment& segment, bool gpu);
  double size_for_gpu(const Workers::Traits& traits) const;

  const Options& options_;
  std::function<std::size_t(std::int64_t)> text_bytes_;
  std::mutex mutex_;
  std::shared_ptr<const Space> space_;  // the one that the figures below describe
  double estimate_ = 0;                 // the seconds that a CPU thread takes for a position
  double taken_ = 0, positions_ = 0, seconds_ = 0, found_ = 0, bytes_each_ = 0;
};

}  // namespace polybatch::search
