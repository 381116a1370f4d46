// What the parts of the extension polybatch._core share. python/polybatch/_core.pyi describes it from
// outside.
#pragma once
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>
#include <utility>

#include "polybatch/polybatch.hpp"

namespace polybatch::python {

namespace nb = nanobind;
using Word = std::uint64_t;

/// A context, and what its calls have reported. It holds nothing of Python's, so any thread may end it.
class Session : public std::enable_shared_from_this<Session> {
 public:
  Session(Word prime, Settings settings);

  Context& context() { return context_; }
  /// Ends the present call and every later one.
  void cancel() { cancelled_ = true; }
  bool cancelled() const;
  /// Each returns what has been reported since it was last called.
  std::optional<Progress> take_progress();
  std::vector<std::string> take_notes();

 private:
  Settings reporting(Settings settings);

  std::mutex mutex_;
  std::optional<Progress> progress_;
  std::vector<std::string> notes_;
  std::atomic<bool> cancelled_ = false;
  Context context_;
};

/// An operand or a result: a matrix of words, and whatever keeps it alive.
struct Rows {
  ConstPolys polys;
  std::shared_ptr<const void> memory;
  std::vector<std::uint8_t> negative = {};
  std::vector<Word> lengths = {};

  Operand operand() const { return {polys.words, polys.width, negative, lengths}; }
};

/// Collects rows of any sizes, to be padded to one width.
class RowsBuilder {
 public:
  void push(std::span<const Word> row);
  /// Whether the padding would take far more memory than the rows.
  bool wasteful() const;
  std::size_t size() const { return ends_.size(); }
  std::size_t words_of(std::size_t row) const { return ends_[row] - (row == 0 ? 0 : ends_[row - 1]); }
  Rows finish() &&;

 private:
  std::vector<Word> words_;
  std::vector<std::size_t> ends_;
  std::size_t width_ = 1;
};

/// From the words of its magnitude, lowest first.
nb::object python_integer(std::span<const Word> words);
const char* kind_name(ValueKind kind);
/// A tuple (kind, values, answers) for each.
nb::list python_columns(std::vector<Column> columns);

void bind_gpu(nb::module_& module);
void bind_rows(nb::module_& module);
void bind_session(nb::module_& module);

}  // namespace polybatch::python
