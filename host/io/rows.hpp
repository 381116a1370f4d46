// Results as rows of text, CSV, JSON lines or .npy elements. Threads format blocks of rows side by side,
// and a ResultWriter puts the blocks out in order.
#pragma once
#include <vector>

#include "host/io/location.hpp"
#include "host/notation/printer.hpp"

namespace polybatch {

enum class Format { text, csv, jsonl, npy };

struct OutputOptions {
  Field field;
  Notation notation = Notation::poly;
  Format format = Format::text;
  bool packed = false;
  std::string path;  // empty: standard output
  int width = 0;     // as for a Printer
};

/// What the rows hold.
struct Columns {
  std::vector<std::string> names;
  bool line = false, file = false;         // whether CSV and JSON rows start with these
  bool error = false;                      // whether CSV has a last column for the cause of a bad record
  ValueKind kind = ValueKind::polynomial;  // of every cell of a .npy row
};

/// Whether a .npy array can hold rows of these results.
bool fits_array(std::span<const Parameter> results);

/// The name of result k. Past the names given, the last is numbered: d, u, v, v2, v3.
std::string column_name(const std::vector<std::string>& names, std::size_t k);

struct Block {
  /// In .npy format, `bytes` holds runs of polynomials that each have one width, in elements.
  struct Run {
    std::uint64_t count;
    std::size_t width;
  };

  Buffer bytes;
  std::vector<Run> runs;

  void clear() { bytes.clear(), runs.clear(); }
};

/// Appends rows to a block. A method throws InputError for a result that the notation or the format cannot
/// express.
class Rows {
 public:
  Rows(const OutputOptions& options, const Columns& columns, Block& block);

  /// The fast way: polys[first], ... as `rows` rows of `per_row`, for columns without a location.
  /// If it throws, it has added nothing.
  void polys(const PolyList& list, std::size_t first, std::size_t rows, std::size_t per_row = 1);
  /// One row for each polynomial.
  void polys(const PolyList& list) { polys(list, 0, list.size()); }
  void verdicts(std::span<const Verdict> list);

  // A row at a time: begin(), one call for each result, and end().
  void begin(const Location& location = {});
  void poly(PolyView f);
  void factorisation(const Factorisation& product);
  void verdict(Verdict value);
  /// Its words, lowest first. A string in JSON, as it can outgrow a double, and one uint64 in .npy.
  void integer(PolyView value);
  void roots(std::span<const Root> list);
  void bounds(std::span<const Bound> list);
  void witnesses(std::span<const Bound> list);
  /// Two fields each in text, all in one cell of CSV, and a list of objects in JSON.
  void components(std::span<const Component> list);
  /// A string in JSON.
  void text(std::string_view value);
  /// A number in JSON.
  void number(std::uint64_t value);
  /// null in JSON, and 0 in .npy.
  void none();
  /// In place of a value.
  void unknown();
  void end();
  /// Takes back a row that was begun and not ended.
  void abandon() { out_.resize(row_start_); }
  /// The whole row of a bad record.
  void error(const Location& location, std::string_view cause);

  std::size_t size() const { return out_.size(); }

 private:
  void open_cell(std::string_view name);
  void open_result();
  template <class Value>
  void printed(const Value& value);
  void quoted(std::string_view value);
  void echoed(std::string_view value);
  void decimal(std::uint64_t value);
  void npy_polys(const PolyList& list, std::size_t first, std::size_t count);
  char* npy_room(std::size_t count, std::size_t width, std::size_t element_size);
  std::size_t npy_width(PolyView f) const;
  void check_count(std::size_t results) const;

  const OutputOptions& options_;
  const Columns& columns_;
  Printer printer_;
  std::vector<Block::Run>& runs_;
  Buffer& out_;
  std::size_t row_start_ = 0, cells_ = 0, results_ = 0;
};

}  // namespace polybatch
