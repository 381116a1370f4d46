// A job of the unordered search. The device counts each block's results first, so that every polynomial can
// be written straight to its final place.
#include <algorithm>

#include "kernels/algorithms/lyndon_words.hpp"
#include "kernels/algorithms/necklaces.hpp"
#include "kernels/cuda/list_part.hpp"
#include "kernels/cuda/staging.hpp"

namespace polybatch::kernels::gpu {
namespace {

u64 first_live(const Generator& generator, u64 block) {
  const u64 blocks = u64{1} << (generator.degree - Generator::kBlockBits - 1);
  return block < blocks ? std::min(next_live_block(generator.degree, block).number, blocks) : block;
}

u64 first_live(const OddGenerator& generator, u64 block) {
  return next_live_block(generator.exponents, block);
}

std::size_t result_bytes(const Generator& generator) { return generated_bytes(generator.degree); }
std::size_t result_bytes(const OddGenerator& /*generator*/) { return sizeof(u64); }

/// Differs between any two tables that do.
int version_of(const Generator& generator) { return generator.degree; }
int version_of(const OddGenerator& generator) {
  const Exponents& exponents = generator.exponents;
  return static_cast<int>(exponents.p) << 7 | (exponents.primitive ? 64 : 0) | exponents.degree;
}

Generator on_device(Slot& slot, const GeneratorTables& tables) {
  Generator generator = tables.generator();
  const std::size_t n = generator.degree;
  const auto store = [&](Table table, const u64*& words, std::size_t size) {
    words = slot.table(table, version_of(generator), std::span(words, size));
  };
  store(Table::jumps, generator.jumps, (n - Generator::kBlockBits) * 64);
  store(Table::traces, generator.traces, n * ((n + 3) / 4) * 16 * Generator::kWords);
  store(Table::endings, generator.endings, std::size_t{Generator::kLanes} * Generator::kWords);
  return generator;
}

OddGenerator on_device(Slot& slot, const OddGeneratorTables& tables) {
  OddGenerator generator = tables.generator();
  generator.jumps = slot.table(Table::jumps, version_of(generator), tables.jumps());
  generator.traces = slot.table(Table::traces, version_of(generator), tables.traces());
  return generator;
}

template <class Tables>
class BlocksJob final : public GpuJob {
 public:
  BlocksJob(Feeder& feeder, std::shared_ptr<const Tables> tables, u64 first, u64 count, bool listed)
      : tables_(std::move(tables)),
        version_(version_of(tables_->generator())),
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
    if (other == nullptr || other->version_ != version_ || other->first_ < end_ ||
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
    const std::size_t ends = layout.add(count * sizeof(u32)), each = result_bytes(tables_->generator());
    std::byte* const memory = slot.input(layout.size());
    const u64 most = u64{count} * Generator::kLanes;
    std::byte* const results = slot.output(most * each);
    const auto generator = on_device(slot, *tables_);
    const BlockPiece<std::remove_const_t<decltype(generator)>> job{
        generator, first_, count, part<u64>(memory, taken), live.marks(), part<u32>(memory, ends)};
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
    u64* const words = static_cast<u64*>(results);
    if constexpr (std::is_same_v<Tables, OddGeneratorTables>) {
      std::ranges::copy(results_.as<u64>(), words);
    } else {
      const auto restore = [&](auto entries) {
        std::ranges::transform(entries, words, [](u64 entry) { return entry << 1 | 1; });
      };
      result_bytes(tables_->generator()) == sizeof(u32) ? restore(results_.as<u32>())
                                                        : restore(results_.as<u64>());
    }
  }

 private:
  u64 live_from(u64 block) const { return first_live(tables_->generator(), block); }
  double load_of(u64 blocks) const { return static_cast<double>(blocks) / static_cast<double>(capacity_); }

  std::shared_ptr<const Tables> tables_;
  int version_;
  u64 capacity_, first_, end_;  // without the dead blocks with which it may begin
  ListPart results_;
};

}  // namespace

JobPointer stage_blocks(Feeder& feeder, std::shared_ptr<const GeneratorTables> tables, u64 first, u64 count,
                        bool listed) {
  return std::make_shared<BlocksJob<GeneratorTables>>(feeder, std::move(tables), first, count, listed);
}

JobPointer stage_blocks(Feeder& feeder, std::shared_ptr<const OddGeneratorTables> tables, u64 first,
                        u64 count, bool listed) {
  return std::make_shared<BlocksJob<OddGeneratorTables>>(feeder, std::move(tables), first, count, listed);
}

}  // namespace polybatch::kernels::gpu
