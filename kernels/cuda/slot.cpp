#include "kernels/cuda/slot.hpp"

#include <span>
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

const u32* Slot::download_numbers(std::initializer_list<const u32*> places) {
  u32* numbers = part<u32>(host_output_.reserve(places.size() * sizeof(u32)));
  for (u32* number = numbers; const u32* place : places)
    copy(number++, place, sizeof(u32), cudaMemcpyDeviceToHost);
  return numbers;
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
  for (const Interval& interval : intervals) timeline_.add(interval.activity, interval.from, interval.to);
}

void Slot::abandon() {
  pending_ = 0;
  if (cudaStreamSynchronize(stream()) != cudaSuccess) cudaGetLastError();
}

void Slot::begin(Activity activity) {
  if (pending_ == intervals_.size()) intervals_.emplace_back();
  intervals_[pending_].activity = activity;
  record(intervals_[pending_].from, stream());
}

void Slot::end() {
  record(intervals_[pending_].to, stream());
  ++pending_;
}

void Slot::copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  if (bytes == 0) return;
  begin(Activity::transfers);
  check(cudaMemcpyAsync(to, from, bytes, kind, stream()), "cudaMemcpyAsync");
  end();
}

}  // namespace polybatch::kernels::gpu
