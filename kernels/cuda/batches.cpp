// A job of one operation. Rows that Euclid's kernel can read as they lie in pinned memory cross the bus from
// there; others are packed into a plane for each operand.
#include <algorithm>

#include "kernels/cuda/operations.hpp"
#include "kernels/cuda/record_job.hpp"
#include "kernels/cuda/staging.hpp"

namespace polybatch::kernels::gpu {
namespace {

u64 records_in_piece(const Feeder& feeder, const Batch& batch) {
  const int words = std::max(operands_of(batch.op) * batch.in_width, results_of(batch.op) * batch.out_width);
  return feeder.piece().bytes / (words * sizeof(u64));
}

class BatchJob final : public RecordJob {
 public:
  BatchJob(Feeder& feeder, const Batch& batch, const u32* narrow)
      : RecordJob(feeder, batch.count, records_in_piece(feeder, batch),
                  is_modular(batch.op) || takes_sequence(batch.op)),
        batch_(batch),
        formats_(batch) {
    const int operands = operands_of(batch.op);
    const PlaneFormat format = formats_.operands[0];
    const bool narrowed = format.packing == Packing::narrow;
    const void* const rows = narrowed ? static_cast<const void*>(narrow) : batch.in;
    const std::size_t row_bytes = batch.in_width * (narrowed ? sizeof(u32) : sizeof(u64));
    if (format.order == Order::by_record && format.record_bytes() >= kLeastLentRowBytes &&
        4 * row_bytes <= 5 * format.record_bytes() && feeder.memory().holds(rows)) {
      lent_row_bytes_ = row_bytes;
      lend_input(rows, operands * row_bytes);
    } else {
      for (int k = 0; k < operands; ++k)
        formats_.operands[k].pack(batch.in + std::ptrdiff_t{k} * batch.in_width,
                                  std::size_t{1} * operands * batch.in_width, count_,
                                  add_input(formats_.operands[k].record_bytes()));
    }
    for (int k = 0; k < results_of(batch.op); ++k) add_output(formats_.result.record_bytes());
  }

  void collect(void* results) const override { collect_rows(static_cast<u64*>(results), batch_.out_width); }

  int longest() const override {
    return batch_.op == Op::gcd ? formats_.result.longest(output(0), count_) : batch_.out_width;
  }

  void collect_rows(u64* rows, int width) const override {
    const std::ptrdiff_t count = results_of(batch_.op);
    for (std::ptrdiff_t k = 0; k < count; ++k)
      formats_.result.unpack(output(static_cast<int>(k)), count_, rows + k * width, count * width, width);
  }

 private:
  bool same_launch(const RecordJob& next) const override {
    const auto& other = static_cast<const BatchJob&>(next);
    return batch_.op == other.batch_.op && batch_.p == other.batch_.p &&
           (!takes_sequence(batch_.op) || batch_.degree == other.batch_.degree) &&
           batch_.modulus_degree == other.batch_.modulus_degree &&
           formats_.operands[0].units == other.formats_.operands[0].units;
  }

  void launch(Slot& slot, Piece piece, const Planes& planes) override {
    Batch whole = batch_;
    whole.count = planes.count;
    for (const GpuJob* job : piece) {
      const Batch& part = static_cast<const BatchJob*>(job)->batch_;
      whole.degree = std::max(whole.degree, part.degree);
      whole.exponent_bits = std::max(whole.exponent_bits, part.exponent_bits);
    }
    Plane operands[3] = {}, results[3] = {};
    for (int k = 0; k < operands_of(whole.op); ++k) {
      const PlaneFormat format = formats_.operands[k];
      operands[k] = lent_row_bytes_ == 0 ? format.at(planes.in[k])
                                         : format.strided(planes.in[0] + k * lent_row_bytes_,
                                                          operands_of(whole.op) * lent_row_bytes_);
    }
    for (int k = 0; k < results_of(whole.op); ++k) results[k] = formats_.result.at(planes.out[k]);
    slot.timed(Activity::kernels, [&] { enqueue_batch(slot, whole, operands, results); });
  }

  Batch batch_;  // whose pointers are not used once it is staged
  BatchFormats formats_;
  std::size_t lent_row_bytes_ = 0;
};

}  // namespace

JobPointer stage_batch(Feeder& feeder, const Batch& batch, const u32* narrow) {
  return std::make_shared<BatchJob>(feeder, batch, narrow);
}

}  // namespace polybatch::kernels::gpu
