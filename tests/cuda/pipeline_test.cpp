// The order in which pieces are worked on, and how their time is counted.
#include "kernels/cuda/pipeline.hpp"

#include <gtest/gtest.h>

#include "tests/cuda/shim/machine.hpp"

namespace polybatch::kernels::gpu {
namespace {

/// Logs each piece's letter: before + when it is staged, alone at each step, and before - when collected.
struct LoggedJob {
  using Piece = std::size_t;

  std::vector<int> steps;
  std::size_t staged = 0;
  std::string log;

  void write(Piece piece, const char* suffix) { log.append(1, static_cast<char>('a' + piece)) += suffix; }

  std::optional<Piece> stage(Slot& /*slot*/) {
    if (staged == steps.size()) return {};
    write(staged, "+ ");
    return staged++;
  }
  bool advance(Slot& /*slot*/, Piece piece) {
    write(piece, " ");
    return --steps[piece] == 0;
  }
  void collect(Piece piece) { write(piece, "- "); }
};

std::string order_of(std::vector<int> steps) {
  shim::reset();
  LoggedJob job{std::move(steps)};
  Pipeline({}).run(job);
  return job.log;
}

TEST(Pipeline, KeepsThreePiecesUnderWayAndCollectsThemInOrder) {
  EXPECT_EQ(order_of({}), "");
  EXPECT_EQ(order_of({1, 1, 1, 1, 1}), "a+ a b+ b c+ c a- d+ d b- e+ e c- d- e- ");
  EXPECT_EQ(order_of({3, 1, 2, 2}), "a+ a b+ b c+ c a c a a- d+ d b- c- d d- ");
}

TEST(Timeline, CountsAMomentOnce) {
  EXPECT_EQ(covered_seconds({}), 0);
  EXPECT_DOUBLE_EQ(covered_seconds({{7, 9}, {0, 4}, {1, 2}, {3, 5}}), 0.007);
}

}  // namespace
}  // namespace polybatch::kernels::gpu
