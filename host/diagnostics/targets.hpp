// The devices of this machine, one by one.
#pragma once
#include "host/engine/devices.hpp"

namespace polybatch::diagnostics {

struct Target {
  std::string name;  // "cpu avx2" or "cuda:0"
  std::string hardware;
  DeviceChoice choice;

  bool gpu() const { return choice.kind == DeviceKind::cuda; }
};

/// Each usable instruction set and GPU that the choice admits; `automatic` admits both kinds.
/// Throws RunError if a device that it names cannot be used, and InputError for the reference path.
std::vector<Target> targets_of(const DeviceChoice& choice);

/// A line for each CPU path and GPU, with the reason if it cannot be used.
std::string describe(const DeviceList& devices);

}  // namespace polybatch::diagnostics
