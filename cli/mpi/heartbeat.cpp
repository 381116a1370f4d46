// Silence is counted in beats of this rank and not on a clock, so a job that was suspended as a whole goes
// on.
#include "cli/mpi/heartbeat.hpp"

#include <fmt/format.h>

#include "cli/progress.hpp"
#include "host/pipeline/stopwatch.hpp"

// NOLINTBEGIN(bugprone-casting-through-void): Open MPI's constants are macros that do so
namespace polybatch::cli::mpi {
namespace {

enum Tag { kAlive, kGoodbye };
constexpr int kBeatsOfPatience = 20;

}  // namespace

Heartbeat::Heartbeat(int rank, int ranks, double patience_seconds) : patience_(patience_seconds) {
  MPI_Comm_dup(MPI_COMM_WORLD, &channel_);
  for (int peer = rank == 0 ? 1 : 0; peer < (rank == 0 ? ranks : 1); ++peer) {
    peers_.push_back(peer);
    missed_[peer] = 0;
  }
  thread_ = std::thread([this] { run(); });
}

Heartbeat::~Heartbeat() {
  {
    const std::lock_guard lock(mutex_);
    leaving_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Heartbeat::run() {
  const double beat = patience_ / kBeatsOfPatience;
  const auto count_silence = [&] {
    for (auto& [peer, beats] : missed_) {
      if (++beats <= kBeatsOfPatience) continue;
      tell(fmt::format(
          "rank {} has been silent for {} s, so the job ends; the same command resumes a checkpoint", peer,
          patience_));
      MPI_Abort(MPI_COMM_WORLD, 1);
    }
  };
  for (std::unique_lock lock(mutex_);
       !wake_.wait_for(lock, std::chrono::duration<double>(beat), [&] { return leaving_; });) {
    const std::lock_guard turn(calls);
    send(kAlive);
    listen();
    count_silence();
  }
  poll([&] { return send(kGoodbye), true; });
  Stopwatch since_beat;
  poll([&] {
    listen();
    if (since_beat.seconds() > beat) since_beat = {}, count_silence();
    return missed_.empty();
  });
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): nothing waits for a beat, since its peer may be dead
void Heartbeat::send(int tag) {
  for (const int peer : peers_) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, peer, tag, channel_, &request);
    MPI_Request_free(&request);
  }
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

void Heartbeat::listen() {
  // A probe that finds nothing may be what brings the next message in, so only a second one in a row counts.
  for (int in_vain = 0; in_vain < 2;) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, channel_, &arrived, &status);
    in_vain = arrived != 0 ? 0 : in_vain + 1;
    if (arrived == 0) continue;
    MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, channel_, MPI_STATUS_IGNORE);
    if (status.MPI_TAG == kGoodbye) {
      missed_.erase(status.MPI_SOURCE);
    } else {
      missed_[status.MPI_SOURCE] = 0;
    }
  }
}

}  // namespace polybatch::cli::mpi
// NOLINTEND(bugprone-casting-through-void)
