// The unordered search. The device counts each block's results first, so that every polynomial can be
// written straight to its final place.
#include <algorithm>
#include <utility>

#include "kernels/algorithms/necklaces.hpp"
#include "kernels/cuda/drivers.hpp"

namespace polybatch::kernels::gpu {
namespace {

struct GenerateRun {
  struct Piece {
    GeneratorJob job;
    u32* live_blocks;
    const u32* counts;  // on the host: of the live blocks, and of their results
    u32 found;
    std::byte* results;  // on the host
  };

  const Generator& generator;
  u64 next, end;
  std::vector<u64>& found;

  std::optional<Piece> stage(Slot& slot) {
    if (next < end) next = next_live_block(generator.degree, next).number;
    if (next >= end) return {};
    // Few blocks are more than a quarter full, but the output buffer must hold any.
    const u64 fit = std::min(slot.allowance().buffer_bytes, 4 * slot.allowance().transfer_bytes) /
                    (Generator::kLanes * generated_bytes(generator.degree));
    const auto count = static_cast<u32>(std::clamp<u64>(fit, 1, std::min(end - next, kPieceBlocks)));

    Parts parts;
    const std::size_t taken = parts.add(count * Generator::kWords * sizeof(u64));
    const std::size_t live = parts.add(Marks::bytes(count));
    const std::size_t ends = parts.add(count * sizeof(u32)), list = parts.add(count * sizeof(u32));
    std::byte* memory = slot.work(parts.size());
    const GeneratorJob job{generator,
                           std::exchange(next, next + count),
                           count,
                           part<u64>(memory, taken),
                           Marks::at(memory + live, count),
                           part<u32>(memory, ends)};
    return Piece{job, part<u32>(memory, list)};
  }

  bool advance(Slot& slot, Piece& piece) const {
    const GeneratorJob& job = piece.job;
    if (piece.counts == nullptr) {
      const u32* blocks = nullptr;
      slot.run_kernels([&] {
        choose_lanes(slot, job);
        prefix_sums(slot, job.ends, job.count);
        blocks = compact(slot, {nullptr, 0, job.count}, job.live, piece.live_blocks);
      });
      piece.counts = slot.download_numbers({blocks, job.ends + job.count - 1});
      return false;
    }

    const Items blocks{piece.live_blocks, 0, piece.counts[0]};
    piece.found = piece.counts[1];
    const std::size_t bytes = piece.found * generated_bytes(generator.degree);
    std::byte* results = slot.output(bytes);
    slot.run_kernels([&] { run_generator(slot, job, blocks, results); });
    piece.results = slot.download(results, bytes);
    return true;
  }

  void collect(const Piece& piece) const {
    const std::size_t start = found.size();
    found.resize(start + piece.found);
    const auto restore = [&](const auto* results) {
      for (u32 i = 0; i < piece.found; ++i) found[start + i] = u64{results[i]} << 1 | 1;
    };
    if (generated_bytes(generator.degree) == sizeof(u32)) return restore(part<u32>(piece.results));
    restore(part<u64>(piece.results));
  }
};

}  // namespace

void BlockGenerator::store_tables(const Generator& generator) {
  const std::size_t n = generator.degree, lane_bytes = Generator::kWords * sizeof(u64);
  stored_.degree = 0;  // in case a transfer throws
  pipeline_.store(jumps_, generator.jumps, (n - Generator::kBlockBits) * 64 * sizeof(u64));
  pipeline_.store(traces_, generator.traces, n * ((n + 3) / 4) * 16 * lane_bytes);
  pipeline_.store(endings_, generator.endings, Generator::kLanes * lane_bytes);
  stored_ = generator;
  stored_.jumps = part<u64>(jumps_.data());
  stored_.traces = part<u64>(traces_.data());
  stored_.endings = part<u64>(endings_.data());
}

void BlockGenerator::generate(const Generator& generator, u64 first, u64 count, std::vector<u64>& found) {
  found.clear();
  if (stored_.degree != generator.degree) store_tables(generator);
  const u64 blocks = u64{1} << (generator.degree - Generator::kBlockBits - 1);
  GenerateRun run{stored_, first, std::min(first + count, blocks), found};
  pipeline_.run(run);
}

}  // namespace polybatch::kernels::gpu
