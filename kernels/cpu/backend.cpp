// The CPU backend: owns the scratch memory, divides work over GF(2) between the bit-sliced and the packed
// kernels, and compacts the survivors between trials.
#include <algorithm>
#include <numeric>

#include "kernels/cpu/candidates.hpp"
#include "kernels/cpu/cpu.hpp"

namespace polybatch::kernels {
namespace {

// These bound a thread's scratch memory to a few MiB. The engine has its own, measured crossovers.
constexpr int kMaxBinaryDegree = 8191, kMaxOddDegree = 4095, kMaxOddTrialDegree = 256;

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(const InstructionSet& kernels) : kernels_(kernels), source_(kernels) {}

  int max_degree(Op /*op*/, u64 p) const override { return p == 2 ? kMaxBinaryDegree : kMaxOddDegree; }
  int max_trial_degree(u64 p) const override { return p == 2 ? kMaxBinaryDegree : kMaxOddTrialDegree; }
  int sieve_depth(u64 p, int degree, u64 count) const override {
    return CandidateSource::sieve_depth(p, degree, count);
  }

  void compute(const Batch& batch) override {
    Batch sliced = batch;
    sliced.count -= single_share(batch);
    kernels_.compute(sliced, scratch(batch.p, batch.degree, false));
    for (std::size_t record = sliced.count; record < batch.count; ++record) compute_single(batch, record);
  }

  void sift(const Candidates& candidates, std::span<const Trial> trials, u8* passed) override {
    rows_.assign(candidates.rows, candidates.rows + candidates.count * candidates.width);
    origins_.resize(candidates.count);
    std::iota(origins_.begin(), origins_.end(), 0);
    for (const Trial& trial : trials) {
      keep_passing(candidates.p, candidates.degree, candidates.width, trial, rows_);
      compact(origins_, 1);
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
    found.clear();
    rows_.resize(32 * Generator::kLanes);
    for (u64 block = first; block < first + count;) {
      const std::size_t size = kernels_.generate(generator, block, first + count, rows_.data(), rows_.size(),
                                                 scratch(2, 64, false));
      found.insert(found.end(), rows_.data(), rows_.data() + size);
    }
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

  /// How many of `count` problems, at the end, are cheaper packed than bit-sliced, given the cost of one
  /// problem packed and of a whole vector bit-sliced.
  std::size_t cheaper_packed(std::size_t count, std::size_t packed, std::size_t sliced) const {
    const std::size_t lanes = kernels_.lanes(2), rest = count % lanes;
    if (packed * lanes < sliced) return count;
    return packed * rest < sliced ? rest : 0;
  }

  std::size_t single_share(const Batch& batch) const {
    if (batch.p != 2 || operands_of(batch.op) != 2) return 0;
    // Nanoseconds, fitted to bench_crossover on a Skylake Xeon.
    const std::size_t n = batch.degree, rows = results_of(batch.op);
    const std::size_t sliced = (n * n + 200 * n) * (4 * rows + 1) / (kernels_.lanes(2) == 512 ? 5 : 4);
    const std::size_t packed = 60 + 5 * n + rows * (n + n * n / 1000) * kernels_.carryless_cycles / 2;
    return cheaper_packed(batch.count, packed, sliced);
  }

  void compute_single(const Batch& batch, std::size_t record) {
    const u64* const in = batch.in + 2 * record * batch.in_width;
    const int words = batch.degree / 64 + 1, count = results_of(batch.op);
    const Words operands[] = {{in, words}, {in + batch.in_width, words}};
    Words results[3];
    rows_.resize(single_scratch_words(words));
    kernels_.single(batch.op, operands, results, rows_.data());
    u64* out = batch.out + record * count * batch.out_width;
    for (int k = 0; k < count; ++k, out += batch.out_width)
      std::fill(std::copy_n(results[k].data, results[k].size, out), out + batch.out_width, 0);
  }

  std::size_t packed_share(const Candidates& candidates, const Trial& trial) const {
    if (candidates.p != 2) return 0;
    std::size_t products = 0;
    for (int i = 0; (trial.kind == Trial::coprime || trial.kind == Trial::rabin) && i < trial.length; ++i)
      products += bit_of(trial.bits, i) ? 1 : 0;
    const std::size_t squares = trial.length + 2 * products, gcds = trial.kind == Trial::coprime ? 1 : 0;

    // Instructions, for a whole vector and for one packed row. Past 7 words, packed code is not unrolled.
    const std::size_t n = candidates.degree, words = candidates.width, lanes = kernels_.lanes(2);
    const std::size_t sliced = (squares + 2 * gcds) * ((lanes == 512 ? 3 : 5) * n * n / 2 + 8 * n);
    const std::size_t square =
        (words * words + 5 * words + 12) * kernels_.carryless_cycles * (words < 8 ? 1 : 2);
    const std::size_t packed = squares * square + gcds * n * (5 * words + 14) + 600;
    return cheaper_packed(candidates.count, packed, sliced);
  }

  /// Drops the rows that fail, and leaves the verdicts in passed_.
  void keep_passing(u64 p, int degree, int width, const Trial& trial, std::vector<u64>& rows) {
    const std::size_t count = rows.size() / width,
                      packed = packed_share({p, degree, count, rows.data(), width}, trial);
    const std::size_t sliced = count - packed;
    passed_.resize(count);
    void* memory = scratch(p, degree, trial.kind != Trial::power);
    kernels_.trial({p, degree, sliced, rows.data(), width}, trial, passed_.data(), memory);
    kernels_.packed_trial({p, degree, packed, rows.data() + sliced * width, width}, trial,
                          passed_.data() + sliced, memory);
    compact(rows, width);
  }

  void compact(std::vector<u64>& rows, std::size_t width) const {
    u64* to = rows.data();
    const u64* from = to;
    if (width == 1) {
      for (const u8 passed : passed_) {
        *to = *from++;
        to += passed;
      }
    } else {
      for (const u8 passed : passed_) {
        if (passed != 0) to = to == from ? to + width : std::copy_n(from, width, to);
        from += width;
      }
    }
    rows.resize(to - rows.data());
  }

  const InstructionSet& kernels_;
  CandidateSource source_;
  std::vector<Line> scratch_;
  std::vector<u64> rows_, origins_;
  std::vector<u8> passed_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(const InstructionSet& kernels) {
  return std::make_unique<CpuBackend>(kernels);
}

}  // namespace polybatch::kernels
