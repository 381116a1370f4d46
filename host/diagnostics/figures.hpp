// How the table, the JSON and the chart write their numbers and names.
#pragma once
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <string>

#include "host/diagnostics/bench.hpp"

namespace polybatch::diagnostics {

inline constexpr const char* kLibrary = "NTL/FLINT";

/// Three digits and a prefix, as in "12.3 M".
inline std::string rate(double seconds_each) {
  double value = 1 / seconds_each;
  std::size_t prefix = 0;
  for (; value >= 999.5 && prefix < 4; ++prefix) value /= 1000;
  return fmt::format("{:.3g}{}{}", value, prefix > 0 ? " " : "",
                     std::string_view(" kMGT").substr(prefix, prefix > 0));
}

inline std::string speed_up(double ratio) {
  return ratio < 0.1 ? fmt::format("{:.1g}x", ratio) : fmt::format("{:.{}f}x", ratio, ratio < 10 ? 1 : 0);
}

/// The rate of the kernels alone. Past a GPU's largest degree there is none, as the CPU does the work.
inline std::string kernel_rate(const Target& target, const Timing& timing) {
  return timing.kernels > 0 ? rate(timing.kernels) : target.gpu() ? "on the CPU" : "";
}

inline std::string field_name(Field field) {
  const Word above = field.p() + 1;
  if (field.p() >> 16 != 0 && std::has_single_bit(above))
    return fmt::format("2^{}-1", std::countr_zero(above));
  return std::to_string(field.p());
}

}  // namespace polybatch::diagnostics
