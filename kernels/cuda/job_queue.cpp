#include "kernels/cuda/job_queue.hpp"

#include <algorithm>
#include <utility>

namespace polybatch::kernels {
namespace {

constexpr double kWholeLoad = 1 + 1e-6;  // with room for rounding

}  // namespace

bool JobQueue::Piece::absorb(const Piece& next) {
  const std::optional<double> gap = jobs.back()->gap_to(*next.jobs.front());
  if (!gap || load + *gap + next.load > kWholeLoad) return false;
  jobs.insert(jobs.end(), next.jobs.begin(), next.jobs.end());
  load += *gap + next.load;
  largest = std::max(largest, next.largest);
  return true;
}

bool JobQueue::Piece::full() const { return load + largest > kWholeLoad; }

JobQueue::JobQueue(int gpus, int streams, bool eager, std::chrono::milliseconds patience)
    : gpus_(gpus), eager_(eager), patience_(patience), busy_(streams), last_use_(gpus) {}

void JobQueue::changed() {
  last_change_ = Clock::now();
  if (!open_.empty()) for_streams_.notify_all();
}

void JobQueue::expect(int change) {
  const std::lock_guard lock(mutex_);
  expected_ += change;
  changed();
}

void JobQueue::submit(std::span<const JobPointer> jobs) {
  const std::lock_guard lock(mutex_);
  for (const JobPointer& job : jobs) {
    const Piece alone{{job}, job->load(), job->load()};
    auto piece = std::ranges::find_if(open_, [&](Piece& earlier) { return earlier.absorb(alone); });
    if (piece == open_.end()) piece = open_.insert(piece, alone);
    // The windows of a search arrive in any order, so this one may have closed a gap.
    open_.remove_if([&](const Piece& later) { return &later != &*piece && piece->absorb(later); });
  }
  changed();
}

void JobQueue::wait(GpuJob& job) {
  std::unique_lock lock(mutex_);
  if (!job.done_) {
    job.awaited_ = true;
    ++waiting_;
    changed();
    for_threads_.wait(lock, [&] { return job.done_.load(); });
  }
  if (job.failure_) std::rethrow_exception(job.failure_);
}

void JobQueue::withdraw(std::span<const JobPointer> jobs) {
  const std::lock_guard lock(mutex_);
  for (const JobPointer& job : jobs) job->withdrawn_ = true;
  open_.remove_if([](const Piece& piece) {
    return std::ranges::all_of(piece.jobs, [](const JobPointer& job) { return job->withdrawn_; });
  });
}

int JobQueue::running_on(int gpu) const {
  int running = 0;
  for (std::size_t stream = gpu; stream < busy_.size(); stream += gpus_) running += busy_[stream] ? 1 : 0;
  return running;
}

/// The first free stream of the GPU that has the least to do, and has waited longest.
int JobQueue::best_stream() const {
  const auto rank = [&](int stream) {
    return std::pair(running_on(stream % gpus_), last_use_[stream % gpus_]);
  };
  int best = -1;
  for (int stream = 0; std::cmp_less(stream, busy_.size()); ++stream)
    if (!busy_[stream] && (best < 0 || rank(stream) < rank(best))) best = stream;
  return best;
}

std::vector<JobPointer> JobQueue::next(int stream) {
  std::unique_lock lock(mutex_);
  while (!closed_) {
    if (open_.empty() || best_stream() != stream) {
      for_streams_.wait(lock);
      continue;
    }
    const auto deadline = last_change_ + patience_;
    const bool complete = eager_ ? running_on(stream % gpus_) == 0
                                 : waiting_ >= expected_ || (running_ == 0 && Clock::now() >= deadline);
    const auto piece = complete ? open_.begin() : std::ranges::find_if(open_, &Piece::full);
    if (piece == open_.end()) {
      running_ == 0 ? void(for_streams_.wait_until(lock, deadline)) : for_streams_.wait(lock);
      continue;
    }
    std::vector<JobPointer> jobs = std::move(piece->jobs);
    open_.erase(piece);
    busy_[stream] = true;
    last_use_[stream % gpus_] = ++pieces_;
    ++running_;
    changed();
    return jobs;
  }
  return {};
}

void JobQueue::finish(int stream, std::span<const JobPointer> piece, const std::exception_ptr& failure) {
  const std::lock_guard lock(mutex_);
  for (const JobPointer& job : piece) {
    job->failure_ = failure;
    job->done_ = true;
    waiting_ -= job->awaited_ ? 1 : 0;
  }
  busy_[stream] = false;
  --running_;
  for_threads_.notify_all();
  changed();
}

void JobQueue::close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  for_streams_.notify_all();
}

}  // namespace polybatch::kernels
