// Opens the GPUs, sizes the pieces, and runs the threads of the streams. While one stream of a GPU computes,
// another uploads and a third downloads.
#include <algorithm>
#include <deque>
#include <future>
#include <thread>

#include "kernels/cuda/operations.hpp"
#include "kernels/cuda/staging.hpp"

namespace polybatch::kernels {
namespace gpu {
namespace {

/// The current device belongs to a thread, and the caller's is not ours to change.
template <class Action>
auto on_own_thread(Action action) {
  return std::async(std::launch::async, action).get();
}

PinnedPool::Block pin(int index, std::size_t bytes) {
  void* const memory = on_own_thread([=] {
    void* pinned = nullptr;
    return cudaSetDevice(index) == cudaSuccess && cudaMallocHost(&pinned, bytes) == cudaSuccess ? pinned
                                                                                                : nullptr;
  });
  if (memory == nullptr) return nullptr;
  return {static_cast<char*>(memory), [index](char* pinned) {
            on_own_thread(
                [=] { return cudaSetDevice(index) == cudaSuccess && cudaFreeHost(pinned) == cudaSuccess; });
          }};
}

/// To be made and destroyed on a thread whose current device may change.
struct Card {
  int index;
  Allowance allowance;
  Timeline timeline;
  std::deque<Slot> slots;

  Card(int gpu, std::size_t most_bytes) : index(gpu), allowance(open_gpu(gpu, kStreams, most_bytes)) {
    for (int k = 0; k < kStreams; ++k) slots.emplace_back(allowance, timeline);
    timeline.start(slots[0].stream());
  }
  ~Card() { cudaSetDevice(index); }
};

class CudaFeeder final : public Feeder {
 public:
  CudaFeeder(std::span<const int> gpus, FeederOptions options)
      : queue_(static_cast<int>(gpus.size()), static_cast<int>(gpus.size()) * kStreams, options.eager,
               std::chrono::milliseconds(kPatienceMilliseconds)) {
    try {
      on_own_thread([&] {
        for (const int index : gpus) cards_.emplace_back(index, options.device_bytes);
      });
      size_pieces();
      memory_ = std::make_shared<PinnedPool>(
          [index = gpus[0]](std::size_t bytes) { return pin(index, bytes); }, kSegmentPieces * piece_.bytes,
          kPinnedPieces * piece_.bytes * gpus.size());
      if (options.eager) memory_->fill();
      for (std::size_t stream = 0; stream < kStreams * gpus.size(); ++stream)
        threads_.emplace_back([this, stream] { serve(static_cast<int>(stream)); });
    } catch (...) {
      shut_down();
      throw;
    }
  }
  ~CudaFeeder() override { shut_down(); }

  JobQueue& queue() override { return queue_; }
  PinnedPool& memory() const override { return *memory_; }
  PieceSize piece() const override { return piece_; }
  DeviceTimes times() const override {
    DeviceTimes sum;
    for (const Card& card : cards_) {
      const DeviceTimes own = card.timeline.times();
      sum = {sum.kernels + own.kernels, sum.transfers + own.transfers};
    }
    return sum;
  }

  int max_degree(Op op, u64 p) const override { return gpu::max_degree(op, p); }
  int max_trial_degree(u64 p) const override { return gpu::max_trial_degree(p); }
  int sieve_depth(u64 p, int degree, u64 count) const override {
    return sieve_depth_for(piece_, p, degree, count);
  }

  JobPointer stage(const Batch& batch, const u32* narrow) override {
    return stage_batch(*this, batch, narrow);
  }
  JobPointer stage(const Candidates& candidates, std::span<const Trial> trials, bool screen) override {
    return stage_candidates(*this, candidates, trials, screen);
  }
  JobPointer stage(const Window& window, std::span<const Trial> trials, bool listed) override {
    return stage_window(*this, window, trials, listed);
  }
  JobPointer stage(std::shared_ptr<const GeneratorTables> tables, u64 first, u64 count,
                   bool listed) override {
    return stage_blocks(*this, std::move(tables), first, count, listed);
  }
  JobPointer stage(std::shared_ptr<const OddGeneratorTables> tables, u64 first, u64 count,
                   bool listed) override {
    return stage_blocks(*this, std::move(tables), first, count, listed);
  }

 private:
  /// Any card may get any piece, so a piece fills the largest and fits the smallest.
  void size_pieces() {
    int multiprocessors = 1;
    std::size_t buffer = SIZE_MAX;
    for (const Card& card : cards_) {
      multiprocessors = std::max(multiprocessors, card.allowance.multiprocessors);
      buffer = std::min(buffer, card.allowance.buffer_bytes);
    }
    const PieceSize wanted = PieceSize::of(multiprocessors);
    piece_ = {std::clamp<std::size_t>(buffer, 1, wanted.bytes),
              std::clamp<u64>(buffer / Survivors::kBytesEach, kWarp, wanted.numbers),
              std::clamp<u64>(buffer / (Generator::kLanes * sizeof(u64)), 1, wanted.blocks),
              wanted.multiprocessors};
  }

  void serve(int stream) {
    Card& card = cards_[stream % cards_.size()];
    Slot& slot = card.slots[stream / cards_.size()];
    std::vector<GpuJob*> jobs;
    for (std::vector<JobPointer> piece; !(piece = queue_.next(stream)).empty(); piece.clear()) {
      std::exception_ptr failure;
      try {
        jobs.clear();
        for (const JobPointer& job : piece) jobs.push_back(job.get());
        check(cudaSetDevice(card.index), "cudaSetDevice");
        jobs.front()->run(slot, jobs);
      } catch (...) {
        failure = std::current_exception();
        slot.abandon();
      }
      queue_.finish(stream, piece, failure);
    }
  }

  void shut_down() {
    queue_.close();
    threads_.clear();
    on_own_thread([&] { cards_.clear(); });
  }

  JobQueue queue_;
  std::deque<Card> cards_;
  PieceSize piece_;
  std::shared_ptr<PinnedPool> memory_;
  std::vector<std::jthread> threads_;
};

}  // namespace
}  // namespace gpu

std::unique_ptr<Feeder> make_feeder(std::span<const int> gpus, FeederOptions options) {
  return std::make_unique<gpu::CudaFeeder>(gpus, options);
}

}  // namespace polybatch::kernels
