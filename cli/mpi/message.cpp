#include "cli/mpi/message.hpp"

#include "host/pipeline/stopwatch.hpp"

// NOLINTBEGIN(bugprone-casting-through-void): Open MPI's constants are macros that do so
namespace polybatch::cli::mpi {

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
  MPI_Request request = MPI_REQUEST_NULL;
  poll([&] {
    int arrived = 0, count = 0;
    if (request == MPI_REQUEST_NULL) {
      MPI_Iprobe(rank, tag < 0 ? MPI_ANY_TAG : tag, MPI_COMM_WORLD, &arrived, &status);
      if (arrived == 0) return false;
      MPI_Get_count(&status, MPI_UINT64_T, &count);
      words_.resize(count);
      MPI_Irecv(words_.data(), count, MPI_UINT64_T, rank, status.MPI_TAG, MPI_COMM_WORLD, &request);
    }
    // A long message moves only while MPI is called, so this spins for a moment. It must not block: the
    // sender may die half way, and the heartbeat needs its turn.
    int received = 0;
    for (const Stopwatch watch; received == 0 && watch.seconds() < 1e-3;)
      MPI_Test(&request, &received, MPI_STATUS_IGNORE);
    return received != 0;
  });
  read_ = 0;
  return status.MPI_TAG;
}

std::vector<Message> Message::exchange(MPI_Comm ranks) const {
  int count = 0, longest = static_cast<int>(words_.size());
  MPI_Comm_size(ranks, &count);
  MPI_Allreduce(MPI_IN_PLACE, &longest, 1, MPI_INT, MPI_MAX, ranks);
  std::vector<Word> own = words_, all(static_cast<std::size_t>(count) * longest);
  own.resize(longest);
  MPI_Allgather(own.data(), longest, MPI_UINT64_T, all.data(), longest, MPI_UINT64_T, ranks);
  std::vector<Message> messages(count);
  for (auto next = all.begin(); Message& message : messages) {
    message.words_.assign(next, next + longest);
    next += longest;
  }
  return messages;
}

}  // namespace polybatch::cli::mpi
// NOLINTEND(bugprone-casting-through-void)
