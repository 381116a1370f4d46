// Runs a kernel operation on records of any sizes: groups them, packs each group into a matrix, and puts
// the results back in order. A batch that is one group and already a matrix is read and written in place.
#pragma once
#include "host/core/poly_list.hpp"
#include "host/engine/crossover.hpp"
#include "host/engine/dispatcher.hpp"
#include "host/engine/groups.hpp"
#include "host/engine/one_by_one.hpp"

namespace polybatch {

class Arithmetic {
 public:
  Arithmetic(Field field, Dispatcher& dispatcher, OneByOne& one_by_one);

  /// `out` gets kernels::results_of(op) polynomials a record.
  void run(kernels::Op op, const PolyList& in, PolyList& out);

 private:
  bool run_few(kernels::Op op, const PolyList& in, PolyList& out);
  bool run_single_words(kernels::Op op, const PolyList& in, PolyList& out);
  bool run_equal_lengths(const PolyList& in, PolyList& out);
  void classify(kernels::Op op, const PolyList& in);
  void classify_by_length(const PolyList& in);
  void run_group(kernels::Op op, const Groups::Group& group, const PolyList& in, PolyList& out);
  bool suits_kernels(const kernels::Batch& batch) const;
  void launch(kernels::Batch batch, const PolyList& in, PolyList& out);

  Field field_;
  Dispatcher& dispatcher_;
  OneByOne& one_by_one_;
  Crossover crossover_;
  Groups groups_;
  std::vector<std::int32_t> degrees_;  // of each record: the largest among its polynomials
  std::vector<std::size_t> places_;    // of each record's results in unordered_
  PolyList packed_, unordered_;
};

}  // namespace polybatch
