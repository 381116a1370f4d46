#include "host/pipeline/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "host/pipeline/cgroups.hpp"

namespace polybatch {

std::size_t available_memory(const std::string& root) {
  std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
  for (const auto& [folder, version_2] : cgroups_of("memory", root)) {
    // "max" does not parse, and is no limit.
    std::ifstream file(folder + (version_2 ? "/memory.max" : "/memory.limit_in_bytes"));
    if (std::size_t limit = 0; file >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

}  // namespace polybatch
