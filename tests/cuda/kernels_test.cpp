// Every kernel against NTL, FLINT and the CPU, on whatever GPU the program is linked to find.
#include <gtest/gtest.h>

#include <iostream>

#include "host/libraries/arithmetic.hpp"
#include "host/reference/reference.hpp"
#include "tests/cuda/sample_jobs.hpp"
#include "tests/support/engine_checks.hpp"

namespace polybatch::testing {
namespace {

constexpr Word kLargestNarrow = (Word{1} << 32) - 5, kLargestWide = Word{0} - 59;

class Gpu : public ::testing::Test {
 protected:
  void SetUp() override {
    const kernels::GpuList found = kernels::find_gpus();
    if (found.gpus.empty()) GTEST_SKIP() << found.problem;
    gpu_.emplace(choice_of(DeviceKind::cuda));
  }

  /// A check proves nothing if its records went to the CPU.
  void TearDown() override {
    if (!gpu_) return;
    EXPECT_EQ(gpu_->description().find("cpu ("), std::string::npos) << gpu_->description();
  }

  using Check = void(Engine&, Field, int, std::size_t);
  void check(Check* body, Word p, std::initializer_list<int> degrees, std::size_t count) {
    Engine engine(Field(p), *gpu_);
    for (const int n : degrees) body(engine, Field(p), n, effort(count));
  }

  void check_window(Word p, const Poly& first, Word count) {
    Engine engine(Field(p), *gpu_);
    check_scan(engine, Field(p), first, count);
  }

