#include "kernels/cuda/pipeline.hpp"

#include <utility>

namespace polybatch::kernels::gpu {

std::byte* Slot::upload(std::size_t bytes) {
  copy(input_.reserve(bytes, allowance_.transfer_bytes), host_input_.data(), bytes, cudaMemcpyHostToDevice);
  return input_.data();
}

std::byte* Slot::download(const void* from, std::size_t bytes) {
  copy(host_output_.reserve(bytes, allowance_.transfer_bytes), from, bytes, cudaMemcpyDeviceToHost);
  return host_output_.data();
}

void Slot::store(Buffer& table, const void* from, std::size_t bytes) {
  copy(table.reserve(bytes), from, bytes, cudaMemcpyHostToDevice);
  wait();
}

std::byte* Slot::scratch(std::size_t bytes) {
  // An earlier kernel may still be using what is about to be freed.
  if (bytes > scratch_.size()) check(cudaStreamSynchronize(stream()), "a kernel");
  return scratch_.reserve(bytes, allowance_.buffer_bytes);
}

void Slot::wait() {
  const std::span<const Interval> intervals(intervals_.data(), std::exchange(pending_, 0));
  if (intervals.empty()) return;
  check(cudaEventSynchronize(intervals.back().to.get()), "a kernel or a transfer");
  for (const Interval& interval : intervals) {
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, interval.from.get(), interval.to.get()),
          "cudaEventElapsedTime");
    times_.*interval.account += milliseconds / 1000;
  }
}

void Slot::begin(double DeviceTimes::* account) {
  if (pending_ == intervals_.size()) intervals_.emplace_back();
  intervals_[pending_].account = account;
  check(cudaEventRecord(intervals_[pending_].from.get(), stream()), "cudaEventRecord");
}

void Slot::end() {
  check(cudaEventRecord(intervals_[pending_].to.get(), stream()), "cudaEventRecord");
  ++pending_;
}

void Slot::copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  if (bytes == 0) return;
  begin(&DeviceTimes::transfers);
  check(cudaMemcpyAsync(to, from, bytes, kind, stream()), "cudaMemcpyAsync");
  end();
}

DeviceTimes Pipeline::times() const {
  DeviceTimes sum;
  for (const Slot& slot : slots_) {
    sum.kernels += slot.times().kernels;
    sum.transfers += slot.times().transfers;
  }
  return sum;
}

}  // namespace polybatch::kernels::gpu
