// Where a record came from.
#pragma once
#include <cstdint>
#include <string>
#include <string_view>

namespace polybatch {

struct Location {
  std::string_view file;   // "<stdin>" and "-e" too
  std::uint64_t line = 0;  // from 1; in a .npy file, the record

  /// "pairs.txt:12: " and the message.
  std::string with(std::string_view message) const {
    return std::string(file).append(":").append(std::to_string(line)).append(": ").append(message);
  }
};

}  // namespace polybatch
