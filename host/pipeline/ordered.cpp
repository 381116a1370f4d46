// Every thread takes, works and delivers, so a chunk stays in one core's cache and no thread only waits.
// Whoever finishes the oldest chunk delivers it, and any finished chunks behind it.
#include "host/pipeline/ordered.hpp"

#include <condition_variable>
#include <mutex>
#include <numeric>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace polybatch {
namespace {

class OrderedRun {
 public:
  OrderedRun(unsigned threads, const Stages& stages)
      : stages_(stages), slots_(ordered_slots(threads)), unoccupied_(threads) {
    order_.reserve(slots_.size());  // outside the stages, a thread must not run out of memory
    free_.resize(slots_.size());
    std::iota(free_.rbegin(), free_.rend(), 0U);
  }

  void serve(unsigned worker) {
    for (unsigned slot = 0; take(slot);) {
      Slot& state = slots_[slot];
      while (!state.error && work(slot, worker))
        if (!deliver_part(slot)) return;
      finish(slot);
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Slot {
    bool done = false;
    std::exception_ptr error;
  };

  bool take(unsigned& slot) {
    const Lock turn(take_mutex_);
    Lock lock(mutex_);
    changed_.wait(lock, [&] { return !free_.empty() || stopped_ || drained_; });
    if (stopped_ || drained_) return false;
    slot = free_.back();  // the latest freed is the warmest
    free_.pop_back();
    lock.unlock();
    bool taken = true;
    try {
      taken = stages_.take(slot);
    } catch (...) {
      slots_[slot].error = std::current_exception();
    }
    lock.lock();
    drained_ = drained_ || !taken || slots_[slot].error;
    starved_ = stages_.starved && stages_.starved();
    if (taken) order_.push_back(slot), --unoccupied_, ++working_;
    announce();
    return taken;
  }

  // Whether the chunk needs more work.
  bool work(unsigned slot, unsigned worker) {
    try {
      stages_.work(slot, worker);
      return stages_.unfinished && stages_.unfinished(slot);
    } catch (...) {
      slots_[slot].error = std::current_exception();
      return false;
    }
  }

  bool deliver_part(unsigned slot) {
    Lock lock(mutex_);
    --working_;
    announce();
    changed_.wait(lock, [&] { return stopped_ || order_.front() == slot; });
    if (stopped_) return false;
    ++working_;
    announce();
    deliver(slot, lock);
    if (stopped_) --working_;
    announce();
    return !stopped_;
  }

  // A chunk stays at the front, not done, while it is delivered, which keeps other threads out.
  void finish(unsigned finished) {
    Lock lock(mutex_);
    slots_[finished].done = true;
    drained_ = drained_ || slots_[finished].error;  // this worker's state may be half updated
    --working_, ++unoccupied_;
    while (!stopped_ && !order_.empty() && slots_[order_.front()].done) {
      const unsigned slot = order_.front();
      slots_[slot].done = false;
      deliver(slot, lock);
      order_.erase(order_.begin());
      free_.push_back(slot);
      changed_.notify_all();
    }
    announce();
  }

  void announce() {
    if (!stages_.announce) return;
    const bool flowing = unoccupied_ > 0 && !free_.empty() && !drained_ && !stopped_ && !starved_;
    const int coming = working_ + (flowing ? 1 : 0);
    if (const int change = coming - std::exchange(announced_, coming); change != 0) stages_.announce(change);
  }

  void deliver(unsigned slot, Lock& lock) {
    lock.unlock();
    std::exception_ptr error = slots_[slot].error;
    bool more = false;
    try {
      more = !error && stages_.deliver(slot);
    } catch (...) {
      error = std::current_exception();
    }
    lock.lock();
    if (more) return;
    stopped_ = true;
    error_ = error;
    changed_.notify_all();
    if (stages_.cancel) stages_.cancel();
  }

  const Stages& stages_;
  std::vector<Slot> slots_;
  std::mutex take_mutex_, mutex_;
  std::condition_variable changed_;
  std::vector<unsigned> free_;
  std::vector<unsigned> order_;
  unsigned unoccupied_;  // the threads that have no chunk
  int working_ = 0, announced_ = 0;
  bool drained_ = false, stopped_ = false, starved_ = false;
  std::exception_ptr error_;
};

}  // namespace

unsigned ordered_slots(unsigned threads) { return threads <= 1 ? 1 : 2 * threads; }

void run_ordered(unsigned threads, const Stages& stages) {
  OrderedRun run(threads, stages);
  {
    std::vector<std::jthread> helpers;
    try {
      for (unsigned worker = 1; worker < threads; ++worker)
        helpers.emplace_back([&run, worker] { run.serve(worker); });
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same output
    }
    run.serve(0);
  }
  run.rethrow();
}

}  // namespace polybatch
