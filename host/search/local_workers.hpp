// The threads of this process as the workers of a search.
#pragma once
#include "host/ops/evaluator.hpp"
#include "host/search/workers.hpp"

namespace polybatch::search {

class LocalWorkers : public Workers {
 public:
  /// The options and groups must outlive the workers.
  LocalWorkers(const Options& options, GroupOrders& groups, DeviceChoice device, Verify verify,
               unsigned threads);
  /// On devices that serve other work too, and outlive the workers.
  LocalWorkers(const Options& options, GroupOrders& groups, Devices& devices, Verify verify,
               unsigned threads);
  ~LocalWorkers() override;

  Traits traits() const override;
  std::string description() const override;
  std::vector<std::string> remarks() const override;
  void pin(Buffer& buffer, std::size_t bytes) const override;
  std::function<void(int)> announcer() const override;
  void find(unsigned worker, const WorkUnit& unit, UnitResult& result) override;
  /// Spreads one unit over all the threads, as a rank of a cluster does.
  void find_together(const WorkUnit& unit, UnitResult& result);

 private:
  struct State;
  std::unique_ptr<Devices> own_devices_;
  std::unique_ptr<State> state_;
};

/// The GPUs of one of the `ranks` processes on a machine: its own ones if there are enough, else a shared
/// one.
std::vector<int> share_gpus(const std::vector<int>& gpus, std::size_t rank, std::size_t ranks);

}  // namespace polybatch::search
