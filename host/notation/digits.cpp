#include "host/notation/digits.hpp"

namespace polybatch::digits {

constinit const std::array<std::uint32_t, k1e4> kFourDigits = [] {
  std::array<std::uint32_t, k1e4> table{};
  std::uint32_t* entries = table.data();
  for (std::uint32_t i = 0; i < k1e4; ++i)
    entries[i] = 0x30303030 | i / 1000 | i / 100 % 10 << 8 | i / 10 % 10 << 16 | i % 10 << 24;
  return table;
}();

}  // namespace polybatch::digits
