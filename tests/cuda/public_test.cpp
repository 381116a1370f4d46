// The public calls for batches in a GPU's memory, against those for the host's.
#include <gtest/gtest.h>

#include "host/core/random.hpp"
#include "kernels/cuda/device_memory.hpp"
#include "kernels/cuda/gpu.hpp"
#include "kernels/cuda/runtime.hpp"
#include "polybatch/polybatch.hpp"

namespace polybatch::testing {
namespace {

class PublicGpu : public ::testing::Test {
 protected:
  void SetUp() override {
    const kernels::GpuList found = kernels::find_gpus();
    if (found.gpus.empty()) GTEST_SKIP() << found.problem;
    stream_ = kernels::gpu::make_stream();
  }

  /// The copy is only queued, so a kernel in any other stream would read garbage.
  Word* uploaded(const std::vector<Word>& words) {
    const std::size_t bytes = words.size() * sizeof(Word);
    void* const memory = memory_.emplace_back(kernels::allocate_on_gpu(0, bytes)).get();
    kernels::gpu::check(cudaMemcpyAsync(memory, words.data(), bytes, cudaMemcpyHostToDevice, stream_.get()),
                        "upload");
    return static_cast<Word*>(memory);
  }

  template <class T>
  std::vector<T> downloaded(const T* from, std::size_t count) {
    std::vector<T> values(count);
    kernels::copy_with_gpu(0, kernels::Direction::to_host, values.data(), from, count * sizeof(T),
                           stream_.get());
    return values;
  }

  GpuBatch batch(std::size_t rows, std::vector<GpuOperand> operands) {
    return {.rows = rows, .operands = std::move(operands), .stream = stream_.get()};
  }

 private:
  kernels::gpu::Stream stream_;
  std::vector<std::shared_ptr<void>> memory_;
};

TEST_F(PublicGpu, EveryOperationAgreesWithTheHost) {
  constexpr std::size_t kRows = 40;
  for (const Word p : {2, 251}) {
    Context context(p), host(p, {.device = "cpu"});
    Random random(p);
    const std::size_t width = context.width_for(p == 2 ? 20 : 4);
    std::vector<std::vector<Word>> matrices(3);
    for (std::vector<Word>& matrix : matrices)
      for (std::size_t i = 0; i < kRows; ++i)
        for (const Word word : random.poly(Field(p), p == 2 ? 20 : 4)) matrix.push_back(word);

    for (const char* name :
         {"gcd", "xgcd", "invmod", "resultant", "mulmod", "powmod", "irreducible", "primitive"}) {
      SCOPED_TRACE(name);
      std::vector<Operand> operands;
      std::vector<GpuOperand> on_gpu;
      for (const Parameter& parameter : operation_named(name).operands) {
        const std::vector<Word>& matrix = matrices[operands.size()];
        if (parameter.kind == ValueKind::integer) {
          operands.push_back({{matrix.data(), 1}, 1});
          on_gpu.push_back({.words = matrix.data(), .stride = 0, .on_host = true});
        } else {
          operands.push_back({matrix, width});
          on_gpu.push_back({uploaded(matrix), width});
        }
      }
      const GpuResults results = context.results_on_gpu(name, batch(kRows, on_gpu));
      const std::vector<Column> expected = host.compute(name, operands);
      ASSERT_EQ(results.values.size(), expected[0].kind == ValueKind::verdict ? 0 : expected.size());
      for (std::size_t k = 0; k < results.values.size(); ++k) {
        const auto words = expected[k].values.words;
        EXPECT_EQ(downloaded(results.values[k].words, kRows * results.values[k].width),
                  std::vector(words.begin(), words.end()));
      }
      if (results.answers != nullptr) {
        EXPECT_EQ(downloaded(results.answers, kRows), expected[0].answers);
      }
      EXPECT_FALSE(results.first_unknown);
    }
  }
}

TEST_F(PublicGpu, WritesToTheCallersMemory) {
  const std::vector<Word> pairs{0b10001, 0b1001, 0b111, 0b101}, blank(4, 99);
  const Word* const in = uploaded(pairs);
  Word* const out = uploaded(blank);
  Context().compute_on_gpu("gcd", batch(2, {{in, 1, 2}, {in + 1, 1, 2}}), {{out, 1, 2}});
  EXPECT_EQ(downloaded(out, 4), (std::vector<Word>{0b11, 99, 1, 99}));
}

TEST_F(PublicGpu, RefusesWhatItCannotDo) {
  const std::vector<Word> words{3, 0};
  const GpuOperand f{uploaded(words)};
  Context context;
  EXPECT_THROW(context.results_on_gpu("factor", batch(2, {f})), InputError);
  EXPECT_THROW(context.results_on_gpu("gcd", batch(2, {f, f, f})), InputError);
  EXPECT_THROW(context.results_on_gpu("gcd", batch(2, {f, {words.data()}})), InputError);
  EXPECT_THROW(context.results_on_gpu("mulmod", batch(2, {f, f, f})), InputError);
  EXPECT_THROW(context.compute_on_gpu("irreducible", batch(2, {f}), {}), InputError);
  EXPECT_THROW(context.results_on_gpu("irreducible", {.rows = 2, .operands = {f}, .gpu = 99}), RunError);
  EXPECT_THROW(Context(2, {.device = "cpu"}).results_on_gpu("irreducible", batch(2, {f})), InputError);
  EXPECT_THROW(Context(2, {.verify = "all"}).results_on_gpu("irreducible", batch(2, {f})), InputError);
  EXPECT_EQ(downloaded(context.results_on_gpu("irreducible", batch(2, {f})).answers, 2),
            (std::vector{Answer::yes, Answer::no}));
}

}  // namespace
}  // namespace polybatch::testing
