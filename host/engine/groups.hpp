// Sorts the records of a batch into groups that one kernel call can take.
#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

namespace polybatch {

class Groups {
 public:
  struct Group {
    std::uint64_t key = 0;
    std::vector<std::size_t> records;  // ascending
  };

  /// Keeps a few groups' memory for the next batch.
  void clear() {
    groups_.resize(std::min(groups_.size(), kKept));
    for (Group& group : groups_) group.records.clear();
    if (!index_.empty()) index_.clear();
    count_ = 0;
  }

  void add(std::uint64_t key, std::size_t record) {
    std::size_t& at = recent_[key * 0x9e3779b97f4a7c15 >> 56];
    if (at >= count_ || groups_[at].key != key) at = find(key);
    groups_[at].records.push_back(record);
  }

  std::span<const Group> all() const { return {groups_.data(), count_}; }

 private:
  static constexpr std::size_t kKept = 4;

  std::size_t find(std::uint64_t key) {
    for (std::size_t i = 0; i < std::min(count_, kKept); ++i)
      if (groups_[i].key == key) return i;
    if (count_ >= kKept) {
      const auto [entry, added] = index_.try_emplace(key, count_);
      if (!added) return entry->second;
    }
    if (count_ == groups_.size()) groups_.emplace_back();
    groups_[count_].key = key;
    return count_++;
  }

  std::vector<Group> groups_;
  std::size_t count_ = 0;
  std::unordered_map<std::uint64_t, std::size_t> index_;  // of the groups past the first kKept
  std::array<std::size_t, 256> recent_{};                 // by a hash of the key: spares most records the map
};

}  // namespace polybatch
