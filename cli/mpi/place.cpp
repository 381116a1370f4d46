#include "cli/mpi/place.hpp"

#include <glob.h>
#include <unistd.h>

#include <bit>
#include <cstdlib>
#include <optional>

#include "cli/mpi/heartbeat.hpp"
#include "cli/mpi/message.hpp"
#include "host/pipeline/cores.hpp"
#include "polybatch/error.hpp"

// NOLINTBEGIN(bugprone-casting-through-void): Open MPI's constants are macros that do so
namespace polybatch::cli::mpi {
namespace {

std::optional<Heartbeat> heartbeat;

double patience_seconds() {
  const char* text = std::getenv("POLYBATCH_MPI_PATIENCE");
  if (text == nullptr || *text == 0) return 60;
  char* end = nullptr;
  const double seconds = std::strtod(text, &end);
  if (*end == 0 && seconds >= 1 && seconds <= 1e9) return seconds;
  throw InputError("POLYBATCH_MPI_PATIENCE must be a number of seconds, at least 1, not '" +
                   std::string(text) + "'");
}

/// The same for ranks that see the same GPUs, and known without starting CUDA. Slurm binds a GPU through the
/// environment, or through a cgroup that hides the others, under which every rank calls its own GPU 0.
std::string view_of_gpus() {
  const char* visible = std::getenv("CUDA_VISIBLE_DEVICES");
  std::string view = visible != nullptr ? visible : "all";
  glob_t files{};
  glob("/dev/nvidia[0-9]*", 0, nullptr, &files);
  for (const char* file : std::span(files.gl_pathv, files.gl_pathc))
    if (access(file, R_OK | W_OK) == 0) view += file;
  globfree(&files);
  return view;
}

void divide_machine(Place& own) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int index = 0;
  MPI_Comm_rank(machine, &index);
  const CoreAccess access = core_access();
  const std::string view = view_of_gpus();
  Message card;
  card.put(std::vector<Word>(access.cores.begin(), access.cores.end()));
  card.put(std::bit_cast<Word>(access.quota.cores)).put(access.quota.group).put(view);

  std::vector<CoreAccess> all;
  own.gpu_ranks = 0;
  for (Message& other : card.exchange(machine)) {
    if (std::ssize(all) == index) own.gpu_rank = own.gpu_ranks;
    const std::span<const Word> cores = other.words();
    all.push_back({{cores.begin(), cores.end()}, {std::bit_cast<double>(other.word()), other.word()}});
    if (other.text() == view) ++own.gpu_ranks;
  }
  own.cores = share_of_cores(all, index);
  MPI_Comm_free(&machine);
}

Place start() {
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
  if (level < MPI_THREAD_SERIALIZED) throw RunError("this MPI library does not allow threads");
  Place own;
  MPI_Comm_rank(MPI_COMM_WORLD, &own.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &own.ranks);
  divide_machine(own);
  // One value for all, since a rank beats as often as its own patience needs.
  double patience = own.rank == 0 ? patience_seconds() : 0;
  MPI_Bcast(&patience, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  heartbeat.emplace(own.rank, own.ranks, patience);
  return own;
}

}  // namespace

const Place& place() {
  static const Place own = start();
  return own;
}

void finalize() {
  heartbeat.reset();
  MPI_Finalize();
}

void abort_job(int status) {
  const std::lock_guard lock(calls);
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace polybatch::cli::mpi
// NOLINTEND(bugprone-casting-through-void)
