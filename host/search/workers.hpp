// Who does the work of a search: the threads of this process, or the ranks of a cluster.
#pragma once
#include <memory>

#include "host/engine/devices.hpp"
#include "host/search/space.hpp"
#include "kernels/cuda/tuning.hpp"

namespace polybatch::search {

/// Consecutive positions of a space.
struct WorkUnit {
  std::shared_ptr<const Space> space;
  mpz_class first;
  Word count = 0;
  bool count_only = false;   // the results may be left out
  bool most_follow = false;  // much of the space will be asked for next, so it may pay to solve it at once
  // Under --best:
  Word bar = 0;         // see Options::requirement()
  bool survey = false;  // only UnitResult::best is wanted
};

struct UnitResult {
  PolyList polys;
  Word found = 0;
  Word verified = 0;  // the results that were checked on the reference path
  Word best = 0;  // in a survey: the highest bar that a candidate reaches, or 0 if that is below the unit's
};

class Workers {
 public:
  struct Traits {
    unsigned workers = 1;
    unsigned threads = 1;  // behind all of them
    bool remote = false;   // whether a worker is a rank, which splits a chunk among its threads
    bool gpu = false;
    bool reference = false;
    // What is known of the GPUs of this process.
    GpuPortion portion = {};
    std::int64_t gpu_degree = kernels::gpu::kMaxRingDegree;  // the largest that they search
    bool counts_in_place = false;                            // whether a count leaves its results there
  };

  virtual ~Workers() = default;
  virtual Traits traits() const = 0;
  /// What has done the work so far, such as "cpu (avx512)".
  virtual std::string description() const = 0;
  /// Those of this process's Devices.
  virtual std::vector<std::string> remarks() const { return {}; }
  /// As Devices::pin(), for memory that the process holds anyway while a GPU works.
  virtual void pin(Buffer& /*buffer*/, std::size_t /*bytes*/) const {}
  /// For Stages::announce.
  virtual std::function<void(int)> announcer() const { return nullptr; }
  /// Replaces the result. Different workers are called at the same time.
  virtual void find(unsigned worker, const WorkUnit& unit, UnitResult& result) = 0;
};

}  // namespace polybatch::search
