// polybatch-mpi. Rank 0 is the ordinary program, which reads the command line, writes the output and keeps
// the checkpoint. The other ranks wait for its orders, and then answer one chunk after another.
#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "cli/mpi/message.hpp"
#include "cli/mpi/place.hpp"
#include "cli/out_of_memory.hpp"
#include "cli/progress.hpp"
#include "cli/run.hpp"
#include "host/commands/commands.hpp"
#include "host/commands/search.hpp"
#include "host/search/local_workers.hpp"

namespace polybatch::cli {
namespace {

using mpi::Message;
using mpi::place;

enum Order : Word { kBegin, kFind, kQuit };
enum Reply : Word { kDone, kRunError, kInputError, kVerificationError };
// Chunks under way for each rank: the next one waits there while it works.
constexpr unsigned kDepth = 2;

/// The ranks of a machine divide the cores and GPUs that they have in common.
std::unique_ptr<search::LocalWorkers> workers_of_rank(const Arguments& arguments,
                                                      const SearchRequest& request, GroupOrders& groups) {
  const unsigned threads = arguments.has("threads") ? request.threads : place().cores;
  DeviceChoice device = request.device;
  const bool may_use_gpus = device.kind == DeviceKind::automatic || device.kind == DeviceKind::cuda;
  if (may_use_gpus && device.gpus.empty() && place().gpu_ranks > 1)
    for (const kernels::Gpu& gpu : list_devices().gpus.gpus)
      if (gpu.problem.empty()) device.gpus.push_back(gpu.index);
  device.gpus = search::share_gpus(device.gpus, place().gpu_rank, place().gpu_ranks);
  return std::make_unique<search::LocalWorkers>(request.options, groups, device, request.verify, threads);
}

/// One of the ranks above 0.
class Servant {
 public:
  void serve() {
    for (Message order;;) {
      const int tag = order.receive(0, -1);
      const Word kind = order.word();
      if (kind == kQuit) return;
      answer(kind, order).send(0, tag);
    }
  }

 private:
  Message answer(Word kind, Message& order) {
    const auto failure = [](Reply reply, const std::exception& error) {
      return Message().put(reply).put(error.what());
    };
    try {
      Message reply;
      reply.put(kDone);
      kind == kBegin ? begin(order, reply) : find(order, reply);
      reply.put(local_->traits().gpu ? 1 : Word{0}).put(local_->description());
      return reply;
    } catch (const InputError& error) {
      return failure(kInputError, error);
    } catch (const VerificationError& error) {
      return failure(kVerificationError, error);
    } catch (const std::exception& error) {
      return failure(kRunError, error);
    }
  }

  void begin(Message& order, Message& reply) {
    local_.reset();
    unit_ = {};
    Arguments arguments{.on_note = note};
    for (Word left = order.word(); left > 0; --left) {
      const std::string name = order.text();
      arguments.options.emplace(name, order.text());
    }
    request_ = read_search(arguments);
    groups_.emplace(request_.options.field, read_factors(arguments));
    local_ = workers_of_rank(arguments, request_, *groups_);
    reply.put(local_->traits().workers);
  }

  void find(Message& order, Message& reply) {
    const search::SpaceKey key{static_cast<std::int64_t>(order.word()),
                               static_cast<std::int64_t>(order.word()),
                               static_cast<search::Method>(order.word())};
    if (!unit_.space || unit_.space->key != key)
      unit_.space = std::make_shared<search::Space>(request_.options, key);
    unit_.first.set_str(order.text(), 16);
    unit_.count = order.word();
    unit_.count_only = order.word() != 0;
    unit_.bar = order.word();
    unit_.survey = order.word() != 0;
    local_->find_together(unit_, result_);
    // The results are monic and of one degree, so they are equally long.
    std::vector<Word> rows;
    for (std::size_t i = 0; i < result_.polys.size(); ++i)
      for (const Word word : result_.polys[i]) rows.push_back(word);
    reply.put(result_.found).put(result_.verified).put(result_.best).put(rows);
  }

