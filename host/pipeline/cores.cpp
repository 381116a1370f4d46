#include "host/pipeline/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

namespace polybatch {

unsigned available_cores() {
  unsigned cores = std::thread::hardware_concurrency();
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
  // A container's share of the machine, as microseconds per period; "max" does not parse.
  double quota = 0, period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && period > 0)
    cores = std::min(cores, static_cast<unsigned>(std::ceil(quota / period)));
  return std::max(cores, 1U);
}

}  // namespace polybatch
