// Runs a batch in device memory: a survey of its rows, then each group of rows in pieces that the slot's
// buffers hold, gathered into planes and scattered back.
#include <algorithm>
#include <utility>

#include "kernels/cuda/current_device.hpp"
#include "kernels/cuda/operations.hpp"
#include "kernels/cuda/resident_rows.hpp"
#include "kernels/cuda/survivors.hpp"
#include "polybatch/error.hpp"

namespace polybatch::kernels {
namespace gpu {
namespace {

constexpr std::size_t kMostRows = (std::size_t{1} << 31) - 1;
constexpr std::size_t kWidestStride = 1 << 18;  // words: Euclid's kernel indexes a block's rows in 31 bits

/// The gcd of an inversion has no output of its own. It only tells whether the inverse exists.
bool inverts(Op op, std::span<const DeviceOutput> results) { return std::ssize(results) < results_of(op); }

/// The rows that share a key.
struct RowGroup {
  u32 key;
  KeyTally tally;
  Items rows;

  /// Calls visit(rows) for pieces of up to `most`.
  template <class Visit>
  void in_pieces(u64 most, Visit visit) const {
    const auto step = static_cast<u32>(std::clamp<u64>(most / kWarp * kWarp, kWarp, kMostRows));
    for (u32 done = 0; done < rows.count; done += step)
      visit(Items{rows.items == nullptr ? nullptr : rows.items + done, done,
                  std::min(step, rows.count - done), nullptr});
  }
};

class ResidentRun {
 public:
  explicit ResidentRun(int index) : index_(index), slot_(open_gpu(index, 1, SIZE_MAX)) {}

  Slot& slot() { return slot_; }

  void compute(Op op, u64 p, u32 rows, std::span<const DeviceInput> operands,
               std::span<const DeviceOutput> results, u8* exists) {
    for (const DeviceOutput& result : results) {
      require_here(result.data, result.width, "a result");
      if (rows > 1 && result.stride < result.width) throw InputError("the rows of a result must not overlap");
    }
    if (inverts(op, results)) require_here(exists, 1, "the array of verdicts");
    const Grouping grouping = is_modular(op)            ? Grouping::by_modulus
                              : is_scalar(op) && p != 2 ? Grouping::by_degree
                                                        : Grouping::by_size;
    const SurveyJob job{p,
                        grouping,
                        0,
                        max_degree(op, p),
                        has_exponent(op),
                        is_modular(op) || inverts(op, results),
                        is_scalar(op),
                        rows};
    for (const RowGroup& group : survey(job, operands)) {
      if (group.key == 0 || (grouping == Grouping::by_degree && group.key == 1)) {
        scatter_rows(slot_, {.rows = group.rows, .constant = group.key, .to = results[0], .faults = faults_});
      } else {
        compute_group(op, p, group, operands, results, exists);
      }
    }
    u32* const too_wide = slot_.mapped_numbers(1);
    slot_.download(too_wide, &faults_->width, sizeof(u32));
    slot_.wait();
    if (*too_wide != 0) refuse(*too_wide, "the result is wider than the rows of its output");
  }

  void test(u64 p, u32 rows, DeviceInput polys, const ResidentBatches::Plans& plans, u8* verdicts) {
    require_here(verdicts, 1, "the array of verdicts");
    const std::vector<RowGroup> groups =
        survey({.p = p, .grouping = Grouping::by_trials, .max_degree = max_trial_degree(p), .rows = rows},
               {&polys, 1});
    slot_.clear(verdicts, rows);
    for (const RowGroup& group : groups) {
      if (group.key > 1) test_group(p, group, polys, plans, verdicts);
      if (group.key != 1) continue;
      if (plans.primitivity) {
        test_roots(slot_, p, plans.primitivity(1).primes, polys, group.rows, verdicts);
      } else {
        set_verdicts(slot_, group.rows, {nullptr, 0, group.rows.count, nullptr}, 1, verdicts);
      }
    }
    slot_.wait();
  }

 private:
  [[noreturn]] static void refuse(u32 fault, const std::string& cause) {
    throw InputError("row " + std::to_string(~fault) + ": " + cause);
  }

  /// A kernel that touches other memory would spoil the caller's whole CUDA context.
  void require_here(const void* data, std::size_t width, const std::string& what) const {
    if (width == 0) throw InputError(what + " has rows of width 0");
    cudaPointerAttributes where{};
    if (data != nullptr) check(cudaPointerGetAttributes(&where, data), "cudaPointerGetAttributes");
    if (where.type == cudaMemoryTypeUnregistered ||
        (where.type == cudaMemoryTypeDevice && where.device != index_))
      throw InputError(what + " is not in the memory of GPU " + std::to_string(index_));
  }

