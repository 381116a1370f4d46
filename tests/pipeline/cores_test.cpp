// Quotas, from copies of what /proc and /sys show on several kinds of system, and the sharing of cores.
#include "host/pipeline/cores.hpp"

#include <gtest/gtest.h>

#include <filesystem>

#include "tests/support/scratch.hpp"

namespace polybatch {
namespace {

double quota_among(std::initializer_list<std::pair<std::string, std::string>> files) {
  const testing::Scratch root;
  for (const auto& [name, content] : files) {
    std::filesystem::create_directories(std::filesystem::path(root / name).parent_path());
    root.write(name, content);
  }
  return cpu_quota(root.path()).cores;
}

constexpr const char* kUnified =
    "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n";

TEST(Cores, TheTightestQuotaAboveASystemdUnitHolds) {
  EXPECT_EQ(quota_among({{"proc/self/mountinfo", kUnified},
                         {"proc/self/cgroup", "0::/user.slice/app.slice/run.scope\n"},
                         {"cg/user.slice/cpu.max", "800000 100000\n"},
                         {"cg/user.slice/app.slice/cpu.max", "250000 100000\n"},
                         {"cg/user.slice/app.slice/run.scope/cpu.max", "max 100000\n"},
                         {"cg/system.slice/cpu.max", "100000 100000\n"}}),
            2.5);
}

TEST(Cores, AContainerSeesItsOwnGroupAtTheTop) {
  EXPECT_EQ(quota_among({{"proc/self/mountinfo", kUnified},
                         {"proc/self/cgroup", "0::/\n"},
                         {"cg/cpu.max", "50000 100000\n"}}),
            0.5);
  EXPECT_EQ(quota_among(
                {{"proc/self/mountinfo", "33 32 0:30 /docker/ab /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"},
                 {"proc/self/cgroup", "4:cpu,cpuacct:/docker/ab\n"},
                 {"cg/cpu/cpu.cfs_quota_us", "300000\n"},
                 {"cg/cpu/cpu.cfs_period_us", "100000\n"}}),
            3);
}

TEST(Cores, VersionOneBesideVersionTwo) {
  EXPECT_EQ(quota_among({{"proc/self/mountinfo",
                          "31 22 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                          "32 22 0:28 / /cg/cpu rw - cgroup cgroup rw,cpu\n"
                          "33 22 0:29 / /cg/unified rw - cgroup2 cgroup2 rw\n"},
                         {"proc/self/cgroup", "3:cpuset:/other\n1:cpu:/job/step\n0::/\n"},
                         {"cg/cpu/job/cpu.cfs_quota_us", "200000\n"},
                         {"cg/cpu/job/cpu.cfs_period_us", "50000\n"},
                         {"cg/cpu/job/step/cpu.cfs_quota_us", "-1\n"},
                         {"cg/cpu/job/step/cpu.cfs_period_us", "100000\n"}}),
            4);
  EXPECT_EQ(quota_among({}), 0);
}

TEST(Cores, ProcessesDivideOnlyWhatTheyHaveInCommon) {
  const std::vector<int> low{0, 1, 2, 3, 4, 5}, high{6, 7, 8, 9};
  const auto first_share = [](const std::vector<CoreAccess>& all) { return share_of_cores(all, 0); };
  EXPECT_EQ(first_share({{low}, {high}}), 6U);
  EXPECT_EQ(first_share({{low}, {low}, {low}, {high}}), 2U);
  EXPECT_EQ(first_share({{{0}}, {{0}}}), 1U);
  EXPECT_EQ(first_share({{low, {2.5, 1}}}), 3U);
  EXPECT_EQ(first_share({{low, {4, 1}}, {high, {4, 1}}}), 2U);
  EXPECT_EQ(first_share({{low, {4, 1}}, {high, {4, 2}}}), 4U);
}

}  // namespace
}  // namespace polybatch