  std::optional<Devices> gpu_;
  Devices cpu_{choice_of(DeviceKind::cpu)};
};

// The degrees lie on each side of the limits of a thread, of groups of lanes that fill a warp or not, and of
// a warp.
TEST_F(Gpu, EuclidOverGf2) {
  check(check_euclid, 2, {1, 31, 32, 63, 64, 127, 200}, 70);
  check(check_euclid, 2, {1023, 1024}, 10);
}

TEST_F(Gpu, EuclidOverZp) {
  for (const Word p : kPrimes) check(check_euclid, p, {1, 8, 17}, 20);
  check(check_euclid, 3, {16, 50, 100}, 20);
  check(check_euclid, kLargestWide, {9, 40}, 10);
}

TEST_F(Gpu, LongPolynomials) {
  for (const auto& [p, n] :
       {std::pair{kLargestNarrow, 543}, {3, 544}, {65537, 1024}, {kLargestWide, 1024}, {2, 2100}}) {
    const Field field(p);
    Random random(n);
    const Poly common = random.poly(field, 7);
    PolyList pair, results;
    for (const int degree : {n - 7, n - 20})
      pair.push(libraries::mul(field, common, random.poly(field, degree)));
    Engine(field, *gpu_).xgcd(pair, results);
    const std::array<Poly, 3> expected = libraries::xgcd(field, pair[0], pair[1]);
    EXPECT_EQ(listing(results), Listing(expected.begin(), expected.end())) << p << ", degree " << n;
    Engine(field, *gpu_).gcd(pair, results);
    EXPECT_EQ(listing(results), Listing{expected[0]}) << p << ", degree " << n;
  }
}

TEST_F(Gpu, ModularArithmetic) {
  check(check_modular, 2, {1, 20, 32, 33, 64, 65, 127, 128, 200}, 16);
  for (const Word p : {Word{3}, kLargestNarrow, (Word{1} << 32) + 15, kLargestWide})
    check(check_modular, p, {1, 6}, 16);
}

TEST_F(Gpu, Recurrences) {
  check(check_recurrences, 2, {1, 31, 32, 128}, 70);
  for (const Word p : {Word{3}, kLargestNarrow, kLargestWide}) check(check_recurrences, p, {1, 8, 33}, 40);
}

TEST_F(Gpu, Trials) {
  check(check_properties, 2, {2, 12, 32, 33, 40, 41, 64}, 60);
  check(check_properties, 2, {65, 127}, 16);
  check(check_properties, 3, {2, 12}, 40);
  for (const Word p : {Word{251}, kLargestNarrow, (Word{1} << 32) + 15, kLargestWide})
    check(check_properties, p, {2, 6}, 16);
}

TEST_F(Gpu, WindowsOverGf2) {
  for (int n = 2; n <= 9; ++n) check_window(2, {Word{1} << n}, Word{1} << n);
  for (Word skip = 0; skip < 5; ++skip) check_window(2, {0x800 + 3 * skip}, 1 + 7 * skip);
  check_window(2, {0x1'a3ff'fe06}, 1000);
  check_window(2, {0x1'3fff'fe06}, 1000);    // across the end of a piece's numbers
  check_window(2, {Word{0} - 700, 1}, 700);  // the last of degree 64
  check_window(2, {Word{0} - 200, 6}, 400);  // across a word's end
}

TEST_F(Gpu, WindowsOverZp) {
  check_window(3, {0, 0, 0, 0, 0, 0, 1}, 729);
  check_window(3, {1, 2, 0, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1}, 100);
  check_window(7, {5, 3, 6, 0, 1}, 500);
  check_window(251, {200, 250, 3, 1}, 400);
  check_window(53, {50, 52, 7, 1, 1}, 2900);  // blocks share runs, which the window cuts
  for (const Word p : {Word{65521}, Word{65537}, kLargestNarrow, kLargestWide})
    check_window(p, {p - 30, 5, 1}, 70);
}

TEST_F(Gpu, DeepSieves) {
  for (const auto& [p, n, count] : {std::tuple{2, 36, 1 << 20}, {3, 12, 2000}, {67, 4, 9000}}) {
    const Field field(p);
    PolyList found, expected;
    Engine(field, *gpu_).scan(monomial(field, n), count, nullptr, found);
    Engine(field, cpu_).scan(monomial(field, n), count, nullptr, expected);
    EXPECT_EQ(listing(found), listing(expected)) << p;
  }
}

TEST_F(Gpu, UnorderedBlocks) {
  GroupOrders groups{Field()};
  for (const int n : {20, 31, 32, 33, 60}) {
    for (const Word first : {Word{0}, unordered_blocks(n) / 15, unordered_blocks(n) - 40}) {
      PolyList found, expected;
      Engine(Field(), *gpu_).unordered(n, first, 40, groups.of_degree(n), found);
      Engine(Field(), cpu_).unordered(n, first, 40, groups.of_degree(n), expected);
      ASSERT_EQ(listing(found), listing(expected)) << n << " from " << first;
      if (found.empty()) continue;
      EXPECT_EQ(reference::primitive(Field(), found[found.size() / 2], groups.of_degree(n)), Verdict::yes);
    }
  }
}

TEST_F(Gpu, UnorderedBlocksOverZp) {
  for (const auto& [p, n] : {std::pair<Word, int>{3, 13}, {3, 32}, {7, 8}, {251, 3}, {46337, 4}}) {
    const Field field(p);
    Engine engine(field, *gpu_);
    GroupOrders groups(field);
    for (const bool primitive : {false, true}) {
      const Word blocks = unordered_blocks(n, field, primitive), count = n < 32 ? 9 : 2;
      const Word first = next_live_block(n, field, primitive, blocks / 9);
      EXPECT_GT(check_odd_generator(engine, field, n, primitive, first, count), 0U) << p;
      for (const Word from : {Word{0}, blocks - count}) {
        PolyList found, expected;
        engine.unordered(n, from, count, groups.of_degree(n), found, primitive);
        Engine(field, cpu_).unordered(n, from, count, groups.of_degree(n), expected, primitive);
        ASSERT_EQ(listing(found), listing(expected)) << p << "^" << n << " from " << from;
      }
    }
  }
}

TEST_F(Gpu, PartialWarpsAndBlocks) {
  for (const std::size_t count : {1, 31, 33, 1023, 1024, 1025})
    EXPECT_EQ(every_job(*gpu_, Field(), 20, count, count), every_job(cpu_, Field(), 20, count, count))
        << count;
  for (const std::size_t count : {1, 31, 32, 33})
    EXPECT_EQ(every_job(*gpu_, Field(5), 4, count, count), every_job(cpu_, Field(5), 4, count, count))
        << count;
}

TEST_F(Gpu, ManyPieces) {
  gpu_.emplace(DeviceChoice{.kind = DeviceKind::cuda, .gpu_bytes = 96 << 10});  // 8 KiB for each buffer
  EXPECT_EQ(every_job(*gpu_, Field(), 22, 5000, 20000), every_job(cpu_, Field(), 22, 5000, 20000));
  EXPECT_EQ(every_job(*gpu_, Field(7), 5, 1000, 4000), every_job(cpu_, Field(7), 5, 1000, 4000));
}

// scripts/check-gpu also runs this one with failures injected, and looks for the note.
TEST_F(Gpu, AutoGoesOnAfterAFailure) {
  DeviceChoice choice = choice_of(DeviceKind::automatic);
  bool gave_up = false;
  choice.on_note = [&](const std::string& note) {
    gave_up = gave_up || note.ends_with("CPU");
    std::cerr << note << '\n';
  };
  Devices devices(choice);
  EXPECT_EQ(every_job(devices, Field(7), 4, 100, 100), every_job(cpu_, Field(7), 4, 100, 100));
  EXPECT_EQ(devices.on_gpu(), !gave_up);
}

TEST_F(Gpu, RowsInPinnedMemoryAreReadWhereTheyLie) {
  for (const auto& [p, n] : {std::pair{Word{2}, 540}, {kLargestNarrow, 16}, {kLargestWide, 8}}) {
    const Field field(p);
    const PolyList drawn = random_polys(field, n, 20);
    PolyList pairs, found, expected;
    gpu_->pin(pairs, drawn.words());
    pairs.append(drawn);
    Buffer narrow;
    gpu_->pin(narrow, 4 * drawn.words());
    auto* const halves = reinterpret_cast<std::uint32_t*>(narrow.data());
    std::transform(drawn.data(), drawn.data() + drawn.words(), halves,
                   [](Word c) { return static_cast<std::uint32_t>(c); });
    if (p == kLargestNarrow) pairs.came_from(halves);
    Engine(field, *gpu_).xgcd(pairs, found);
    Engine(field, cpu_).xgcd(drawn, expected);
    EXPECT_EQ(listing(found), listing(expected)) << p;
  }
}

TEST_F(Gpu, EmptyBatchesTakeNoTime) {
  Engine engine(Field(), *gpu_);
  PolyList found;
  engine.gcd({}, found);
  engine.scan(Poly{0b111}, 0, nullptr, found);
  EXPECT_TRUE(found.empty());
  EXPECT_EQ(engine.device_times().kernels + engine.device_times().transfers, 0);

  engine.scan(Poly{0b111}, 1, nullptr, found);
  EXPECT_EQ(listing(found), Listing{{0b111}});
  EXPECT_GT(engine.device_times().kernels, 0);
  EXPECT_GT(engine.device_times().transfers, 0);
}

}  // namespace
}  // namespace polybatch::testing
