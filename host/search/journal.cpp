#include "host/search/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include "host/io/publish.hpp"
#include "host/io/result_writer.hpp"
#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

constexpr std::uint64_t kTailBytes = 1 << 14, kLargestCheckpoint = 1 << 28;
constexpr std::size_t kArrayWords = 1 << 14;  // converted at once

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::string resolved(const std::string& path) {
  std::string real = resolved_path(follow_links(path));
  if (real.empty()) fail_on_file("write", path);
  return real;
}

void require_regular(const std::string& path, const char* role) {
  struct stat status{};
  if (path.empty() || path == "-" || (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)))
    throw InputError(fmt::format("--checkpoint needs {}", role));
}

Fingerprint fingerprint(File& file, std::uint64_t bytes) {
  std::string tail(std::min(bytes, kTailBytes), '\0');
  file.read_at(bytes - tail.size(), tail.data(), tail.size());
  return {bytes, checksum(tail)};
}

bool begins_with(const std::string& path, const Fingerprint& expected, bool exactly) {
  if (!exists(path)) return false;
  File file(path, O_RDONLY);
  const std::uint64_t size = file.size().value_or(0);
  return (exactly ? size == expected.bytes : size >= expected.bytes) &&
         fingerprint(file, expected.bytes) == expected;
}

std::string describe(const Options& options, const OutputOptions& output) {
  constexpr const char* kFormats[] = {"text", "csv", "jsonl", "npy"};
  if (options.count) return identity(options);
  if (output.format == Format::npy)
    return identity(options) + (output.packed ? " format=npy packed" : " format=npy");
  return fmt::format("{} format={} to={}{}", identity(options), kFormats[static_cast<int>(output.format)],
                     name_of(output.notation),
                     output.notation == Notation::reflected ? fmt::format(" width={}", output.width) : "");
}

}  // namespace

Journal::Journal(std::string path, const Options& options, const OutputOptions& output,
                 const Columns& columns, double interval_seconds)
    : path_(std::move(path)),
      options_(options),
      output_(output),
      columns_(columns),
      interval_(interval_seconds) {
  require_regular(path_, "the name of a regular file");
  if (!options.count)
    require_regular(output.path, "-o with a regular file, or --count: a stream cannot be resumed");
  if (!output.path.empty()) target_ = resolved(output.path);
  if (resolved(path_) == target_ || resolved(path_) == target_ + ".partial")
    throw InputError("the checkpoint and the output need different files");
  if (exists(target_) && access(target_.c_str(), W_OK) != 0) fail_on_file("write", output.path);

  checkpoint_.search = describe(options, output);
  const bool reorders = checkpoint_.generator_order = options.unordered && !options.field.binary();
  const bool resuming = load();
  if (!options.count) open_draft(resuming);
  start_ = checkpoint_.position;
  start_.ascending = reorders && !checkpoint_.generator_order;
  if (!published_) save(checkpoint_);
}

bool Journal::load() {
  if (!exists(path_)) return false;
  File file(path_, O_RDONLY);
  std::string bytes(std::min(file.size().value_or(0), kLargestCheckpoint), '\0');
  file.read_at(0, bytes.data(), bytes.size());
  try {
    Checkpoint stored = decode(bytes);
    if (stored.search != checkpoint_.search)
      throw InputError(fmt::format("belongs to another search ({:.300})", stored.search));
    checkpoint_ = std::move(stored);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the checkpoint {} {}: name another file, or delete it to start again",
                                 path_, error.what()));
  }
  return true;
}

void Journal::open_draft(bool resuming) {
  const std::string name = target_ + ".partial";
  // Version 0.1.0 kept the draft beside a dangling link, and not where that leads.
  if (const std::string stray = output_.path + ".partial";
      resuming && !exists(name) && begins_with(stray, checkpoint_.output, false))
    std::rename(stray.c_str(), name.c_str());
  if (resuming && !begins_with(name, checkpoint_.output, false)) {
    const bool finished = checkpoint_.position.counts.size() == options_.degrees.size();
    published_ = finished && begins_with(target_, checkpoint_.output, true);
    if (published_) {
      unlink(name.c_str());
      return;
    }
    if (!finished && checkpoint_.position != Position{})
      throw InputError(
          fmt::format("the checkpoint {} continues {}, which is missing or has changed: restore it, "
                      "or delete the checkpoint to start again",
                      path_, name));
    checkpoint_.position = {};
    resuming = false;
  }
  draft_ = File(name, O_RDWR | O_CREAT);
  // Some network file systems have no locks, which is no reason to stop.
  if (flock(draft_.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw RunError(fmt::format("another search is writing {}", name));
  draft_.truncate(resuming ? checkpoint_.output.bytes : 0);
  if (!resuming) draft_.write(header_line(output_, columns_));
  checkpoint_.output = fingerprint(draft_, *draft_.size());
}

void Journal::write(const PolyList& polys, const Block& block) {
  if (wants_blocks()) return draft_.write(block.bytes.view());
  std::string words;
  for (std::size_t i = 0; i < polys.size(); ++i)
    words.append(reinterpret_cast<const char*>(polys[i].data()), polys[i].size_bytes());
  draft_.write(words);
}

void Journal::save(const Checkpoint& checkpoint) {
  if (!options_.count) draft_.sync();
  Output file(path_);
  file.write(encode(checkpoint));
  file.commit();
}

void Journal::reached(const Position& position) {
  if (since_save_.seconds() < interval_ && position.counts.size() < options_.degrees.size()) return;
  since_save_ = {};
  // Waiting for the last save keeps the search from running far ahead of a slow disk.
  if (saving_.valid()) saving_.get();
  checkpoint_.position = position;
  if (!options_.count) checkpoint_.output = fingerprint(draft_, *draft_.size());
  saving_ = std::async(std::launch::async | std::launch::deferred, [this] { save(checkpoint_); });
}

void Journal::write_array() {
  ResultWriter writer(output_, columns_);
  PolyList polys;
  Block block;
  std::uint64_t offset = 0;
  for (std::size_t i = 0; i < options_.degrees.size(); ++i) {
    const std::size_t width = options_.field.words_for(options_.degrees[i] + 1);
    for (Word left = checkpoint_.position.counts[i]; left > 0; left -= polys.size()) {
      polys.clear();
      block.clear();
      Word* rows = polys.push_rows(std::min(left, kArrayWords / width + 1), width);
      draft_.read_at(offset, reinterpret_cast<char*>(rows), polys.words() * sizeof(Word));
      offset += polys.words() * sizeof(Word);
      Rows(output_, columns_, block).polys(polys);
      writer.write(block);
    }
  }
  writer.commit();
}

void Journal::finish() {
  if (saving_.valid()) saving_.get();
  if (options_.count || published_) return;
  if (wants_blocks()) return publish(draft_, draft_.name(), target_);
  write_array();
  File array(target_, O_RDONLY);
  checkpoint_.output = fingerprint(array, *array.size());
  save(checkpoint_);
  unlink(draft_.name().c_str());
}

}  // namespace polybatch::search