  SearchRequest request_;
  std::optional<GroupOrders> groups_;
  std::unique_ptr<search::LocalWorkers> local_;
  search::WorkUnit unit_;
  search::UnitResult result_;
};

/// All the ranks, as rank 0 sees them. Worker w stands for rank w / kDepth.
class Cluster : public search::Workers {
 public:
  Cluster(const Arguments& arguments, const SearchRequest& request, GroupOrders& groups)
      : field_(request.options.field),
        local_(workers_of_rank(arguments, request, groups)),
        traits_(local_->traits()) {
    Message order;
    order.put(kBegin).put(arguments.options.size());
    for (const auto& [name, value] : arguments.options) order.put(name).put(value);
    std::vector<Message> replies(place().ranks);
    for (int rank = 1; rank < place().ranks; ++rank) order.send(rank, 0);
    for (int rank = 1; rank < place().ranks; ++rank) replies[rank].receive(rank, 0);
    unsigned threads = traits_.workers;
    for (int rank = 1; rank < place().ranks; ++rank) {
      check(rank, replies[rank]);
      threads += replies[rank].word();
      read_device(replies[rank]);
    }
    traits_.workers = kDepth * place().ranks;
    traits_.threads = threads;
    traits_.remote = true;
  }

  Traits traits() const override {
    const std::lock_guard lock(mutex_);
    return traits_;
  }

  std::string description() const override {
    const std::lock_guard lock(mutex_);
    std::set<std::string> devices = devices_;
    devices.insert(local_->description());
    std::string text = fmt::format("{} MPI ranks", place().ranks);
    for (const std::string& device : devices) text += ", " + device;
    return text;
  }

  std::vector<std::string> remarks() const override { return local_->remarks(); }

  void find(unsigned worker, const search::WorkUnit& unit, search::UnitResult& result) override {
    const auto rank = static_cast<int>(worker / kDepth), tag = static_cast<int>(worker % kDepth);
    if (rank == 0) {
      const std::lock_guard lock(own_turn_);
      return local_->find_together(unit, result);
    }
    const search::SpaceKey& key = unit.space->key;
    Message message;
    message.put(kFind).put(key.degree).put(key.weight).put(static_cast<Word>(key.method));
    message.put(unit.first.get_str(16)).put(unit.count).put(unit.count_only ? 1 : Word{0});
    message.put(unit.bar).put(unit.survey ? 1 : Word{0}).send(rank, tag);
    message.receive(rank, tag);
    check(rank, message);
    result.found = message.word();
    result.verified = message.word();
    result.best = message.word();
    const std::span<const Word> rows = message.words();
    const std::size_t width = field_.words_for(key.degree + 1);
    result.polys.clear();
    std::ranges::copy(rows, result.polys.push_rows(rows.size() / width, width));
    read_device(message);
  }

 private:
  static void check(int rank, Message& reply) {
    const Word status = reply.word();
    if (status == kDone) return;
    const std::string cause = fmt::format("rank {}: {}", rank, reply.text());
    if (status == kInputError) throw InputError(cause);
    if (status == kVerificationError) throw VerificationError(cause);
    throw RunError(cause);
  }

  void read_device(Message& reply) {
    const std::lock_guard lock(mutex_);
    traits_.gpu |= reply.word() != 0;
    devices_.insert(reply.text());
  }

  Field field_;
  std::unique_ptr<search::LocalWorkers> local_;
  std::mutex own_turn_;
  mutable std::mutex mutex_;
  Traits traits_;
  std::set<std::string> devices_;
};

std::unique_ptr<search::Workers> cluster_workers(const Arguments& arguments, const SearchRequest& request,
                                                 GroupOrders& groups) {
  if (place().ranks == 1) return workers_of_rank(arguments, request, groups);
  return std::make_unique<Cluster>(arguments, request, groups);
}

int lead(int argc, char** argv) {
  std::vector<Command> commands = all_commands();
  *std::ranges::find(commands, "search", &Command::name) = published(search_command(cluster_workers));
  const int status = run(argc, argv, commands);
  for (int rank = 1; rank < place().ranks; ++rank) Message().put(kQuit).send(rank, 0);
  return status;
}

}  // namespace
}  // namespace polybatch::cli

int main(int argc, char** argv) {
  using namespace polybatch::cli;
  prepare_for_lack_of_memory();
  int status = 0;
  const int failure = guarded([&] {
    if (place().rank == 0) {
      status = lead(argc, argv);
    } else {
      Servant().serve();
    }
    return 0;
  });
  // The other ranks know nothing of this failure, and would wait for this one.
  if (failure != 0) mpi::abort_job(failure);
  mpi::finalize();
  return status;
}
