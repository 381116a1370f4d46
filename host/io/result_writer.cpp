// An array's length and width are known only at the end. Rows are written at the greatest width so far;
// commit() then spreads out the narrower ones in place, from the back, and fills in the header.
#include "host/io/result_writer.hpp"

#include <unistd.h>

#include <cstring>
#include <utility>

#include "host/io/npy.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

constexpr std::size_t kPiece = 1 << 18;

std::size_t rows_per_piece(std::size_t row_bytes) { return std::max<std::size_t>(1, kPiece / row_bytes); }

void append_padded(const char* rows, std::size_t count, std::size_t bytes, std::size_t wide,
                   std::string& padded) {
  const std::size_t start = padded.size();
  padded.resize(start + count * wide);
  for (std::size_t i = 0; i < count; ++i) std::memcpy(&padded[start + i * wide], rows + i * bytes, bytes);
}

}  // namespace

std::string header_line(const OutputOptions& options, const Columns& columns) {
  if (options.format != Format::csv) return {};
  std::string line = std::string(columns.file ? "file," : "") + (columns.line ? "line," : "");
  for (const std::string& name : columns.names) line += name + ",";
  if (columns.error) line += "error,";
  line.back() = '\n';
  return line;
}

ResultWriter::ResultWriter(const OutputOptions& options, const Columns& columns)
    : options_(options), columns_(columns), output_(options.path) {
  if (options.format != Format::npy) return;
  if (isatty(output_.file().descriptor()) != 0) throw InputError(".npy is binary; name a file with -o");
  if (!output_.is_draft()) spool_ = File::scratch();
  array().write(std::string(kNpyHeaderSize, '\0'));
}

void ResultWriter::write(const Block& block) {
  if (options_.format == Format::npy) return write_array(block);
  if (!std::exchange(started_, true)) output_.write(header_line(options_, columns_));
  output_.write(block.bytes.view());
}

void ResultWriter::commit() {
  write({});
  if (options_.format == Format::npy) finish_array();
  output_.commit();
}

std::size_t ResultWriter::element_size() const {
  if (columns_.kind == ValueKind::integer) return sizeof(Word);
  return columns_.kind == ValueKind::verdict ? 1 : npy_element_size(options_.field, options_.packed);
}

void ResultWriter::write_array(const Block& block) {
  const auto flush = [&] { array().write(padded_), padded_.clear(); };
  const char* rows = block.bytes.data();
  for (const Block::Run& run : block.runs) {
    if (runs_.empty() || run.width > runs_.back().width) runs_.push_back({0, run.width});
    runs_.back().count += run.count;
    const std::size_t bytes = run.width * element_size(), wide = runs_.back().width * element_size();
    if (bytes == wide && block.runs.size() == 1) return array().write(block.bytes.view());
    for (std::size_t left = run.count, count = 0; left > 0; left -= count, rows += count * bytes) {
      count = std::min(left, rows_per_piece(wide));
      append_padded(rows, count, bytes, wide, padded_);
      if (padded_.size() >= kPiece) flush();
    }
  }
  flush();
}

void ResultWriter::widen_array() {
  const std::size_t wide = runs_.back().width * element_size();
  std::uint64_t from = kNpyHeaderSize, to = kNpyHeaderSize;
  for (const Block::Run& run : runs_) from += run.count * run.width * element_size(), to += run.count * wide;
  std::string rows;
  for (auto run = runs_.rbegin(); run != runs_.rend(); ++run) {
    const std::size_t bytes = run->width * element_size();
    for (std::uint64_t left = run->count, count = 0; left > 0; left -= count) {
      count = std::min(left, rows_per_piece(wide));
      rows.resize(count * bytes);
      array().read_at(from -= rows.size(), rows.data(), rows.size());
      padded_.clear();
      append_padded(rows.data(), count, bytes, wide, padded_);
      array().write_at(to -= padded_.size(), padded_);
    }
  }
}

void ResultWriter::finish_array() {
  if (runs_.size() > 1) widen_array();
  std::vector<std::uint64_t> shape{0};
  for (const Block::Run& run : runs_) shape[0] += run.count;
  shape[0] /= columns_.names.size();
  if (columns_.names.size() > 1) shape.push_back(columns_.names.size());
  if (columns_.kind == ValueKind::polynomial) shape.push_back(runs_.empty() ? 1 : runs_.back().width);
  array().write_at(0, npy_header(element_size(), shape));
  if (output_.is_draft()) return;
  for (std::uint64_t done = 0, size = *spool_.size(); done < size; done += padded_.size()) {
    padded_.resize(std::min(kPiece, size - done));
    spool_.read_at(done, padded_.data(), padded_.size());
    output_.write(padded_);
  }
}

}  // namespace polybatch
