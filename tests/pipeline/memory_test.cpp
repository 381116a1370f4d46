// Limits on memory, from copies of what /proc and /sys show.
#include "host/pipeline/memory.hpp"

#include <gtest/gtest.h>

#include <filesystem>

#include "tests/support/scratch.hpp"

namespace polybatch {
namespace {

TEST(Memory, TheTightestLimitOfAnyGroupAboveHolds) {
  const testing::Scratch root;
  for (const char* folder : {"proc/self", "cg/job/step", "v1/job"})
    std::filesystem::create_directories(root / folder);
  EXPECT_GT(available_memory(root.path()), 3'000'000U);
  root.write("proc/self/mountinfo",
             "30 22 0:26 / /cg rw - cgroup2 cgroup2 rw\n31 22 0:27 / /v1 rw - cgroup cgroup rw,memory\n");
  root.write("proc/self/cgroup", "2:memory:/job\n0::/job/step\n");
  root.write("cg/job/step/memory.max", "max\n");
  root.write("cg/job/memory.max", "3000000\n");
  EXPECT_EQ(available_memory(root.path()), 3'000'000U);
  root.write("v1/job/memory.limit_in_bytes", "2000000\n");
  EXPECT_EQ(available_memory(root.path()), 2'000'000U);
}

}  // namespace
}  // namespace polybatch