  static void refuse_faults(const RowFaults& faults, int max_degree) {
    const u32 first = std::max({faults.coefficient, faults.zero_modulus, faults.degree, faults.exponent});
    if (first == 0) return;
    if (first == faults.coefficient) refuse(first, "a coefficient is not below p");
    if (first == faults.zero_modulus) refuse(first, "division by zero: the modulus must not be 0");
    if (first == faults.exponent) refuse(first, "the exponent has more than 2^30 bits");
    refuse(first, "the degree is past the GPU's limit of " + std::to_string(max_degree) +
                      " for this operation; pass the batch in host memory");
  }

  std::vector<RowGroup> survey(SurveyJob job, std::span<const DeviceInput> operands) {
    std::size_t widest = 0;
    for (const DeviceInput& operand : operands) {
      require_here(operand.data, operand.width, "an operand");
      job.operands[job.operand_count++] = operand;
      widest = std::max(widest, operand.width);
    }
    const auto highest =
        static_cast<int>(std::min<std::size_t>(job.max_degree, widest * (job.p == 2 ? 64 : 1)));
    const std::size_t keys = size_key(job.p, highest) + 2;
    const std::size_t summary = sizeof(RowFaults) + keys * sizeof(KeyTally);
    Parts parts;
    parts.add(summary);
    const std::size_t row_keys = parts.add(job.rows * sizeof(u16));
    std::byte* const memory = survey_.reserve(parts.size());
    job.faults = faults_ = part<RowFaults>(memory);
    job.tallies = part<KeyTally>(memory, sizeof(RowFaults));
    job.keys = part<u16>(memory, row_keys);
    std::byte* const host = summary_.reserve(summary);
    slot_.clear(memory, summary);
    survey_rows(slot_, job);
    slot_.download(host, memory, summary);
    slot_.wait();
    refuse_faults(*part<RowFaults>(host), job.max_degree);

    std::vector<RowGroup> groups;
    KeyTally* const tallies = part<KeyTally>(host, sizeof(RowFaults));
    for (u32 key = 0, start = 0; key < keys; ++key) {
      const KeyTally tally = tallies[key];
      if (tally.rows > 0) groups.push_back({key, tally, {nullptr, start, tally.rows, nullptr}});
      tallies[key].rows = std::exchange(start, start + tally.rows);
    }
    if (groups.size() == 1) return groups;
    u32* const order = part<u32>(order_.reserve(job.rows * sizeof(u32)));
    slot_.upload(job.tallies, tallies, keys * sizeof(KeyTally));
    sort_rows(slot_, job.rows, job.keys, job.tallies, order);
    for (RowGroup& group : groups) group.rows.items = order + group.rows.first;
    return groups;
  }

  /// Euclid's kernel reads consecutive rows where they lie, if its units are their words or halves of them.
  Plane plane_of(DeviceInput from, Items rows, PlaneFormat format, std::byte* memory) {
    if (rows.items == nullptr && format.order == Order::by_record && format.packing != Packing::narrow &&
        from.width * sizeof(u64) >= format.record_bytes() && from.stride <= kWidestStride)
      return format.strided(const_cast<u64*>(from.data) + rows.first * from.stride,
                            from.stride * sizeof(u64));
    gather_rows(slot_, from, rows, format, memory);
    return format.at(memory);
  }

  void compute_group(Op op, u64 p, const RowGroup& group, std::span<const DeviceInput> operands,
                     std::span<const DeviceOutput> results, u8* exists) {
    // Over GF(2), a resultant tells only whether two polynomials other than 0 are coprime.
    const bool by_gcd = is_scalar(op) && p == 2, inverse = inverts(op, results);
    Batch batch{by_gcd ? Op::gcd : op,
                p,
                0,
                static_cast<int>(group.tally.degree),
                is_modular(op) ? static_cast<int>(group.key) : 0,
                static_cast<int>(group.tally.exponent_bits)};
    const BatchFormats formats(batch);
    const std::size_t widest =
        std::max({formats.operands[0].record_bytes(), formats.operands[1].record_bytes()});
    group.in_pieces(slot_.allowance().buffer_bytes / (3 * widest), [&](Items rows) {
      batch.count = rows.count;
      const std::size_t in_bytes = (rows.count + std::size_t{kWarp}) / kWarp * kWarp * widest;
      const std::size_t out_bytes = formats.result.bytes(rows.count);
      std::byte* const in = slot_.input(operands.size() * in_bytes);
      std::byte* const out = slot_.output(results_of(batch.op) * out_bytes + rows.count);
      Plane from[3] = {}, to[3] = {};
      for (std::size_t k = 0; k < operands.size(); ++k)
        from[k] = plane_of(operands[k], rows, formats.operands[k], in + k * in_bytes);
      for (int k = 0; k < results_of(batch.op); ++k) to[k] = formats.result.at(out + k * out_bytes);
      enqueue_batch(slot_, batch, from, to);

      u8* const coprime = by_gcd || inverse ? part<u8>(out, results_of(batch.op) * out_bytes) : nullptr;
      if (coprime != nullptr)
        find_coprime(slot_, rows, formats.result, out, coprime, inverse ? exists : nullptr);
      for (std::size_t k = 0; k < results.size(); ++k)
        scatter_rows(slot_, {rows, formats.result, by_gcd ? nullptr : to[inverse ? 1 : k].data, 1, coprime,
                             results[k], faults_});
    });
  }

