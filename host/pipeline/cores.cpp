#include "host/pipeline/cores.hpp"

#include <sched.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>
#include <numeric>
#include <sstream>
#include <thread>

namespace polybatch {
namespace {

bool lists_cpu(const std::string& controllers) {
  return ("," + controllers + ",").find(",cpu,") != std::string::npos;
}

/// From lines such as "4:cpu,cpuacct:/slurm/job_7" in version 1, or "0::/user.slice" in version 2.
std::string own_cgroup(const std::string& root, bool version_2) {
  std::ifstream lines(root + "/proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);)
    if (version_2 ? controllers.empty() : lists_cpu(controllers)) return path;
  return {};
}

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
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // "33 32 0:30 TOP MOUNT_POINT rw,relatime - TYPE SOURCE OPTIONS", where the mount shows the cgroup TOP.
    const std::size_t dash = line.find(" - cgroup");
    if (dash == line.npos) continue;
    std::string other, top, mount_point, type, options;
    std::istringstream(line) >> other >> other >> other >> top >> mount_point;
    std::istringstream(line.substr(dash + 3)) >> type >> other >> options;
    const bool version_2 = type == "cgroup2";
    if (!version_2 && !lists_cpu(options)) continue;

    if (top == "/") top.clear();
    std::string below = own_cgroup(root, version_2);
    below = (below + "/").starts_with(top + "/") ? below.substr(top.size()) : "";
    for (const std::string base = root + mount_point;; below.resize(below.rfind('/'))) {
      const CpuQuota quota = quota_of(base + below, version_2);
      if (quota.cores > 0 && (tightest.cores == 0 || quota.cores <= tightest.cores)) tightest = quota;
      if (below.empty()) break;
    }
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
