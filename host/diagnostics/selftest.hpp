// Runs every kernel of some devices against the reference path.
#pragma once
#include "host/diagnostics/problems.hpp"
#include "host/diagnostics/targets.hpp"

namespace polybatch::diagnostics {

/// The outcome of one operation on one device, over all its fields and degrees.
struct Checked {
  const Target* target = nullptr;
  const Subject* subject = nullptr;
  std::size_t batches = 0, records = 0;
  std::vector<std::string> failures;  // the first of each batch that had any
};

/// `quick` takes small batches at fewer sizes, for emulators. Throws RunError if a device fails.
void selftest(const std::vector<Target>& targets, bool quick,
              const std::function<void(const Checked&)>& report);

}  // namespace polybatch::diagnostics
