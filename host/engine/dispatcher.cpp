// While a GPU has a call's jobs, the thread recomputes a sample of them. Under `automatic` it also keeps the
// first part of the call for itself, and when that is done goes on into the GPU's part rather than wait. So a
// GPU that is slow, or fails, costs only what was spent on staging.
#include "host/engine/dispatcher.hpp"

#include <algorithm>

#include "host/engine/device_state.hpp"
#include "polybatch/error.hpp"

namespace polybatch {

class SharedCall {
 public:
  SharedCall(Dispatcher& dispatcher, Work& work, const WorkCost& cost, kernels::Feeder& feeder)
      : dispatcher_(dispatcher), shared_(dispatcher.shared_), work_(work), cost_(cost), feeder_(feeder) {}
  SharedCall(const SharedCall&) = delete;
  SharedCall& operator=(const SharedCall&) = delete;
  ~SharedCall() { feeder_.queue().withdraw(jobs_); }

  /// The CPU has the items below `own`.
  ItemRange run(Word own, Word count) {
    const Stopwatch watch;
    outcome_ = {
        .count = count, .own = own, .bytes = static_cast<Word>(cost_.bytes * static_cast<double>(count))};
    stage({own, count});
    feeder_.queue().submit(jobs_);
    if (own > 0) compute({0, own});
    recompute();
    for (std::size_t i = 0; i < jobs_.size(); ++i) finish(jobs_[i], ranges_[i]);
    outcome_.seconds = watch.seconds();
    if (shared_.sharing()) shared_.balance.record(outcome_, shared_.workers);
    return sample_;
  }

 private:
  /// As many whole grains as half of the budget's balance pays for, at a place that wanders. There is always
  /// one, since the reference path needs some results of a count too.
  ItemRange choose_sample(ItemRange all) {
    if (!shared_.recompute || all.size() == 0) return {all.end, all.end};
    const double affordable = shared_.budget.available(reference::Claim::recompute) / 2 / cost_.seconds;
    const double most = std::max(
        1.0, routing::kMostRecomputed * static_cast<double>(all.size()) / static_cast<double>(cost_.grain));
    const auto grains =
        static_cast<Word>(std::clamp(affordable / static_cast<double>(cost_.grain), 1.0, most));
    const Word size = std::min(grains * cost_.grain, all.size()),
               places = (all.size() - size) / cost_.grain + 1;
    const Word begin = all.begin + (dispatcher_.samples_++ * 0x9e3779b97f4a7c15 >> 24) % places * cost_.grain;
    return {begin, begin + size, true};
  }

  /// The sample is a job of its own, which joins its neighbours again in the feeder.
  void stage(ItemRange all) {
    const Stopwatch watch;
    const ItemRange sample = choose_sample(all);
    for (Word next = all.begin; next < all.end; next = ranges_.back().end) {
      ItemRange range =
          next == sample.begin ? sample : ItemRange{next, next < sample.begin ? sample.begin : all.end};
      range.end = next + jobs_.emplace_back(work_.stage(feeder_, range))->count();
      ranges_.push_back(range);
      if (range.sampled) sample_ = range;
    }
    outcome_.staging_seconds += watch.seconds();
  }

  void compute(ItemRange range) {
    const Stopwatch watch;
    work_.compute(*dispatcher_.cpu_, range);
    outcome_.cpu_seconds += watch.seconds();
    shared_.used_cpu = true;
    dispatcher_.add_route(kLanes);
  }

  void recompute() {
    if (sample_.size() == 0) return;
    const double estimate = cost_.seconds * static_cast<double>(std::max(sample_.size(), cost_.grain));
    recomputed_ = shared_.budget.spend(estimate, reference::Claim::recompute,
                                       [&] { work_.recompute(*dispatcher_.cpu_, sample_); });
  }

  /// Steps grow with what the CPU has done, so that a GPU that is nearly done is not kept waiting. Returns
  /// whether the CPU got to the end first.
  bool take_over(const kernels::GpuJob& job, ItemRange range) {
    Word next = range.begin;
    while (next < range.end && !kernels::JobQueue::done(job)) {
      const Word grains = (outcome_.own + outcome_.taken_over) / 2 / cost_.grain + 1;
      const ItemRange step{next, std::min(range.end, next + grains * cost_.grain), range.sampled};
      compute(step);
      outcome_.taken_over += step.size();
      next = step.end;
    }
    return next == range.end;
  }

  void finish(kernels::JobPointer& job, ItemRange range) {
    work_.mark();
    if (shared_.sharing() && take_over(*job, range)) return feeder_.queue().withdraw({&job, 1});
    work_.rewind();
    try {
      feeder_.queue().wait(*job);
    } catch (const RunError& error) {
      if (shared_.choice.kind != DeviceKind::automatic) throw;
      shared_.give_up_gpus(error.what());
      return compute(range);
    }
    shared_.used_gpu = true;
    dispatcher_.add_route(kGpu);
    if (range.sampled && recomputed_) compare(*job, range);
    const Stopwatch watch;
    work_.collect(*job, range);
    outcome_.staging_seconds += watch.seconds();
  }

  void compare(const kernels::GpuJob& job, ItemRange range) {
    const std::string difference = work_.difference(job, range);
    if (!difference.empty())
      throw VerificationError(
          "a GPU's result differs from that of the CPU's kernels; try `polybatch selftest`\n" + difference);
    shared_.recomputed += range.size();
  }

  Dispatcher& dispatcher_;
  Devices::State& shared_;
  Work& work_;
  const WorkCost& cost_;
  kernels::Feeder& feeder_;
  std::vector<kernels::JobPointer> jobs_;
  std::vector<ItemRange> ranges_;
  ItemRange sample_;
  bool recomputed_ = false;
  CallOutcome outcome_;
};

Dispatcher::Dispatcher(Devices& devices)
    : devices_(devices), shared_(*devices.state_), cpu_(kernels::make_cpu_backend(*shared_.cpu)) {}

bool Dispatcher::forced() const { return shared_.choice.force_kernels; }

kernels::Feeder* Dispatcher::feeder_in_use() { return shared_.feeder_in_use(); }

void Dispatcher::note_cpu_time(double seconds) {
  shared_.cpu_seconds += seconds;
  if (shared_.balance.resting()) shared_.balance.rested(seconds);
  shared_.used_cpu = true;
  add_route(kLanes);
}

ItemRange Dispatcher::share(Work& work, Word count, const WorkCost& cost, kernels::Feeder& feeder,
                            bool suits) {
  Word own = suits ? 0 : count;
  if (suits && shared_.sharing()) {
    const auto part = static_cast<Word>((1 - shared_.balance.share()) * static_cast<double>(count));
    own = std::min(count, (part / cost.grain + 1) * cost.grain);
  }
  return SharedCall(*this, work, cost, feeder).run(own, count);
}

}  // namespace polybatch
