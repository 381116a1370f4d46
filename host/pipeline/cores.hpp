// The cores that a process may use: those of its affinity mask, within the quota of its cgroups.
#pragma once
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace polybatch {

struct CpuQuota {
  double cores = 0;         // 0: there is none
  std::uint64_t group = 0;  // the same for all processes that share this quota
};

/// The tightest quota of this process's cgroup and those above it, in version 1 or 2. /proc and the mounts
/// that it names are looked for under `root`.
CpuQuota cpu_quota(const std::string& root = {});

struct CoreAccess {
  std::vector<int> cores;  // their numbers
  CpuQuota quota;
};

/// That of this process.
CoreAccess core_access();

/// The threads for process `own`, at least one, when these processes divide what they have in common.
unsigned share_of_cores(std::span<const CoreAccess> processes, std::size_t own);

/// The threads for this process alone.
unsigned available_cores();

}  // namespace polybatch
