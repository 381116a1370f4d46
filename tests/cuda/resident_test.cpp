// Batches in device memory against the reference path, on whatever GPU the program is linked to find.
#include <gtest/gtest.h>

#include <deque>

#include "host/engine/device_batches.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/reference/reference.hpp"
#include "kernels/cuda/runtime.hpp"
#include "polybatch/error.hpp"
#include "tests/cuda/sample_jobs.hpp"

namespace polybatch::testing {
namespace {

using kernels::Op;
using kernels::gpu::Buffer;

class Resident : public ::testing::Test {
 protected:
  void SetUp() override {
    const kernels::GpuList found = kernels::find_gpus();
    if (found.gpus.empty()) GTEST_SKIP() << found.problem;
    stream_ = kernels::gpu::make_stream();
  }

  /// The copy is only queued, so a kernel in any other stream would read garbage.
  template <class T>
  T* on_device(const std::vector<T>& values) {
    const std::size_t bytes = values.size() * sizeof(T);
    std::byte* const memory = memory_.emplace_back(Buffer::device).reserve(bytes);
    kernels::gpu::check(cudaMemcpyAsync(memory, values.data(), bytes, cudaMemcpyHostToDevice, stream()),
                        "upload");
    return reinterpret_cast<T*>(memory);
  }

  template <class T>
  std::vector<T> on_host(const T* device, std::size_t count) {
    std::vector<T> values(count);
    kernels::gpu::check(
        cudaMemcpyAsync(values.data(), device, count * sizeof(T), cudaMemcpyDeviceToHost, stream()),
        "download");
    kernels::gpu::check(cudaStreamSynchronize(stream()), "download");
    return values;
  }

  /// A single row is broadcast. A word that must not be read follows each row.
  DeviceInput input(const Listing& rows) {
    std::size_t width = 1;
    for (const Poly& row : rows) width = std::max(width, row.size());
    std::vector<Word> words;
    for (Poly row : rows) {
      row.resize(width);
      row.push_back(kUnwritten);
      words.insert(words.end(), row.begin(), row.end());
    }
    return {on_device(words), width, rows.size() == 1 ? 0 : width + 1};
  }

  DeviceOutput output(std::size_t rows, std::size_t width) {
    return {on_device(std::vector<Word>(rows * (width + 1), kUnwritten)), width, width + 1};
  }

  Listing rows_of(DeviceOutput matrix, std::size_t rows) {
    const std::vector<Word> words = on_host(matrix.data, rows * matrix.stride);
    Listing all;
    for (std::size_t i = 0; i < rows; ++i) {
      all.push_back(to_poly(trimmed({&words[i * matrix.stride], matrix.width})));
      EXPECT_EQ(words[i * matrix.stride + matrix.width], kUnwritten);
    }
    return all;
  }

  static Listing expected_of(Op op, Field field, const Listing& x) {
    switch (op) {
      case Op::gcd: return {reference::gcd(field, x[0], x[1])};
      case Op::invmod: return {reference::invmod(field, x[0], x[1]).value_or(Poly{})};
      case Op::resultant: return {to_poly(trimmed(Poly{reference::resultant(field, x[0], x[1])}))};
      case Op::mulmod: return {reference::mulmod(field, x[0], x[1], x[2])};
      case Op::powmod: return {libraries::powmod(field, x[0], x[1], x[2])};
      case Op::lfsr:
      case Op::xgcd: break;
    }
    const std::array<Poly, 3> all = libraries::xgcd(field, x[0], x[1]);
    return {all.begin(), all.end()};
  }

  void check(DeviceBatches& gpu, Op op, Field field, const std::vector<Listing>& operands,
             std::size_t width) {
    const std::size_t rows = operands[0].size();
    std::vector<DeviceInput> in;
    in.reserve(operands.size());
    for (const Listing& operand : operands) in.push_back(input(operand));
    std::vector<DeviceOutput> out(op == Op::xgcd ? 3 : 1);
    for (DeviceOutput& matrix : out) matrix = output(rows, width);
    Verdict* const exists = op == Op::invmod ? on_device(std::vector(rows, Verdict::unknown)) : nullptr;
    gpu.compute(op, rows, in, out, exists, stream());

    std::vector<Listing> found;
    found.reserve(out.size());
    for (const DeviceOutput matrix : out) found.push_back(rows_of(matrix, rows));
    const std::vector<Verdict> verdicts = exists != nullptr ? on_host(exists, rows) : std::vector<Verdict>();
    for (std::size_t i = 0; i < rows; ++i) {
      Listing record, results;
      for (const Listing& operand : operands) record.push_back(operand[i % operand.size()]);
      for (const Listing& column : found) results.push_back(column[i]);
      ASSERT_EQ(results, expected_of(op, field, record))
          << "p = " << field.p() << ", op " << int(op) << ", row " << i;
      if (exists == nullptr) continue;
      EXPECT_EQ(verdicts[i] == Verdict::yes, reference::invmod(field, record[0], record[1]).has_value()) << i;
    }
  }

  /// -1 stands for the polynomial 0.
  Listing drawn(Field field, std::size_t count, const std::vector<int>& degrees) {
    Listing rows(count);
    for (Poly& f : rows)
      if (const int n = degrees[random_.word() % degrees.size()]; n >= 0) f = random_.poly(field, n);
    return rows;
  }

