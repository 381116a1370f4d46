// Ends the job when a rank has died and the launcher has not noticed, as srun does not without -K.
#pragma once
#include <condition_variable>
#include <map>
#include <vector>

#include "cli/mpi/calls.hpp"

namespace polybatch::cli::mpi {

/// Rank 0 and each other rank hear from one another on a thread of their own, however long a chunk takes.
class Heartbeat {
 public:
  /// Every rank makes one at the same point. It aborts the job after this many seconds of silence.
  Heartbeat(int rank, int ranks, double patience_seconds);
  /// Waits until the ranks that it listens to have come here too.
  ~Heartbeat();

 private:
  void run();
  void send(int tag);
  void listen();

  double patience_;
  MPI_Comm channel_{};
  std::vector<int> peers_;
  std::map<int, int> missed_;  // for each peer that has not said goodbye, the beats since it was last heard
  std::mutex mutex_;
  std::condition_variable wake_;
  bool leaving_ = false;
  std::thread thread_;
};

}  // namespace polybatch::cli::mpi
