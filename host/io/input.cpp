#include "host/io/input.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

#include "host/io/titles.hpp"
#include "host/notation/characters.hpp"
#include "host/notation/expression.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

bool reads_as_record(const std::string& name) {
  if (name.find_first_of("^;[") != name.npos || name.starts_with("0x") || name.starts_with("0b")) return true;
  if (!name.empty() && name.find_first_not_of("0123456789, ") == name.npos) return true;
  try {
    ExpressionSteps check;
    read_expression(plain_text(name.substr(0, name.find(','))), check);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// Runs a step whose InputError does not yet name the file.
template <class Step>
void naming(const Source& source, Step step) {
  try {
    step();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source.name, error.what()));
  }
}

}  // namespace

void require_readable(const std::string& path) {
  struct stat status{};
  if (path == "-") return;
  if (stat(path.c_str(), &status) != 0 && (errno == ENOENT || errno == ENAMETOOLONG || errno == ENOTDIR))
    throw InputError(
        fmt::format("{}: no such file{}", path,
                    reads_as_record(path) ? "; to give a polynomial itself, use -e " + excerpt(path) : ""));
  if (S_ISDIR(status.st_mode)) throw InputError(path + " is a directory; name the files in it");
  if (access(path.c_str(), R_OK) != 0) fail_on_file("read", path);
}

Input::Input(const InputOptions& options)
    : options_(options), notes_(options), paths_(options.files.begin(), options.files.end()) {
  validate(options);
  if (paths_.empty() && options.records.empty()) paths_.emplace_back("-");
  for (const std::string_view name : paths_) {
    const std::string path(name);
    require_readable(path);
    struct stat status{};
    const bool sized = (path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) == 0;
    if (!sized || !S_ISREG(status.st_mode)) total_bytes_.reset();
    if (total_bytes_) *total_bytes_ += static_cast<std::uint64_t>(status.st_size);
  }
}

double Input::fraction() const {
  if (total_bytes_.value_or(0) == 0) return -1;
  return static_cast<double>(earlier_bytes_ + (stream_ ? stream_->position() : 0)) /
         static_cast<double>(*total_bytes_);
}

std::vector<std::string> Input::layouts() const {
  std::vector<std::string> lines;
  lines.reserve(sources_.size());
  for (const Source& source : sources_)
    lines.push_back(fmt::format("{}: {}{}", source.name,
                                source.array ? "a .npy array" : describe(source.layout),
                                options_.split ? ", split into items" : ""));
  return lines;
}

bool Input::next(Chunk& chunk, const ChunkLimits& limits) {
  if (!std::exchange(inline_taken_, true) && !options_.records.empty()) return take_inline(chunk), true;
  while (!stream_ || !(lines_ ? lines_->read(chunk, limits) : read_array(chunk, limits))) {
    if (opened_ == paths_.size() || cancelled_) return false;
    open(paths_[opened_++]);
  }
  chunk.source = &sources_.back();
  return true;
}

void Input::take_inline(Chunk& chunk) {
  Source& source = sources_.emplace_back(Source{.name = "-e", .notes = &notes_});
  chunk = Chunk{.source = &source};
  for (const std::string& record : options_.records) chunk.bytes.put(record + "\n");
  std::replace(chunk.bytes.data(), chunk.bytes.data() + chunk.bytes.size(), '\r', ' ');
  chunk.lines = static_cast<std::size_t>(std::ranges::count(chunk.bytes.view(), '\n'));
  chunk.pad();
  read_head(chunk.bytes.view().substr(0, chunk.bytes.view().find('\n')), options_, source);
}

void Input::open(std::string_view path) {
  Source& source = sources_.emplace_back(Source{.name = path == "-" ? "<stdin>" : path, .notes = &notes_});
  if (stream_) earlier_bytes_ += stream_->position();
  lines_.reset(), array_.reset();
  stream_.emplace(path == "-" ? File(STDIN_FILENO, "standard input") : File(std::string(path), O_RDONLY),
                  cancelled_);
  if (stream_->peek(8).starts_with(kNpyMagic) && (options_.split || !options_.width_column.empty()))
    throw InputError(std::string(source.name) +
                     ": --split and --width-column are for text, not for a .npy array");
  if (stream_->peek(8).starts_with(kNpyMagic))
    return naming(source, [&] { array_.emplace(*stream_, options_, source); });
  if (path.ends_with(".npy"))
    throw InputError(std::string(path) + ": this is not a .npy file; write it with numpy.save");
  naming(source, [&] { lines_.emplace(*stream_); });
  read_head(*lines_, options_, source);
}

bool Input::read_array(Chunk& chunk, const ChunkLimits& limits) {
  bool any = false;
  naming(sources_.back(), [&] { any = array_->read(chunk, limits); });
  return any;
}

}  // namespace polybatch
