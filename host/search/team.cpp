#include "host/search/team.hpp"

#include "host/pipeline/ordered.hpp"
#include "host/search/finder.hpp"

namespace polybatch::search {

struct Team::State {
  State(const Options& options, GroupOrders& groups, DeviceChoice device, Verify verify, unsigned threads)
      : devices(std::move(device)),
        context{options, devices, groups, verify, {options.field, options.degrees.back()}, {}, {}},
        finders(devices.workers(std::max(threads, 1U))) {}

  Devices devices;
  Context context;
  std::vector<std::unique_ptr<Finder>> finders;  // each made by its thread, when it first has work
};

Team::Team(const Options& options, GroupOrders& groups, DeviceChoice device, Verify verify,
           unsigned threads) {
  validate(options);
  state_ = std::make_unique<State>(options, groups, std::move(device), verify, threads);
}

Team::~Team() = default;

Workers::Traits Team::traits() const {
  const Devices& devices = state_->devices;
  const auto threads = static_cast<unsigned>(state_->finders.size());
  return {.workers = threads,
          .threads = threads,
          .gpu = devices.on_gpu(),
          .reference = devices.kind() == DeviceKind::reference};
}

std::string Team::description() const { return state_->devices.description(); }

void Team::find(unsigned worker, const Task& task, Harvest& harvest) {
  std::unique_ptr<Finder>& finder = state_->finders[worker];
  if (!finder) finder = std::make_unique<Finder>(state_->context, worker);
  finder->find(task, harvest);
}

void Team::find_together(const Task& task, Harvest& harvest) {
  const auto threads = static_cast<unsigned>(state_->finders.size());
  const Word piece = threads == 1 ? task.count : std::bit_ceil(task.count / (4 * threads));
  std::vector<std::pair<Task, Harvest>> pieces(ordered_slots(threads));
  harvest.polys.clear();
  harvest.found = harvest.verified = harvest.best = 0;
  Word taken = 0;
  const auto take = [&](unsigned slot) {
    Task& part = pieces[slot].first = {task.space, task.first + taken, std::min(piece, task.count - taken)};
    part.bar = task.bar, part.survey = task.survey;
    taken += part.count;
    return part.count > 0;
  };
  const auto work = [&](unsigned slot, unsigned worker) {
    Team::find(worker, pieces[slot].first, pieces[slot].second);
  };
  const auto deliver = [&](unsigned slot) {
    const Harvest& part = pieces[slot].second;
    if (!task.count_only) harvest.polys.append(part.polys);
    harvest.found += part.found;
    harvest.verified += part.verified;
    harvest.best = std::max(harvest.best, part.best);
    return true;
  };
  run_ordered(threads, {.take = take, .work = work, .deliver = deliver});
}

std::vector<int> share_gpus(const std::vector<int>& gpus, std::size_t rank, std::size_t ranks) {
  std::vector<int> own;
  if (gpus.empty()) return own;
  for (std::size_t i = rank % gpus.size(); i < gpus.size(); i += ranks) own.push_back(gpus[i]);
  return own;
}

}  // namespace polybatch::search
