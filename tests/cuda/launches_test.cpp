// Work that is too long for one launch. A tiny budget makes small jobs take the same course as huge ones.
#include <gtest/gtest.h>

#include "host/libraries/arithmetic.hpp"
#include "kernels/cuda/feeder.hpp"
#include "kernels/cuda/slot.hpp"
#include "tests/cuda/shim/machine.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

using kernels::Op;

/// Checks `count` records, and returns the launches that they took.
long launches_for(Op op, Field field, int n, std::size_t count) {
  constexpr int kExponentBits = 45;
  const int width = static_cast<int>(field.words_for(n + 1)), operands = operands_of(op);
  const int out_width = op == Op::gcd ? width : static_cast<int>(field.words_for(n));
  Random random(n);
  Poly in, out(count * out_width);
  for (std::size_t i = 0; i < count * operands; ++i) {
    Poly row =
        op == Op::powmod && i % 3 == 1 ? Poly{random.word() >> (64 - kExponentBits)} : random.poly(field, n);
    row.resize(width);
    in.insert(in.end(), row.begin(), row.end());
  }

  shim::reset();
  const auto feeder = kernels::make_feeder(std::array{0});
  const kernels::JobPointer job = feeder->stage(
      {op, field.p(), count, n, op == Op::gcd ? 0 : n, kExponentBits, in.data(), width, nullptr, out_width},
      nullptr);
  kernels::gpu::Timeline timeline;
  kernels::gpu::Slot slot(
      {.multiprocessors = 1, .shared_bytes = 0, .buffer_bytes = 1 << 20, .launch_instructions = 1}, timeline);
  timeline.start(slot.stream());
  job->run(slot, std::array{job.get()});
  job->collect(out.data());
  for (std::size_t i = 0; i < count; ++i) {
    const auto operand = [&](int k) {
      return trimmed({&in[(i * operands + k) * width], in.size() / count / operands});
    };
    EXPECT_EQ(to_poly(trimmed({&out[i * out_width], out.size() / count})),
              op == Op::gcd ? libraries::gcd(field, operand(0), operand(1))
                            : libraries::powmod(field, operand(0), operand(1), operand(2)))
        << "p = " << field.p() << ", degree " << n << ", record " << i;
  }
  return shim::launches(0);
}

TEST(Launches, AGridIsSplit) {
  EXPECT_EQ(launches_for(Op::gcd, Field(), 20, 4100), 2);
  EXPECT_EQ(launches_for(Op::gcd, Field(5), 6, 300), 3);
}

TEST(Launches, AnExponentIsTakenInDigits) {
  for (const int n : {9, 32, 50, 70}) EXPECT_GT(launches_for(Op::powmod, Field(), n, 35), 10);
  for (const Word p : {Word{7}, Word{0} - 59}) EXPECT_GT(launches_for(Op::powmod, Field(p), 3, 130), 20);
}

}  // namespace
}  // namespace polybatch::testing
