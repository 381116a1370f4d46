// mulmod and powmod, each problem with its own modulus.
#include "kernels/algorithms/trials.hpp"
#include "kernels/cuda/barrett_ring.cuh"
#include "kernels/cuda/rings.cuh"

namespace polybatch::kernels::gpu {

struct Barrett {
  using Field = PackedBinary;
  using Ring = BarrettRing<WarpRow<u64>>;

  POLYBATCH_DEVICE static int units(int length) { return Ring::words_of(length); }
};

/// The lanes whose exponent has a given bit.
template <class Field>
class ExponentBits {
  using Mask = typename Field::Unit;

 public:
  /// When bit-sliced, `row` takes 32 bits of every problem at a time.
  static constexpr int kRowLength = Field::kProblems > 1 ? 32 : 0;

  POLYBATCH_DEVICE ExponentBits(const ModularJob& job, Problems<Field> problems, WarpRow<Mask> row)
      : exponents_(job.g),
        first_(job.first_bit),
        top_(job.exponent_bits - 1),
        problems_(problems),
        row_(row) {}

  POLYBATCH_DEVICE Mask operator()(int i) {
    if (exponents_.data == nullptr) return i == top_ ? ~Mask{} : Mask{};
    const int unit = (first_ + i) / 32, bit = (first_ + i) % 32;
    if constexpr (Field::kProblems > 1) {
      if (unit != loaded_) problems_.gather(row_, [&](int j) { return problems_.at(exponents_, j, unit); });
      loaded_ = unit;
      return row_[bit];
    } else {
      return Mask{} - (problems_.template at<u32>(exponents_, 0, unit) >> bit & 1);
    }
  }

 private:
  Plane exponents_;
  int first_, top_, loaded_ = -1;
  Problems<Field> problems_;
  WarpRow<Mask> row_;
};

// For sm_110 the assembler spills to fit more blocks, unless it hears that one is enough.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ == 1100
#define POLYBATCH_MODULAR_BOUNDS __launch_bounds__(kWarp, 1)
#else
#define POLYBATCH_MODULAR_BOUNDS __launch_bounds__(kWarp)
#endif

template <class Kind>
__global__ void POLYBATCH_MODULAR_BOUNDS modular_kernel(u64 first_block, ModularJob job,
                                                        MontgomeryConstants constants, Scratch scratch) {
  using Field = typename Kind::Field;
  using Ring = typename Kind::Ring;
  const auto lanes = Field::lanes(constants);
  const Problems<Field> problems(first_block + blockIdx.x, job.count);
  const int n = job.modulus_degree, length = job.degree + 1;
  auto arena = scratch.arena<typename Field::Unit>();
  Ring ring(lanes, arena, n, length);
  problems.load(job.modulus, 0, ring.modulus());
  ring.set_modulus();

  const auto base = ring.residue();
  auto result = ring.residue();
  POLYBATCH_ROLLED
  for (int k = has_exponent(job.op) ? 0 : 1; k >= 0; --k) {
    problems.load(k == 0 ? job.f : job.g, Kind::units(length), k == 0 ? base : result);
    ring.reduce_operand(k == 0 ? base : result, length);
  }
  if constexpr (!Field::Lanes::kBinary)
    for (int i = 0; i < n; ++i) base[i] = lanes.enter(base[i]);

  if (!has_exponent(job.op)) {
    ring.multiply(result, base);  // plain, as only one factor is in Montgomery form
  } else {
    const ExponentBits<Field> bits(job, problems, arena.take(ExponentBits<Field>::kRowLength));
    power(ring, result, base, job.exponent_bits, bits);
    if constexpr (!Field::Lanes::kBinary)
      for (int i = 0; i < n; ++i) result[i] = lanes.leave(result[i]);
  }
  if constexpr (requires { ring.finish(result); }) ring.finish(result);
  problems.store(result, n, job.result);
}

template <class Kind>
void run_modular_as(Slot& slot, const ModularJob& job) {
  using Field = typename Kind::Field;
  const int elements =
      Kind::Ring::size(job.degree + 1, has_exponent(job.op) ? 5 : 2, false) + ExponentBits<Field>::kRowLength;
  const u64 instructions = 2 * product_instructions<Field>(job.degree) +
                           (job.exponent_bits + 2) * product_instructions<Field>(job.modulus_degree) * 3 / 2;
  launch_ring<Field>(slot, "launching modular arithmetic", modular_kernel<Kind>, job, job.count, elements,
                     instructions);
}

/// So that a launch takes at least this many bits of an exponent.
inline constexpr int kLeastExponentBits = 8;

/// Calls `visit` with a value of the kind of ring that serves this field and degree of the modulus.
template <class Visit>
auto with_ring(u64 p, int degree, Visit visit) {
  if (p != 2) return packing_of(p) == Packing::narrow ? visit(InMemory<u32>{}) : visit(InMemory<u64>{});
  if (degree > kWidestSlices) return visit(Barrett{});
  return degree <= 32 ? visit(Sliced<32>{}) : visit(Sliced<kWidestSlices>{});
}

inline u64 exponent_bit_instructions(u64 p, int degree) {
  return with_ring(p, degree,
                   [&]<class Kind>(Kind) { return 2 * product_instructions<typename Kind::Field>(degree); });
}

int max_modular_degree(u64 p) {
  return largest_degree([&](int n) { return kLeastExponentBits * exponent_bit_instructions(p, n); });
}

int max_exponent_bits(const Slot& slot, u64 p, int modulus_degree) {
  const u64 bits = slot.allowance().launch_instructions / exponent_bit_instructions(p, modulus_degree);
  return most(static_cast<int>(bits), kLeastExponentBits);
}

void run_modular(Slot& slot, const ModularJob& job) {
  with_ring(job.p, job.modulus_degree, [&]<class Kind>(Kind) { run_modular_as<Kind>(slot, job); });
}

}  // namespace polybatch::kernels::gpu