  std::string refusal(Op op, Field field, const std::vector<Listing>& operands, std::size_t width) {
    DeviceBatches gpu(field, 0);
    try {
      check(gpu, op, field, operands, width);
    } catch (const InputError& error) {
      return error.what();
    }
    return "no error";
  }

  cudaStream_t stream() const { return stream_.get(); }

  static constexpr Word kUnwritten = ~Word{0};
  kernels::gpu::Stream stream_;
  std::deque<Buffer> memory_;
  Random random_{7};
};

TEST_F(Resident, MixedDegreesInEachField) {
  for (const Word p : {Word{2}, Word{5}, Word{0} - 59}) {
    const Field field(p);
    const std::vector<int> moduli = field.binary() ? std::vector{0, 1, 31, 64, 70} : std::vector{0, 1, 4};
    std::vector<int> degrees = moduli;
    degrees.push_back(-1);
    const std::size_t width = field.words_for(moduli.back() + 1) + 1;
    const Listing f = drawn(field, 70, degrees), g = drawn(field, 70, degrees), m = drawn(field, 70, moduli);
    DeviceBatches gpu(field, 0);
    for (const Op op : {Op::gcd, Op::xgcd}) check(gpu, op, field, {f, g}, width);
    check(gpu, Op::resultant, field, {f, g}, 1);
    check(gpu, Op::invmod, field, {f, m}, width);
    check(gpu, Op::mulmod, field, {f, g, m}, width);
    check(gpu, Op::powmod, field, {f, drawn(Field(), 70, {-1, 0, 9}), m}, width);
  }
}

TEST_F(Resident, OneDegreeAndABroadcastOperand) {
  for (const auto& [p, n] : {std::pair{Word{2}, 63}, {Word{65537}, 3}, {Word{0} - 59, 3}}) {
    const Field field(p);
    const Listing f = drawn(field, 300, {n}), one = drawn(field, 1, {n});
    DeviceBatches gpu(field, 0);
    check(gpu, Op::gcd, field, {f, drawn(field, 300, {n})}, field.words_for(n + 1));
    check(gpu, Op::xgcd, field, {f, one}, field.words_for(n + 1));
    check(gpu, Op::powmod, field, {drawn(field, 33, {n}), {Poly{5, 1}}, one}, field.words_for(n));
    gpu.compute(Op::gcd, 0, std::array<DeviceInput, 2>{}, std::array<DeviceOutput, 1>{}, nullptr, stream());
  }
}

TEST_F(Resident, IrreducibleAndPrimitive) {
  for (const Word p : {Word{2}, Word{7}, Word{0} - 59}) {
    const Field field(p);
    Listing polys =
        drawn(field, 150, field.binary() ? std::vector{-1, 0, 1, 2, 6, 12, 33} : std::vector{-1, 0, 1, 2, 3});
    if (field.binary()) polys.push_back({0b11, Word{1} << 63});
    GroupOrders groups(field);
    DeviceBatches gpu(field, 0);
    std::vector<Verdict> irreducible, primitive;
    for (const Poly& f : polys) {
      const bool is = reference::irreducible(field, f);
      irreducible.push_back(is ? Verdict::yes : Verdict::no);
      primitive.push_back(is ? reference::primitive(field, f, groups.of_degree(degree(field, f)))
                             : Verdict::no);
    }
    Verdict* const verdicts = on_device(std::vector(polys.size(), Verdict::unknown));
    gpu.irreducible(polys.size(), input(polys), verdicts, stream());
    EXPECT_EQ(on_host(verdicts, polys.size()), irreducible) << p;
    gpu.primitive(polys.size(), input(polys), groups, verdicts, stream());
    EXPECT_EQ(on_host(verdicts, polys.size()), primitive) << p;
  }
}

TEST_F(Resident, TheFirstBadRowIsNamed) {
  const Field five(5);
  const Listing good(40, Poly{1, 2, 1});
  const auto with = [&](std::size_t row, const Poly& f) {
    Listing rows = good;
    rows[row] = rows.back() = f;
    return rows;
  };
  EXPECT_EQ(refusal(Op::gcd, five, {good, with(33, {1, 5, 1})}, 3), "row 33: a coefficient is not below p");
  EXPECT_EQ(refusal(Op::mulmod, five, {with(9, {7}), good, with(8, {})}, 3),
            "row 8: division by zero: the modulus must not be 0");
  EXPECT_TRUE(refusal(Op::invmod, five, {good, with(0, {})}, 3).starts_with("row 0: division by zero"));
  EXPECT_TRUE(refusal(Op::mulmod, Field(), {good, with(3, monomial(Field(), 1025)), good}, 3)
                  .starts_with("row 3: the degree is past the GPU's limit of 1024"));
  EXPECT_EQ(refusal(Op::gcd, five, {with(0, {1}), good}, 2),
            "row 1: the result is wider than the rows of its output");

  const Word on_host = 3;
  DeviceBatches gpu(five, 0);
  EXPECT_THROW(gpu.irreducible(1, {&on_host, 1, 1}, on_device(std::vector{Verdict::no}), stream()),
               InputError);
  EXPECT_THROW(DeviceBatches(five, 1000), RunError);
}

}  // namespace
}  // namespace polybatch::testing
