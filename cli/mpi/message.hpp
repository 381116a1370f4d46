// Messages between ranks, as words. Any thread may send and receive, and none spins while it waits.
#pragma once
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/mpi/calls.hpp"
#include "host/core/field.hpp"

namespace polybatch::cli::mpi {

class Message {
 public:
  Message& put(Word word);
  Message& put(std::span<const Word> words);
  Message& put(std::string_view text);

  // In the order of the puts.
  Word word() { return words_.at(read_++); }
  std::span<const Word> words();
  std::string text();

  void send(int rank, int tag) const;
  /// Replaces this message and returns its tag. A negative `tag` stands for any.
  int receive(int rank, int tag);
  /// The messages of all these ranks, by rank. Each makes this call, before it has threads.
  std::vector<Message> exchange(MPI_Comm ranks) const;

 private:
  std::vector<Word> words_;
  std::size_t read_ = 0;
};

}  // namespace polybatch::cli::mpi
