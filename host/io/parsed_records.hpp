// The records read from one chunk, with the line of each and the causes of the bad ones.
#pragma once
#include <string>

#include "host/core/records.hpp"

namespace polybatch {

inline constexpr std::size_t kMaxBadRecords = 1024;  // in one batch, since each holds a message

struct BadRecord {
  std::size_t before;  // the index of the next good record
  std::uint64_t line;
  std::string cause;
};

class ParsedRecords {
 public:
  Records records;
  std::vector<BadRecord> bad;

  std::uint64_t line_of(std::size_t record) const;
  /// The next record comes from this line, and those after it from the lines that follow.
  void continue_at(std::uint64_t line);
  void clear() { records.clear(), bad.clear(), jumps_.clear(); }

 private:
  struct Jump {
    std::size_t record;
    std::uint64_t line;
  };
  std::vector<Jump> jumps_;
};

}  // namespace polybatch
