// Runs a batch of one operation: an operand or a result to a plane, and as many records to a piece as one
// transfer holds.
#include <algorithm>

#include "kernels/cuda/drivers.hpp"

namespace polybatch::kernels::gpu {
namespace {

class BatchRun {
 public:
  struct Piece {
    std::size_t first, count;
    Plane operands[3];
    std::byte* results;  // on the host
  };

  BatchRun(const Batch& batch, const Allowance& allowance) : batch_(batch) {
    const auto format = [&](int length) {
      return modular() ? ring_format(batch.p, batch.modulus_degree, length)
                       : PlaneFormat::of(packing_of(batch.p), Order::by_record, length);
    };
    operands_[0] = operands_[1] = result_ = format(batch.degree + 1);
    if (batch.op == Op::resultant) result_ = format(1);
    if (batch.op == Op::powmod)
      operands_[1] = PlaneFormat::of(Packing::halves, Order::by_tile, std::max(batch.exponent_bits, 1));
    if (modular()) {
      operands_[2] = format(batch.modulus_degree + (batch.p == 2 ? 0 : 1));
      result_ = format(batch.modulus_degree);
    }

    std::size_t in = 0;
    for (int k = 0; k < operands_of(batch.op); ++k) in += operands_[k].record_bytes();
    const std::size_t fit =
        allowance.transfer_bytes / std::max(in, results_of(batch.op) * result_.record_bytes());
    const std::size_t block = result_.packing == Packing::halves ? kWarp * kWarp : kWarp;
    piece_size_ = fit > block ? fit - fit % block : std::max<std::size_t>(fit, 1);
  }

  std::optional<Piece> stage(Slot& slot) {
    if (staged_ == batch_.count) return {};
    Piece piece{staged_, std::min(piece_size_, batch_.count - staged_)};
    staged_ += piece.count;

    const int operands = operands_of(batch_.op);
    const std::size_t stride = operands * batch_.in_width;
    Parts parts;
    std::size_t offsets[3] = {};
    for (int k = 0; k < operands; ++k) offsets[k] = parts.add(operands_[k].bytes(piece.count));
    std::byte* host = slot.input(parts.size());
    for (int k = 0; k < operands; ++k)
      operands_[k].pack(batch_.in + piece.first * stride + k * batch_.in_width, stride, piece.count,
                        host + offsets[k]);
    std::byte* device = slot.upload(parts.size());
    for (int k = 0; k < operands; ++k) piece.operands[k] = operands_[k].at(device + offsets[k]);
    return piece;
  }

  bool advance(Slot& slot, Piece& piece) const {
    const int results = results_of(batch_.op);
    const std::size_t plane = result_.bytes(piece.count);
    std::byte* device = slot.output(results * plane);
    slot.run_kernels([&] {
      if (modular()) return enqueue_modular(slot, piece, result_.at(device));
      EuclidJob job{batch_.op, batch_.p, piece.count, batch_.degree, piece.operands[0], piece.operands[1]};
      for (int k = 0; k < results; ++k) job.results[k] = result_.at(device + k * plane);
      run_euclid(slot, job);
    });
    piece.results = slot.download(device, results * plane);
    return true;
  }

  void collect(const Piece& piece) const {
    const int results = results_of(batch_.op);
    const std::size_t stride = results * batch_.out_width;
    for (int k = 0; k < results; ++k)
      result_.unpack(piece.results + k * result_.bytes(piece.count), piece.count,
                     batch_.out + piece.first * stride + k * batch_.out_width, stride, batch_.out_width);
  }

 private:
  bool modular() const { return batch_.op == Op::mulmod || batch_.op == Op::powmod; }

  /// An exponent too long for one launch is taken in digits: f^(2^k a + b) = (f^a)^(2^k) f^b.
  void enqueue_modular(Slot& slot, const Piece& piece, Plane result) const {
    const auto run = [&](Op op, Plane f, Plane g, int first_bit, int bits, Plane to) {
      run_modular(slot, {op, batch_.p, piece.count, batch_.degree, batch_.modulus_degree, first_bit, bits, f,
                         g, piece.operands[2], to});
    };
    const Plane f = piece.operands[0], g = piece.operands[1];
    if (batch_.op == Op::mulmod) return run(Op::mulmod, f, g, 0, 0, result);

    const int digit = max_exponent_bits(slot, batch_.p, batch_.modulus_degree);
    int from = std::max(batch_.exponent_bits - 1, 0) / digit * digit;
    run(Op::powmod, f, g, from, batch_.exponent_bits - from, result);
    while (from > 0) {
      from -= digit;
      const Plane factor = result_.at(slot.work(result_.bytes(piece.count)));
      run(Op::powmod, result, {}, 0, digit + 1, result);
      run(Op::powmod, f, g, from, digit, factor);
      run(Op::mulmod, result, factor, 0, 0, result);
    }
  }

  const Batch& batch_;
  PlaneFormat operands_[3] = {}, result_{};
  std::size_t piece_size_ = 0, staged_ = 0;
};

}  // namespace

void compute_batch(Pipeline& pipeline, const Batch& batch) {
  BatchRun run(batch, pipeline.allowance());
  pipeline.run(run);
}

}  // namespace polybatch::kernels::gpu
