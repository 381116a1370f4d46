// The CPU as a device.
#pragma once
#include <memory>
#include <string>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/cpu/instruction_set.hpp"

namespace polybatch::kernels {

struct CpuPath {
  std::string name;
  std::string problem;                      // why this processor cannot run it, or empty
  const InstructionSet* kernels = nullptr;  // set when it can
};

/// Every instruction set that polybatch knows, best first. The last, "portable", always runs.
std::vector<CpuPath> cpu_paths();

std::unique_ptr<Backend> make_cpu_backend(const InstructionSet& kernels);

}  // namespace polybatch::kernels