  void test_group(u64 p, const RowGroup& group, DeviceInput polys, const ResidentBatches::Plans& plans,
                  u8* verdicts) {
    const auto degree = static_cast<int>(group.key);
    const PlaneFormat format = trial_format(p, degree);
    const TrialList irreducibility(plans.irreducibility(degree));
    group.in_pieces(slot_.allowance().buffer_bytes / std::max(format.record_bytes(), Survivors::kBytesEach),
                    [&](Items rows) {
                      const TrialJob job{
                          .p = p,
                          .degree = degree,
                          .rows = plane_of(polys, rows, format, slot_.input(format.bytes(rows.count)))};
                      Survivors survivors(slot_, 0, rows.count);
                      const auto keep_passing = [&](const TrialList& list) {
                        std::vector<Trial> trials;
                        list.upload(slot_, {}, trials);
                        survivors.keep_passing(job, trials);
                      };
                      keep_passing(irreducibility);
                      u8 verdict = 1;
                      if (plans.primitivity) {
                        if (!any_of(survivors.items())) return;
                        const Primitivity plan = plans.primitivity(degree);
                        keep_passing(TrialList(plan.trials));
                        verdict = plan.verdict;
                      }
                      set_verdicts(slot_, rows, survivors.items(), verdict, verdicts);
                      slot_.wait();
                    });
  }

  bool any_of(Items items) {
    u32* const count = slot_.mapped_numbers(1);
    *count = items.count;
    if (items.counted != nullptr) slot_.download(count, items.counted, sizeof(u32));
    slot_.wait();
    return *count != 0;
  }

  int index_;
  Slot slot_;
  Buffer survey_{Buffer::device}, order_{Buffer::device}, summary_{Buffer::pinned};
  RowFaults* faults_ = nullptr;
};

class CudaResidentBatches final : public ResidentBatches {
 public:
  explicit CudaResidentBatches(int index) : index_(index) {
    const CurrentDevice device(index);
    device.require();
    run_ = std::make_unique<ResidentRun>(index);
  }
  ~CudaResidentBatches() override {
    const CurrentDevice device(index_);
    run_.reset();
  }

  void compute(Op op, u64 p, std::size_t rows, std::span<const DeviceInput> operands,
               std::span<const DeviceOutput> results, u8* exists, void* stream) override {
    in_stream(stream, rows, [&](ResidentRun& run) {
      run.compute(op, p, static_cast<u32>(rows), operands, results, exists);
    });
  }
  void test(u64 p, std::size_t rows, DeviceInput polys, const Plans& plans, u8* verdicts,
            void* stream) override {
    in_stream(stream, rows,
              [&](ResidentRun& run) { run.test(p, static_cast<u32>(rows), polys, plans, verdicts); });
  }

 private:
  /// Leaves the stream idle even after a failure, so that the buffers may be freed or used again.
  template <class Body>
  void in_stream(void* stream, std::size_t rows, Body body) {
    if (rows > kMostRows) throw InputError("a batch in device memory must have fewer than 2^31 rows");
    if (rows == 0) return;
    const CurrentDevice device(index_);
    device.require();
    cudaGetLastError();  // Thrust would report the caller's last error as its own
    run_->slot().use(static_cast<cudaStream_t>(stream));
    try {
      body(*run_);
    } catch (...) {
      run_->slot().abandon();
      throw;
    }
  }

  int index_;
  std::unique_ptr<ResidentRun> run_;
};

}  // namespace
}  // namespace gpu

std::unique_ptr<ResidentBatches> make_resident_batches(int gpu) {
  return std::make_unique<gpu::CudaResidentBatches>(gpu);
}

}  // namespace polybatch::kernels
