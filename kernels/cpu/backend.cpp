// The CPU backend: owns the scratch memory, runs each share of a batch on its kernel, and compacts the
// survivors between trials.
#include <algorithm>
#include <functional>
#include <numeric>

#include "kernels/cpu/candidates.hpp"
#include "kernels/cpu/cpu.hpp"
#include "kernels/cpu/packed_share.hpp"
#include "kernels/cpu/residue_table.hpp"
#include "kernels/routing.hpp"

namespace polybatch::kernels {
namespace {

constexpr std::size_t kPackedPiece = 512;  // candidates: enough for their gcds to fill any vector

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(const InstructionSet& kernels) : kernels_(kernels), source_(kernels) {}

  int max_degree(Op /*op*/, u64 p) const override {
    return p == 2 ? routing::kMaxBinaryDegree : routing::kMaxOddDegree;
  }
  int max_trial_degree(u64 p) const override {
    return p == 2 ? routing::kMaxBinaryDegree : routing::kMaxOddTrialDegree;
  }
  int sieve_depth(u64 p, int degree, u64 count) const override {
    return CandidateSource::sieve_depth(p, degree, count);
  }

  void compute(const Batch& batch) override {
    Batch sliced = batch;
    sliced.count -= packed_share(kernels_, batch);
    kernels_.compute(sliced, scratch(batch.p, batch.degree, false));
    for (std::size_t record = sliced.count; record < batch.count; ++record) compute_single(batch, record);
  }

  void sift(const Candidates& candidates, std::span<const Trial> trials, u8* passed) override {
    rows_.assign(candidates.rows, candidates.rows + candidates.count * candidates.width);
    origins_.resize(candidates.count);
    std::iota(origins_.begin(), origins_.end(), 0);
    for (const Trial& trial : trials) {
      keep_passing(candidates.p, candidates.degree, candidates.width, trial, rows_);
      compact(origins_, 1, passed_);
    }
    std::fill_n(passed, candidates.count, 0);
    for (const u64 origin : origins_) passed[origin] = 1;
  }

  void scan(const Window& window, std::span<const Trial> trials, std::vector<u64>& found) override {
    found.clear();
    source_.list(window, [&](std::vector<u64>& rows) {
      for (const Trial& trial : trials) keep_passing(window.p, window.degree, window.width, trial, rows);
      found.insert(found.end(), rows.begin(), rows.end());
    });
  }

  void generate(const Generator& generator, u64 first, u64 count, std::vector<u64>& found) override {
    gather(first, count, found, [&](u64& block, u64 end) {
      return kernels_.generate(generator, block, end, rows_.data(), rows_.size(), scratch(2, 64, false));
    });
  }

  void generate(const OddGenerator& generator, u64 first, u64 count, std::vector<u64>& found) override {
    gather(first, count, found, [&](u64& block, u64 end) {
      return kernels_.generate_odd(generator, block, end, rows_.data(), rows_.size());
    });
  }

 private:
  struct alignas(64) Line {
    u8 bytes[64];
  };

  void* scratch(u64 p, int degree, bool frobenius) {
    const std::size_t lines = kernels_.scratch_bytes(p, degree, frobenius) / sizeof(Line) + 1;
    if (scratch_.size() < lines) scratch_.resize(lines);
    return scratch_.data();
  }

  /// `fill` is a generator that writes to rows_.
  template <class Fill>
  void gather(u64 first, u64 count, std::vector<u64>& found, Fill fill) {
    found.clear();
    rows_.resize(32 * Generator::kLanes);
    for (u64 block = first; block < first + count;) {
      const std::size_t size = fill(block, first + count);
      found.insert(found.end(), rows_.data(), rows_.data() + size);
    }
  }

  void compute_single(const Batch& batch, std::size_t record) {
    const u64* const in = batch.in + 2 * record * batch.in_width;
    const int words = batch.degree / 64 + 1, count = results_of(batch.op);
    const Words operands[] = {{in, words}, {in + batch.in_width, words}};
    Words results[3];
    single_.resize(single_scratch_words(words));
    kernels_.single(batch.op, operands, results, single_.data());
    u64* out = batch.out + record * count * batch.out_width;
    for (int k = 0; k < count; ++k, out += batch.out_width)
      std::fill(std::copy_n(results[k].data, results[k].size, out), out + batch.out_width, 0);
  }

  /// Drops the rows that fail, and leaves the verdicts in passed_.
  void keep_passing(u64 p, int degree, int width, const Trial& trial, std::vector<u64>& rows) {
    const std::size_t count = rows.size() / width;
    const Candidates all{p, degree, count, rows.data(), width};
    passed_.resize(count);
    if (suits_residue_table(all, trial)) {
      trial_by_residue_table(all, trial, passed_.data());
      return compact(rows, width, passed_);
    }
    const std::size_t sliced = count - packed_share(kernels_, all, trial);
    kernels_.trial({p, degree, sliced, rows.data(), width}, trial, passed_.data(),
                   scratch(p, degree, trial.kind != Trial::power));
    for (std::size_t first = sliced; first < count; first += kPackedPiece)
      packed_trial({p, degree, std::min(kPackedPiece, count - first), &rows[first * width], width}, trial,
                   &passed_[first]);
    compact(rows, width, passed_);
  }

  void packed_trial(const Candidates& candidates, const Trial& trial, u8* passed) {
    const auto [p, degree, count, rows, width] = candidates;
    void* const memory = scratch(p, degree, true);
    pairs_.resize(2 * count * width);
    // One or two problems are no faster on more lanes than on two.
    const std::size_t lanes = kernels_.wide_lanes;
    const std::size_t wide = lanes == 0 ? 0 : count % lanes > 2 ? count : count - count % lanes;
    if (wide > 0) kernels_.wide_trial({p, degree, wide, rows, width}, trial, passed, pairs_.data(), memory);
    kernels_.packed_trial({p, degree, count - wide, rows + wide * width, width}, trial, passed + wide,
                          pairs_.data() + 2 * wide * width, memory);
    if (gcd_terms(trial) == 0) return;

    compact(pairs_, std::size_t{2} * width, {passed, count});
    gcds_.resize(pairs_.size() / 2);
    compute({Op::gcd, p, gcds_.size() / width, degree, 0, 0, pairs_.data(), width, gcds_.data(), width});
    const u64* gcd = gcds_.data();
    for (u8& verdict : std::span(passed, count)) {
      if (verdict == 0) continue;
      verdict = std::accumulate(gcd + 1, gcd + width, *gcd ^ 1, std::bit_or()) == 0 ? 1 : 0;
      gcd += width;
    }
  }

  static void compact(std::vector<u64>& rows, std::size_t width, std::span<const u8> verdicts) {
    u64* to = rows.data();
    const u64* from = to;
    if (width == 1) {
      for (const u8 passed : verdicts) {
        *to = *from++;
        to += passed;
      }
    } else if (width <= 4) {  // copying these costs less than a mispredicted branch
      for (const u8 passed : verdicts) {
        for (std::size_t i = 0; i < width; ++i) to[i] = *from++;
        to += passed * width;
      }
    } else {
      for (const u8 passed : verdicts) {
        if (passed != 0) to = to == from ? to + width : std::copy_n(from, width, to);
        from += width;
      }
    }
    rows.resize(to - rows.data());
  }

  const InstructionSet& kernels_;
  CandidateSource source_;
  std::vector<Line> scratch_;
  std::vector<u64> rows_, origins_, pairs_, gcds_, single_;
  std::vector<u8> passed_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(const InstructionSet& kernels) {
  return std::make_unique<CpuBackend>(kernels);
}

}  // namespace polybatch::kernels
