// The control groups that limit this process.
#pragma once
#include <string>
#include <vector>

namespace polybatch {

struct Cgroup {
  std::string folder;
  bool version_2;
};

/// For a controller such as "cpu", the process's own group and then those above it. /proc and the mounts that
/// it names are looked for under `root`.
std::vector<Cgroup> cgroups_of(const std::string& controller, const std::string& root);

}  // namespace polybatch
