#include "kernels/cuda/slot.hpp"

#include <algorithm>
#include <utility>

namespace polybatch::kernels::gpu {

std::byte* Slot::reserve(Buffer& buffer, std::size_t bytes) {
  // An earlier kernel may still be using what is about to be freed.
  if (bytes > buffer.size() && buffer.size() > 0) check(cudaStreamSynchronize(stream()), "a kernel");
  return buffer.reserve(bytes, allowance_.buffer_bytes);
}

const u64* Slot::upload_parameters(std::span<const u64> words) {
  std::ranges::copy(words, part<u64>(host_parameters_.reserve(words.size_bytes(), SIZE_MAX)));
  upload(reserve(parameters_, words.size_bytes()), host_parameters_.data(), words.size_bytes());
  return part<u64>(parameters_.data());
}

std::byte* Slot::store(Table which, int version, std::span<const std::byte> bytes) {
  Stored& stored = tables_[static_cast<int>(which)];
  if (stored.version != version) {
    stored.version = -1;  // in case the next line throws
    upload(reserve(stored.buffer, bytes.size()), bytes.data(), bytes.size());
    stored.version = version;
  }
  return stored.buffer.data();
}

void Slot::clear(void* memory, std::size_t bytes) {
  check(cudaMemsetAsync(memory, 0, bytes, stream()), "cudaMemsetAsync");
}

void Slot::wait() {
  constexpr const char* kWaiting = "a kernel or a transfer";
  const std::span<const Interval> intervals(intervals_.data(), std::exchange(pending_, 0));
  if (std::exchange(untimed_, false) || timeline_ == nullptr)
    check(cudaStreamSynchronize(stream()), kWaiting);
  if (intervals.empty()) return;
  check(cudaEventSynchronize(intervals.back().to.get()), kWaiting);
  for (const Interval& interval : intervals) timeline_->add(interval.activity, interval.from, interval.to);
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
  untimed_ = false;
}

void Slot::copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  if (bytes == 0) return;
  untimed_ = true;
  check(cudaMemcpyAsync(to, from, bytes, kind, stream()), "cudaMemcpyAsync");
}

}  // namespace polybatch::kernels::gpu
