// A row of the table of ratios: one piece of work, done by polybatch and by each library that can.
#pragma once
#include <functional>
#include <string>
#include <vector>

#include "host/diagnostics/timing.hpp"
#include "host/engine/devices.hpp"

namespace polybatch::bench {

using diagnostics::Run;

struct Contender {
  std::string name;  // polybatch, which comes first; two-threads; ntl; flint; twin
  Run run;
};

struct Row {
  std::string name;
  double target = 0;  // the least ratio to the faster library, with AVX-512; 0 if there is none
  /// Makes the input, and throws unless the contenders agree on it.
  std::function<std::vector<Contender>(const DeviceChoice&)> prepare;
};

std::vector<Row> batch_rows();
std::vector<Row> process_rows();
void register_gpu_rows();

}  // namespace polybatch::bench
