// Finds the results of one chunk, by the method of its space. A finder serves one thread.
#pragma once
#include "host/search/audit.hpp"
#include "host/search/crc_filter.hpp"
#include "host/search/prefilter.hpp"
#include "host/search/rejected_reciprocals.hpp"
#include "host/search/result_bitmap.hpp"

namespace polybatch::search {

/// What the finders of a search share.
struct SharedState {
  const Options& options;
  Devices& devices;
  GroupOrders& groups;
  Verify verify;
  Prefilter prefilter;
  BitmapCache bitmaps;
  RejectedReciprocals rejected;

  /// Whether a count needs none of its results on the host, but for a sample.
  bool counts_in_place() const {
    return devices.on_gpu() && !options.no_reciprocals && !options.judges_crcs() && !options.any &&
           verify != Verify::all;
  }
};

class Finder {
 public:
  explicit Finder(SharedState& shared);

  void find(const WorkUnit& unit, UnitResult& result);

 private:
  const GroupOrder* group_for(std::int64_t n) const;
  void survey(WorkUnit unit, Verify verify, UnitResult& result);
  void list_all(const WorkUnit& unit, PolyList& found);
  Word generate(const WorkUnit& unit, bool sample, PolyList& found);
  void count_in_place(const WorkUnit& unit, UnitResult& result);
  void scan(const WorkUnit& unit, PolyList& found);
  void sift(const WorkUnit& unit, PolyList& found);
  bool remembers_rejections(const Space& space) const;
  void enqueue(const Space& space);
  void flush(const Space& space, PolyList& found);
  void walk_on_reference(const WorkUnit& unit, PolyList& found);

  SharedState& shared_;
  const Options& options_;
  Engine engine_;
  Auditor auditor_;
  Reciprocal reciprocal_;
  std::optional<CrcFilter> crc_filter_;
  Space::Scratch scratch_;
  Poly candidate_;
  PolyList values_;  // from the generator

  // The candidates that wait for the engine. Of a reciprocal pair only the first is in `tests_`.
  struct Waiting {
    std::size_t test;
    bool reversed;
  };
  PolyList tests_;
  std::vector<Waiting> waiting_;
  std::vector<Verdict> verdicts_;
};

}  // namespace polybatch::search
