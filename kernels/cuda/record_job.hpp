// A job of independent records, each with a fixed number of bytes in each of a few planes. The planes of a
// piece's jobs are laid end to end on the device, so that a kernel sees one batch.
//
// A new kind of job fills its input in its constructor, and supplies same_launch(), launch() and collect().
#pragma once
#include <typeinfo>

#include "kernels/cuda/feeder.hpp"
#include "kernels/cuda/slot.hpp"

namespace polybatch::kernels::gpu {

class RecordJob : public GpuJob {
 public:
  std::optional<double> gap_to(const GpuJob& next) const final;
  void run(Slot& slot, Piece piece) final;

 protected:
  /// A piece on the device. The records of job i begin at starts[i].
  struct Planes {
    std::vector<std::byte*> in, out;
    std::vector<u32> starts;
    u32 count;
  };

  /// Covers up to `count` records, of which a piece holds `capacity`. If they are `tiled`, each plane is
  /// padded to a whole tile, and the padding must be valid input.
  RecordJob(Feeder& feeder, u64 count, u64 capacity, bool tiled);

  /// Adds a plane of input, which the caller then fills.
  void* add_input(std::size_t record_bytes);
  /// Adds one that lies in pinned memory already.
  void lend_input(const void* records, std::size_t record_bytes);
  void add_output(std::size_t record_bytes);
  const void* output(int plane) const { return outputs_[plane].host; }

  /// Whether `other`, which is of the same type and has planes of the same sizes, can share a launch.
  virtual bool same_launch(const RecordJob& other) const = 0;
  /// Enqueues the kernels.
  virtual void launch(Slot& slot, Piece piece, const Planes& planes) = 0;

 private:
  struct HostPlane {
    const void* host;
    std::size_t record_bytes;
    PinnedPool::Block memory;
  };

  u64 padded_count() const { return tiled_ ? (count_ + kWarp - 1) / kWarp * kWarp : count_; }
  HostPlane new_plane(std::size_t record_bytes) const;

  PinnedPool& memory_;
  bool tiled_;
  std::vector<HostPlane> inputs_, outputs_;
};

}  // namespace polybatch::kernels::gpu
