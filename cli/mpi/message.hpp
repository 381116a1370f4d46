// Messages between ranks, as words. Any thread may send and receive, and none spins while it waits.
#pragma once
#include <span>
#include <string>
#include <string_view>
#include <vector>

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

 private:
  std::vector<Word> words_;
  std::size_t read_ = 0;
};

/// This process among the others.
struct Place {
  int rank = 0, ranks = 1;
  int node_rank = 0, node_ranks = 1;  // among those on the same machine
};

/// Starts MPI at the first call, which every rank makes before it has threads.
const Place& place();
void finalize();

}  // namespace polybatch::cli::mpi
