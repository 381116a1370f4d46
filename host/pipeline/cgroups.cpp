#include "host/pipeline/cgroups.hpp"

#include <fstream>
#include <sstream>

namespace polybatch {
namespace {

bool lists(const std::string& controllers, const std::string& controller) {
  return ("," + controllers + ",").find("," + controller + ",") != std::string::npos;
}

/// From lines such as "4:cpu,cpuacct:/slurm/job_7" in version 1, or "0::/user.slice" in version 2.
std::string own_cgroup(const std::string& controller, const std::string& root, bool version_2) {
  std::ifstream lines(root + "/proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);)
    if (version_2 ? controllers.empty() : lists(controllers, controller)) return path;
  return {};
}

}  // namespace

std::vector<Cgroup> cgroups_of(const std::string& controller, const std::string& root) {
  std::vector<Cgroup> groups;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // "33 32 0:30 TOP MOUNT_POINT rw,relatime - TYPE SOURCE OPTIONS", where the mount shows the cgroup TOP.
    const std::size_t dash = line.find(" - cgroup");
    if (dash == line.npos) continue;
    std::string other, top, mount_point, type, options;
    std::istringstream(line) >> other >> other >> other >> top >> mount_point;
    std::istringstream(line.substr(dash + 3)) >> type >> other >> options;
    const bool version_2 = type == "cgroup2";
    if (!version_2 && !lists(options, controller)) continue;

    if (top == "/") top.clear();
    std::string below = own_cgroup(controller, root, version_2);
    const bool inside = below.starts_with(top) && (below.size() == top.size() || below[top.size()] == '/');
    below.erase(0, inside ? top.size() : below.npos);
    for (const std::string base = root + mount_point;; below.resize(below.rfind('/'))) {
      groups.push_back({base + below, version_2});
      if (below.empty()) break;
    }
  }
  return groups;
}

}  // namespace polybatch
