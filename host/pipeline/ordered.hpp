// Runs a stream of chunks on several threads and delivers them in order, in bounded memory.
#pragma once
#include <functional>

namespace polybatch {

/// The caller owns ordered_slots(threads) buffers; a chunk keeps one slot through all three stages.
struct Stages {
  /// Prepares the next chunk, or returns false at the end. One call at a time.
  std::function<bool(unsigned slot)> take;
  /// Runs in parallel. `worker` is below the thread count and always names the same thread.
  std::function<void(unsigned slot, unsigned worker)> work;
  /// Receives the chunks in the order taken, one call at a time. Returns false to end the run early.
  std::function<bool(unsigned slot)> deliver;
  /// Optional. Called once if the run ends early, from any thread, to wake a `take` that waits for input.
  std::function<void()> cancel;
  /// Optional. Asked after `work`: whether it stopped short, to bound the size of its output. The chunk is
  /// then delivered as it stands, and goes back to `work` on the same thread.
  std::function<bool(unsigned slot)> unfinished;
  /// Optional. Hears each change in the number of chunks that are being worked on, plus one while another is
  /// about to be. Whoever gathers the work of all threads can then tell whether to wait for more.
  std::function<void(int change)> announce;
  /// Optional. Asked after `take`: whether the next chunk may be long in coming.
  std::function<bool()> starved;
};

unsigned ordered_slots(unsigned threads);

/// An exception from any stage is rethrown here, after every earlier chunk has been delivered. A worker whose
/// `work` has thrown gets no more.
void run_ordered(unsigned threads, const Stages& stages);

}  // namespace polybatch
