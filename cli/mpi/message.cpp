#include "cli/mpi/message.hpp"

#include <mpi.h>

#include <mutex>
#include <thread>

#include "polybatch/error.hpp"

// NOLINTBEGIN(bugprone-casting-through-void): Open MPI's constants are macros that do so
namespace polybatch::cli::mpi {
namespace {

std::mutex calls;  // MPI_THREAD_SERIALIZED, which every MPI offers

/// MPI's own waits spin, which would take a core from the search.
template <class Test>
void poll(Test done) {
  using std::chrono::microseconds;
  for (microseconds pause(10);; pause = std::min(pause + pause / 4, microseconds(1000))) {
    if (const std::lock_guard lock(calls); done()) return;
    std::this_thread::sleep_for(pause);
  }
}

Place start() {
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
  if (level < MPI_THREAD_SERIALIZED) throw RunError("this MPI library does not allow threads");
  Place own;
  MPI_Comm_rank(MPI_COMM_WORLD, &own.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &own.ranks);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_rank(node, &own.node_rank);
  MPI_Comm_size(node, &own.node_ranks);
  MPI_Comm_free(&node);
  return own;
}

}  // namespace

Message& Message::put(Word word) {
  words_.push_back(word);
  return *this;
}

Message& Message::put(std::span<const Word> words) {
  put(words.size());
  words_.insert(words_.end(), words.begin(), words.end());
  return *this;
}

Message& Message::put(std::string_view text) {
  std::vector<Word> words(text.size() / sizeof(Word) + 1);
  text.copy(reinterpret_cast<char*>(words.data()), text.size());
  return put(text.size()).put(words);
}

std::span<const Word> Message::words() {
  const std::size_t count = word();
  read_ += count;
  return std::span(words_).subspan(read_ - count, count);
}

std::string Message::text() {
  const std::size_t size = word();
  return {reinterpret_cast<const char*>(words().data()), size};
}

// MPI's default error handler ends the job, so no call returns a failure.
void Message::send(int rank, int tag) const {
  MPI_Request request = MPI_REQUEST_NULL;
  poll([&] {
    if (request == MPI_REQUEST_NULL)
      MPI_Isend(words_.data(), static_cast<int>(words_.size()), MPI_UINT64_T, rank, tag, MPI_COMM_WORLD,
                &request);
    int sent = 0;
    MPI_Test(&request, &sent, MPI_STATUS_IGNORE);
    return sent != 0;
  });
}

int Message::receive(int rank, int tag) {
  MPI_Status status;
  poll([&] {
    int arrived = 0, count = 0;
    MPI_Iprobe(rank, tag < 0 ? MPI_ANY_TAG : tag, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return false;
    MPI_Get_count(&status, MPI_UINT64_T, &count);
    words_.resize(count);
    MPI_Recv(words_.data(), count, MPI_UINT64_T, rank, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return true;
  });
  read_ = 0;
  return status.MPI_TAG;
}

const Place& place() {
  static const Place own = start();
  return own;
}

void finalize() { MPI_Finalize(); }

}  // namespace polybatch::cli::mpi
// NOLINTEND(bugprone-casting-through-void)
