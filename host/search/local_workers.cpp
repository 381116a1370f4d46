#include "host/search/local_workers.hpp"

#include "host/pipeline/ordered.hpp"
#include "host/search/finder.hpp"

namespace polybatch::search {

struct LocalWorkers::State {
  State(const Options& options, GroupOrders& groups, Devices& where, Verify verify, unsigned threads)
      : devices(where),
        shared{options, devices, groups, verify, {options.field, options.degrees.back()}, {}, {}},
        finders(devices.workers(std::max(threads, 1U))) {
    devices.recompute_samples(verify != Verify::none);
  }

  Devices& devices;
  SharedState shared;
  std::vector<std::unique_ptr<Finder>> finders;  // each made by its thread, when it first has work
};

LocalWorkers::LocalWorkers(const Options& options, GroupOrders& groups, DeviceChoice device, Verify verify,
                           unsigned threads) {
  validate(options);
  own_devices_ = std::make_unique<Devices>(std::move(device));
  state_ = std::make_unique<State>(options, groups, *own_devices_, verify, threads);
}

LocalWorkers::LocalWorkers(const Options& options, GroupOrders& groups, Devices& devices, Verify verify,
                           unsigned threads) {
  validate(options);
  state_ = std::make_unique<State>(options, groups, devices, verify, threads);
}

LocalWorkers::~LocalWorkers() = default;

Workers::Traits LocalWorkers::traits() const {
  const Devices& devices = state_->devices;
  const auto threads = static_cast<unsigned>(state_->finders.size());
  return {.workers = threads,
          .threads = threads,
          .gpu = devices.on_gpu(),
          .reference = devices.kind() == DeviceKind::reference,
          .portion = devices.portion(),
          .gpu_degree = devices.gpu_trial_degree(state_->shared.options.field.p()),
          .counts_in_place = state_->shared.counts_in_place()};
}

std::string LocalWorkers::description() const { return state_->devices.description(); }

std::vector<std::string> LocalWorkers::remarks() const { return state_->devices.remarks(); }

void LocalWorkers::pin(Buffer& buffer, std::size_t bytes) const { state_->devices.pin(buffer, bytes); }

std::function<void(int)> LocalWorkers::announcer() const { return state_->devices.announcer(); }

void LocalWorkers::find(unsigned worker, const WorkUnit& unit, UnitResult& result) {
  std::unique_ptr<Finder>& finder = state_->finders[worker];
  if (!finder) finder = std::make_unique<Finder>(state_->shared);
  finder->find(unit, result);
}

void LocalWorkers::find_together(const WorkUnit& unit, UnitResult& result) {
  const auto threads = static_cast<unsigned>(state_->finders.size());
  // Several turns let the threads finish together, but a GPU wants all of the unit at once.
  const Word turns = state_->devices.on_gpu() ? 1 : 4;
  const Word piece = threads == 1 ? unit.count : std::bit_ceil(unit.count / (turns * threads));
  std::vector<std::pair<WorkUnit, UnitResult>> pieces(ordered_slots(threads));
  result.polys.clear();
  result.found = result.verified = result.best = 0;
  Word taken = 0;
  const auto take = [&](unsigned slot) {
    WorkUnit& part = pieces[slot].first = {unit.space, unit.first + taken,
                                           std::min(piece, unit.count - taken), unit.count_only};
    part.bar = unit.bar, part.survey = unit.survey;
    taken += part.count;
    return part.count > 0;
  };
  const auto work = [&](unsigned slot, unsigned worker) {
    LocalWorkers::find(worker, pieces[slot].first, pieces[slot].second);
  };
  const auto deliver = [&](unsigned slot) {
    const UnitResult& part = pieces[slot].second;
    if (!unit.count_only) result.polys.append(part.polys);
    result.found += part.found;
    result.verified += part.verified;
    result.best = std::max(result.best, part.best);
    return true;
  };
  run_ordered(threads, {.take = take, .work = work, .deliver = deliver, .announce = announcer()});
}

std::vector<int> share_gpus(const std::vector<int>& gpus, std::size_t rank, std::size_t ranks) {
  std::vector<int> own;
  if (gpus.empty()) return own;
  for (std::size_t i = rank % gpus.size(); i < gpus.size(); i += ranks) own.push_back(gpus[i]);
  return own;
}

}  // namespace polybatch::search
