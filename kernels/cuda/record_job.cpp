#include "kernels/cuda/record_job.hpp"

#include <algorithm>

namespace polybatch::kernels::gpu {

RecordJob::RecordJob(Feeder& feeder, u64 count, u64 capacity, bool tiled)
    : memory_(feeder.memory()), tiled_(tiled) {
  constexpr u64 kBlock = u64{kWarp} * kWarp;  // the records of a warp, if they are bit-sliced
  capacity = std::max<u64>(capacity, 1);
  count_ = count <= capacity ? count : capacity - capacity % (capacity > kBlock ? kBlock : 1);
  load_ = std::min(1.0, static_cast<double>(padded_count()) / static_cast<double>(capacity));
}

RecordJob::HostPlane RecordJob::new_plane(std::size_t record_bytes) const {
  PinnedPool::Block block = memory_.take(padded_count() * record_bytes);
  return {block.get(), record_bytes, block};
}

void* RecordJob::add_input(std::size_t record_bytes) {
  return inputs_.emplace_back(new_plane(record_bytes)).memory.get();
}

void RecordJob::lend_input(const void* records, std::size_t record_bytes) {
  inputs_.push_back({records, record_bytes, nullptr});
}

void RecordJob::add_output(std::size_t record_bytes) { outputs_.push_back(new_plane(record_bytes)); }

std::optional<double> RecordJob::gap_to(const GpuJob& next) const {
  if (typeid(next) != typeid(*this)) return {};
  const auto& other = static_cast<const RecordJob&>(next);
  const auto alike = [](const std::vector<HostPlane>& a, const std::vector<HostPlane>& b) {
    return std::ranges::equal(a, b, {}, &HostPlane::record_bytes, &HostPlane::record_bytes);
  };
  if (tiled_ != other.tiled_ || !alike(inputs_, other.inputs_) || !alike(outputs_, other.outputs_) ||
      !same_launch(other))
    return {};
  return 0;
}

void RecordJob::run(Slot& slot, Piece piece) {
  const auto member = [&](std::size_t i) -> const RecordJob& { return static_cast<RecordJob&>(*piece[i]); };
  Planes planes{};
  u64 padded = 0;
  for (std::size_t i = 0; i < piece.size(); padded += member(i++).padded_count())
    planes.starts.push_back(static_cast<u32>(padded));
  planes.count = static_cast<u32>(planes.starts.back() + piece.back()->count());

  const auto lay_out = [&](const std::vector<HostPlane>& host, std::byte* (Slot::*buffer)(std::size_t)) {
    Parts parts;
    std::vector<std::size_t> offsets(host.size());
    for (std::size_t k = 0; k < host.size(); ++k) offsets[k] = parts.add(padded * host[k].record_bytes);
    std::byte* const memory = (slot.*buffer)(parts.size());
    std::vector<std::byte*> addresses(host.size());
    for (std::size_t k = 0; k < host.size(); ++k) addresses[k] = memory + offsets[k];
    return addresses;
  };
  planes.in = lay_out(inputs_, &Slot::input);
  planes.out = lay_out(outputs_, &Slot::output);

  slot.timed(Activity::transfers, [&] {
    for (std::size_t i = 0; i < piece.size(); ++i)
      for (std::size_t k = 0; const HostPlane& plane : member(i).inputs_)
        slot.upload(planes.in[k++] + planes.starts[i] * plane.record_bytes, plane.host,
                    member(i).padded_count() * plane.record_bytes);
  });
  launch(slot, piece, planes);
  if (outputs_.empty()) return slot.wait();
  slot.timed(Activity::transfers, [&] {
    for (std::size_t i = 0; i < piece.size(); ++i)
      for (std::size_t k = 0; const HostPlane& plane : member(i).outputs_)
        slot.download(plane.memory.get(), planes.out[k++] + planes.starts[i] * plane.record_bytes,
                      member(i).padded_count() * plane.record_bytes);
  });
  slot.wait();
}

}  // namespace polybatch::kernels::gpu
