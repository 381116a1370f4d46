// gcd, invmod, xgcd and resultant: a group of threads for each problem, or for each 32 over GF(2).
#include "kernels/algorithms/resultant.hpp"
#include "kernels/cuda/block_exchange.cuh"

namespace polybatch::kernels::gpu {

enum class Outcome { gcd, cofactors, resultant };

/// Slots a thread: as many as leave room for an xgcd's six rows. Odd numbers spare shared memory its bank
/// conflicts, and fit the n + 1 coefficients of a round degree. A step over GF(2) is so cheap that deciding
/// it counts, so there the plain gcd takes twice as many.
template <class Field, Outcome kOutcome>
inline constexpr int kThreadSlots = Field::kProblems > 1                ? (kOutcome == Outcome::gcd ? 64 : 32)
                                    : sizeof(typename Field::Unit) == 4 ? 17
                                                                        : 9;
inline constexpr int kLargestGroup = 256;

/// A second bound of 1 keeps the assembler from spilling registers to fit one more block. With 64-bit
/// elements it would then overreach instead, so those leave it unset.
template <class Field, Outcome kOutcome>
__global__ void __launch_bounds__(kLargestGroup, sizeof(typename Field::Unit) == 4 ? 1 : 0)
    euclid_kernel(u64 first_block, EuclidJob job, MontgomeryConstants constants, int group_size) {
  using Element = typename Field::Unit;
  constexpr int kSlots = kThreadSlots<Field, kOutcome>, kRows = kOutcome == Outcome::cofactors ? 3 : 1;
  const auto lanes = Field::lanes(constants);
  const ThreadGroup<Element> group(group_size, shared_memory<Element>());
  const BlockExchange<Field, kSlots> exchange(group, first_block + blockIdx.x, job.count);
  RegisterTable<typename Field::Lanes, kSlots, kRows> table(lanes, group, job.degree, results_of(job.op));

  exchange.measure(job.f, job.g);
  exchange.load(job.f, table.f[0]);
  exchange.load(job.g, table.g[0]);
  if constexpr (kOutcome == Outcome::resultant) {
    POLYBATCH_UNROLL
    for (int i = 0; i < kSlots; ++i) {
      table.f[0][i] = lanes.enter(table.f[0][i]);
      table.g[0][i] = lanes.enter(table.g[0][i]);
    }
    table.share_heads();
    exchange.store_scalar(resultant(lanes, table), job.results[0]);
  } else {
    table.share_heads();
    extended_gcd(lanes, table);
    exchange.read_lowerings(table);
    POLYBATCH_UNROLL
    for (int row = 0; row < kRows; ++row)
      if (row < results_of(job.op)) exchange.store(table.f[row], row == 0, job.results[row]);
  }
}

template <class Field, Outcome kOutcome>
void run_euclid_as(Slot& slot, const EuclidJob& job) {
  constexpr int kSlots = kThreadSlots<Field, kOutcome>;
  using Rows = BlockExchange<Field, kSlots>;
  const int needed = job.degree / kSlots + 1, threads = round_up(needed, kWarp);
  const int group_size = needed <= kWarp ? needed : threads;
  const u64 step = 4 * kSlots * results_of(job.op) * Field::kProductInstructions + 64;
  const Grid grid{pieces_of(job.count, Rows::records(threads, group_size)), threads,
                  Rows::bytes(threads, group_size), 2 * job.degree * step + 4096};
  launch(slot, "launching Euclid's algorithm", grid, euclid_kernel<Field, kOutcome>, job,
         Field::constants(job.p), group_size);
}

int max_euclid_degree(u64 p) {
  return with_field(
      p, []<class Field>(Field) { return kLargestGroup * kThreadSlots<Field, Outcome::cofactors> - 1; });
}

void run_euclid(Slot& slot, const EuclidJob& job) {
  const auto run = [&]<class Field>(Field) {
    if (results_of(job.op) == 1 && !is_scalar(job.op)) return run_euclid_as<Field, Outcome::gcd>(slot, job);
    if constexpr (Field::kPerUnit == 1) {
      if (is_scalar(job.op)) return run_euclid_as<Field, Outcome::resultant>(slot, job);
    }
    run_euclid_as<Field, Outcome::cofactors>(slot, job);
  };
  if (job.p != 2 && job.p >> 31 == 0) return run(Odd<u32, RoomyMontgomery>{});
  with_field(job.p, run);
}

int oldest_architecture() {
  constexpr int kBuilt[] = {__CUDA_ARCH_LIST__};  // ascending
  return kBuilt[0] / 10;
}

cudaError_t load_kernels() {
  cudaFuncAttributes attributes{};
  return cudaFuncGetAttributes(&attributes, euclid_kernel<Binary, Outcome::gcd>);
}

}  // namespace polybatch::kernels::gpu
