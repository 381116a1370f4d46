// A job of the unordered search. The device counts each block's results first, so that every polynomial can
// be written straight to its final place.
#include <algorithm>

#include "kernels/algorithms/necklaces.hpp"
#include "kernels/cuda/list_part.hpp"
#include "kernels/cuda/staging.hpp"

namespace polybatch::kernels::gpu {
namespace {

class BlocksJob final : public GpuJob {
 public:
  BlocksJob(Feeder& feeder, std::shared_ptr<const GeneratorTables> tables, u64 first, u64 count, bool listed)
      : tables_(std::move(tables)),
        degree_(tables_->generator().degree),
        capacity_(feeder.piece().blocks),
        first_(std::min(live_from(first), first + count)),
        end_(std::min(first + count, first_ + capacity_)),
        results_{feeder.memory(), listed} {
    count_ = end_ - first;
    load_ = load_of(end_ - first_);
  }

  /// A gap is searched along with the rest if no block of it is live, or if it is short.
  std::optional<double> gap_to(const GpuJob& next) const override {
    const auto* other = dynamic_cast<const BlocksJob*>(&next);
    if (other == nullptr || other->degree_ != degree_ || other->first_ < end_ ||
        live_from(end_) + other->count_ / 2 < other->first_)
      return {};
    return load_of(other->first_ - end_);
  }

  void run(Slot& slot, Piece piece) override {
    std::vector<ListPart*> parts;
    for (GpuJob* member : piece) {
      auto& job = static_cast<BlocksJob&>(*member);
      job.results_.from = static_cast<u32>(job.first_ - first_);
      job.results_.to = static_cast<u32>(job.end_ - first_);
      parts.push_back(&job.results_);
    }
    const u32 count = parts.back()->to;
    if (count == 0) return;

    Survivors live(slot, 0, count);
    Parts layout;
    const std::size_t taken = layout.add(std::size_t{count} * Generator::kWords * sizeof(u64));
    const std::size_t ends = layout.add(count * sizeof(u32)), each = generated_bytes(degree_);
    std::byte* const memory = slot.input(layout.size());
    const u64 most = u64{count} * Generator::kLanes;
    std::byte* const results = slot.output(most * each);
    const GeneratorJob job{generator_on(slot),       first_,       count,
                           part<u64>(memory, taken), live.marks(), part<u32>(memory, ends)};
    slot.timed(Activity::kernels, [&] {
      choose_lanes(slot, job);
      prefix_sums(slot, job.ends, count);
      live.keep_marked();
      run_generator(slot, job, live.items(), results);
    });
    hand_out(slot, parts, results, each, most,
             [&](u32* bounds, u32 size) { locate_blocks(slot, job.ends, bounds, size); });
    for (GpuJob* member : piece)
      static_cast<BlocksJob*>(member)->found_ = static_cast<BlocksJob*>(member)->results_.size;
  }

  void collect(void* results) const override {
    const auto restore = [&](auto entries) {
      std::ranges::transform(entries, static_cast<u64*>(results), [](u64 entry) { return entry << 1 | 1; });
    };
    generated_bytes(degree_) == sizeof(u32) ? restore(results_.as<u32>()) : restore(results_.as<u64>());
  }

 private:
  u64 live_from(u64 block) const {
    const u64 blocks = u64{1} << (degree_ - Generator::kBlockBits - 1);
    return block < blocks ? std::min(next_live_block(degree_, block).number, blocks) : block;
  }
  double load_of(u64 blocks) const { return static_cast<double>(blocks) / static_cast<double>(capacity_); }

  Generator generator_on(Slot& slot) const {
    Generator generator = tables_->generator();
    const std::size_t n = degree_;
    const auto store = [&](Table table, const u64*& words, std::size_t size) {
      words = slot.table(table, degree_, std::span(words, size));
    };
    store(Table::jumps, generator.jumps, (n - Generator::kBlockBits) * 64);
    store(Table::traces, generator.traces, n * ((n + 3) / 4) * 16 * Generator::kWords);
    store(Table::endings, generator.endings, std::size_t{Generator::kLanes} * Generator::kWords);
    return generator;
  }

  std::shared_ptr<const GeneratorTables> tables_;
  int degree_;
  u64 capacity_, first_, end_;  // without the dead blocks with which it may begin
  ListPart results_;
};

}  // namespace

JobPointer stage_blocks(Feeder& feeder, std::shared_ptr<const GeneratorTables> tables, u64 first, u64 count,
                        bool listed) {
  return std::make_shared<BlocksJob>(feeder, std::move(tables), first, count, listed);
}

}  // namespace polybatch::kernels::gpu
