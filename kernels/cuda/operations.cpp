#include "kernels/cuda/operations.hpp"

#include <algorithm>

namespace polybatch::kernels::gpu {
namespace {

/// An exponent too long for one launch is taken in digits: f^(2^k a + b) = (f^a)^(2^k) f^b.
void enqueue_modular(Slot& slot, const Batch& batch, const Plane* operands, Plane result) {
  const auto run = [&](Op op, Plane f, Plane g, int first_bit, int bits, Plane to) {
    run_modular(slot, {op, batch.p, batch.count, batch.degree, batch.modulus_degree, first_bit, bits, f, g,
                       operands[2], to});
  };
  const Plane f = operands[0], g = operands[1];
  if (!has_exponent(batch.op)) return run(batch.op, f, g, 0, 0, result);

  const int digit = max_exponent_bits(slot, batch.p, batch.modulus_degree);
  const PlaneFormat format = BatchFormats(batch).result;
  int from = std::max(batch.exponent_bits - 1, 0) / digit * digit;
  run(Op::powmod, f, g, from, batch.exponent_bits - from, result);
  while (from > 0) {
    from -= digit;
    const Plane factor = format.at(slot.work(format.bytes(batch.count)));
    run(Op::powmod, result, {}, 0, digit + 1, result);
    run(Op::powmod, f, g, from, digit, factor);
    run(Op::mulmod, result, factor, 0, 0, result);
  }
}

}  // namespace

int max_degree(Op op, u64 p) {
  if (takes_sequence(op)) return max_massey_terms(p);
  return is_modular(op) ? max_modular_degree(p) : max_euclid_degree(p);
}

BatchFormats::BatchFormats(const Batch& batch) {
  const Order order = takes_sequence(batch.op) ? Order::by_tile : Order::by_record;
  const auto format = [&](int length) {
    return is_modular(batch.op) ? ring_format(batch.p, batch.modulus_degree, length)
                                : PlaneFormat::of(packing_of(batch.p), order, length);
  };
  operands[0] = operands[1] = result = format(batch.degree + 1);
  if (is_scalar(batch.op)) result = format(1);
  if (has_exponent(batch.op))
    operands[1] = PlaneFormat::of(Packing::halves, Order::by_tile, std::max(batch.exponent_bits, 1));
  if (is_modular(batch.op)) {
    operands[2] = format(batch.modulus_degree + (batch.p == 2 ? 0 : 1));
    result = format(batch.modulus_degree);
  }
}

void enqueue_batch(Slot& slot, const Batch& batch, const Plane* operands, const Plane* results) {
  if (is_modular(batch.op)) return enqueue_modular(slot, batch, operands, results[0]);
  if (takes_sequence(batch.op))
    return run_massey(slot, {batch.p, batch.count, batch.degree, operands[0], results[0]});
  EuclidJob job{batch.op, batch.p, batch.count, batch.degree, operands[0], operands[1]};
  std::copy_n(results, results_of(batch.op), job.results);
  run_euclid(slot, job);
}

}  // namespace polybatch::kernels::gpu
