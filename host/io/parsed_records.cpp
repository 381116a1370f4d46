#include "host/io/parsed_records.hpp"

namespace polybatch {

std::uint64_t ParsedRecords::line_of(std::size_t record) const {
  const Jump& jump = *(std::ranges::upper_bound(jumps_, record, {}, &Jump::record) - 1);
  return jump.line + (record - jump.record);
}

void ParsedRecords::continue_at(std::uint64_t line) {
  if (!jumps_.empty() && jumps_.back().record == records.size()) jumps_.pop_back();
  if (jumps_.empty() || jumps_.back().line + (records.size() - jumps_.back().record) != line)
    jumps_.push_back({records.size(), line});
}

}  // namespace polybatch
