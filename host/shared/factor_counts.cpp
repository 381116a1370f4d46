// Equal factors meet by sorting their hashes, in buckets that fit the cache and that threads take apart.
#include "host/shared/factor_counts.hpp"

#include <string_view>

#include "host/pipeline/parallel_for.hpp"

namespace polybatch {
namespace {

struct Occurrence {
  std::size_t hash;
  Factor* factor;
};

void count_bucket(std::vector<Occurrence>& bucket) {
  std::ranges::sort(bucket, {}, &Occurrence::hash);
  for (auto first = bucket.begin(); first != bucket.end();) {
    const Occurrence leader = *first;
    auto end = std::find_if(first, bucket.end(), [&](Occurrence other) { return other.hash != leader.hash; });
    end = std::partition(first + 1, end,
                         [&](Occurrence other) { return other.factor->poly == leader.factor->poly; });
    std::int64_t total = 0;
    for (auto at = first; at != end; ++at) total += at->factor->multiplicity;
    for (; first != end; ++first) {
      std::int64_t& times = first->factor->multiplicity;
      times = std::min(times, total - times);
    }
  }
}

}  // namespace

void keep_shared_multiplicities(std::vector<std::vector<Factor>>& lists, unsigned threads) {
  std::vector<std::vector<Occurrence>> buckets(256);
  for (std::vector<Factor>& list : lists) {
    for (Factor& factor : list) {
      const std::size_t hash = std::hash<std::string_view>()(
          {reinterpret_cast<const char*>(factor.poly.data()), factor.poly.size() * sizeof(Word)});
      buckets[hash % buckets.size()].push_back({hash, &factor});
    }
  }
  for_each_range(buckets.size(), 4, threads, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t i = begin; i < end; ++i) count_bucket(buckets[i]);
  });
}

}  // namespace polybatch
