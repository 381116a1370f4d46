// With ever more memory allowed, a call throws std::bad_alloc until it gives the right answer.
#include <gtest/gtest.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "tests/support/random.hpp"

namespace polybatch {
namespace {

/// Lets the address space grow by only so much.
class MemoryCap {
 public:
  explicit MemoryCap(std::size_t bytes) {
    malloc_trim(0);
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    getrlimit(RLIMIT_AS, &before_);
    const rlimit cap{pages * getpagesize() + bytes, before_.rlim_max};
    setrlimit(RLIMIT_AS, &cap);
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &before_); }

 private:
  rlimit before_{};
};

class OutOfMemory : public ::testing::Test {
 protected:
  void SetUp() override {
#ifdef POLYBATCH_INSTRUMENTED
    GTEST_SKIP() << "sanitizers and emulators reserve addresses of their own";
#endif
    // Large blocks then go back to the system at once, and cannot serve a later call.
    mallopt(M_MMAP_THRESHOLD, 1 << 14);
  }

  template <class Call>
  static void expect_failures_then_the_answer(std::size_t step, Call call) {
    const auto expected = call();
    for (std::size_t bytes = 0;; bytes += step + bytes / 8) {
      try {
        const MemoryCap cap(bytes);
        const bool right = call() == expected;
        ASSERT_TRUE(right) << "with " << bytes << " bytes";
        ASSERT_GT(bytes, 0U);
        return;
      } catch (const std::bad_alloc&) {
        ASSERT_LT(bytes, 1U << 30);
      }
    }
  }

  static void expect_product(Field field, std::int64_t n) {
    testing::Random random(1);
    const Poly f = random.poly(field, n), g = random.poly(field, n);
    expect_failures_then_the_answer(f.size() * 2, [&] { return libraries::mul(field, f, g); });
  }
};

TEST_F(OutOfMemory, InFlint) { expect_product(Field(Word{0} - 59), 30'000); }
TEST_F(OutOfMemory, InNtl) { expect_product(Field((Word{1} << 31) - 1), 30'000); }
TEST_F(OutOfMemory, InNtlOverGf2) { expect_product(Field(), 1'000'000); }

TEST_F(OutOfMemory, InNtlWhoseScopeGuardsExpectNoException) {
  const Field field((Word{1} << 31) - 1);
  const Poly f = testing::Random(1).poly(field, 200);
  mallopt(M_TOP_PAD, 0);
  expect_failures_then_the_answer(10'000, [&] { return libraries::factor(field, f); });
}

TEST_F(OutOfMemory, InGmpWhichFreesAResultBeforeItGrows) {
  const mpz_class factor = (mpz_class(1) << 2'000'000) - 1;
  expect_failures_then_the_answer(50'000, [&] {
    mpz_class product = 1;
    product = factor * factor;
    return product;
  });
}

}  // namespace
}  // namespace polybatch
