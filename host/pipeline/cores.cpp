#include "host/pipeline/cores.hpp"

#include <sched.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>
#include <numeric>
#include <thread>

#include "host/pipeline/cgroups.hpp"

namespace polybatch {
namespace {

/// A quota is microseconds for each period. Without one it is "max" in version 2, and -1 in version 1.
CpuQuota quota_of(const std::string& folder, bool version_2) {
  double quota = 0, period = 0;
  if (version_2) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  struct stat status{};
  if (quota <= 0 || period <= 0 || stat(folder.c_str(), &status) != 0) return {};
  return {quota / period, status.st_ino};
}

}  // namespace

CpuQuota cpu_quota(const std::string& root) {
  CpuQuota tightest;
  for (const auto& [folder, version_2] : cgroups_of("cpu", root)) {
    const CpuQuota quota = quota_of(folder, version_2);
    if (quota.cores > 0 && (tightest.cores == 0 || quota.cores <= tightest.cores)) tightest = quota;
  }
  return tightest;
}

CoreAccess core_access() {
  CoreAccess access{{}, cpu_quota()};
  // One cpu_set_t holds 1024 cores, and the call fails if the kernel was built for more.
  if (std::array<cpu_set_t, 8> allowed{}; sched_getaffinity(0, sizeof allowed, allowed.data()) == 0) {
    for (int core = 0; core < CPU_SETSIZE * std::ssize(allowed); ++core)
      if (CPU_ISSET_S(core, sizeof allowed, allowed.data())) access.cores.push_back(core);
  } else {
    access.cores.resize(std::thread::hardware_concurrency());
    std::iota(access.cores.begin(), access.cores.end(), 0);
  }
  return access;
}

unsigned share_of_cores(std::span<const CoreAccess> processes, std::size_t own) {
  const CpuQuota& quota = processes[own].quota;
  std::map<int, int> users;
  int under_quota = 0;
  for (const CoreAccess& process : processes) {
    for (const int core : process.cores) ++users[core];
    under_quota += process.quota.group == quota.group ? 1 : 0;
  }
  double share = 1e-6;  // lest three thirds round down to nothing
  for (const int core : processes[own].cores) share += 1.0 / users[core];
  if (quota.cores > 0) share = std::min(share, std::ceil(quota.cores / under_quota));
  return std::max(static_cast<unsigned>(share), 1U);
}

unsigned available_cores() { return share_of_cores(std::array{core_access()}, 0); }

}  // namespace polybatch
