// Work that polybatch and the libraries both do, which gives lines of the table of ratios.
#pragma once
#include <functional>
#include <string>
#include <vector>

#include "host/diagnostics/timing.hpp"
#include "host/engine/devices.hpp"

namespace polybatch::bench {

using diagnostics::Run;

struct Contender {
  std::string name;
  Run run;
};

/// One line of the table.
struct Entry {
  std::string name;
  Run run;
  Run on_two_threads = {};  // only for whole processes
};

/// Lines that have the same baseline are timed together, so that it is timed once.
struct Match {
  std::vector<Entry> entries;
  std::vector<Contender> libraries;
};

enum class Section { binary, high_degrees, odd, processes };

struct Comparison {
  Section section;
  std::string name;
  /// Makes the input, and throws unless the contenders agree on it.
  std::function<Match(const DeviceChoice&)> prepare;
};

/// Over GF(2).
Poly trinomial(int degree, int middle);

std::vector<Comparison> batch_comparisons();
std::vector<Comparison> long_comparisons();
std::vector<Comparison> process_comparisons();
void register_gpu_rows();

}  // namespace polybatch::bench
