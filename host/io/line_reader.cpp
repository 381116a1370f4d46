// This runs on one thread at a time, so it touches each byte as little as it can: the read itself, one
// memchr for CR and one for what may join lines, and one vector pass that counts the lines.
#include "host/io/line_reader.hpp"

#include <utility>

#include "host/notation/characters.hpp"
#include "host/notation/digits.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kStep = 1 << 16;

std::size_t count_of(char end, std::string_view text) {
  using digits::Bytes, digits::load;
  std::size_t count = 0, i = 0;
  while (i + 64 <= text.size()) {
    Bytes sums{};  // 63 rounds add at most 252 to a byte
    for (int round = 0; round < 63 && i + 64 <= text.size(); ++round, i += 64) {
      const auto found = [&](std::size_t k) {
        return (Bytes)(load<Bytes>(&text[i + k]) == static_cast<unsigned char>(end));
      };
      sums -= (found(0) + found(16)) + (found(32) + found(48));
    }
    for (int k = 0; k < 16; ++k) count += sums[k];
  }
  return count + static_cast<std::size_t>(std::count(text.begin() + i, text.end(), end));
}

std::size_t count_lines(std::string_view text) { return count_of('\n', text); }

void refuse_other_formats(std::string_view head) {
  const std::pair<std::string_view, const char*> formats[] = {
      {"\x1f\x8b", "compressed with gzip; pipe it through zcat"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat"},
      {"\xfd\x37zXZ", "compressed with xz; pipe it through xzcat"},
      {"PK\3\4", "a zip archive, a workbook or a .npz file; save it as CSV, text or .npy"},
      {"\xff\xfe\0\0"sv, "in UTF-32; save it as UTF-8"},
      {"\0\0"sv, "binary or in UTF-32; give text in UTF-8, or a .npy file"}};
  for (const auto& [magic, cause] : formats)
    if (head.starts_with(magic)) throw InputError(std::string("the file is ") + cause);
}

}  // namespace

LineReader::LineReader(ByteStream& stream) : stream_(stream) {
  const std::string_view head = stream.peek(8);
  refuse_other_formats(head);
  const bool little = head.starts_with("\xff\xfe"), big = head.starts_with("\xfe\xff");
  if (little || (head.size() >= 2 && head[1] == 0)) encoding_ = Encoding::utf16_little;
  if (big || (head.size() >= 2 && head[0] == 0)) encoding_ = Encoding::utf16_big;
  char mark[3];
  stream.read_fully(mark, little || big ? 2 : head.starts_with("\xef\xbb\xbf") ? 3 : 0);
}

// Appends about `bytes` more, or returns false at the end. The last line gets its newline.
bool LineReader::fill(Buffer& text, std::size_t bytes) {
  const std::size_t from = text.size();
  if (encoding_ == Encoding::bytes) {
    text.resize(from + stream_.read(text.room(bytes), bytes));
  } else {
    while (text.size() == from && decode_utf16(text, bytes)) continue;
  }
  if (text.size() == from) {
    if (!line_open_) return false;
    return text.put("\n"), line_open_ = after_cr_ = false, true;
  }
  unify_line_ends(text, from);
  joiner_.join(text, from);
  if (text.size() > from) line_open_ = text.view().back() != '\n';
  return true;
}

bool LineReader::decode_utf16(Buffer& text, std::size_t bytes) {
  const std::size_t kept = undecoded_.size();
  undecoded_.resize(kept + bytes);
  undecoded_.resize(kept + stream_.read(&undecoded_[kept], bytes));
  if (undecoded_.size() == kept) {
    if (kept > 0) text.put("\ufffd");  // half a character: the file was cut short
    undecoded_.clear();
    return false;
  }
  const auto unit = [&](std::size_t at) -> char32_t {
    const auto value = digits::load<std::uint16_t>(&undecoded_[at]);
    return encoding_ == Encoding::utf16_big ? __builtin_bswap16(value) : value;
  };
  std::string decoded;
  std::size_t at = 0;
  for (; at + 2 <= undecoded_.size(); at += 2) {
    char32_t c = unit(at);
    const bool high = (c & 0xfc00) == 0xd800;
    if (high && at + 4 > undecoded_.size()) break;
    if (high && (unit(at + 2) & 0xfc00) == 0xdc00) {
      c = 0x10000 + ((c & 0x3ff) << 10 | (unit(at += 2) & 0x3ff));
    } else if ((c & 0xf800) == 0xd800) {
      c = 0xfffd;
    }
    append_utf8(c, decoded);
  }
  undecoded_.erase(0, at);
  text.put(decoded);
  return true;
}

// In place: the CR of CRLF becomes a space. A CR at the very end ends its line at once, for a prompt answer.
void LineReader::unify_line_ends(Buffer& text, std::size_t from) {
  char* bytes = text.data();
  if (after_cr_ && bytes[from] == '\n') {
    std::memmove(bytes + from, bytes + from + 1, text.size() - from - 1);
    text.resize(text.size() - 1);
  }
  const std::string_view all = text.view();
  after_cr_ = all.size() > from && all.back() == '\r';
  for (std::size_t at = all.find('\r', from); at != all.npos; at = all.find('\r', at + 1))
    bytes[at] = at + 1 < all.size() && all[at + 1] == '\n' ? ' ' : '\n';
}

std::optional<std::string_view> LineReader::peek(std::size_t offset) {
  for (std::size_t searched = offset;;) {
    const std::size_t end = held().find('\n', searched);
    if (end != std::string_view::npos) return held().substr(offset, end - offset);
    searched = held().size();
    if (start_ > 0) {
      std::memmove(held_.data(), held_.data() + start_, searched);
      held_.resize(searched);
      start_ = 0;
    }
    if (searched > kMaxLine || !fill(held_, kStep)) return std::nullopt;
  }
}

void LineReader::join_rows(const LineJoiner& joiner) {
  joiner_ = joiner;
  if (held().empty()) return;
  joiner_.join(held_, start_);
  line_open_ = held().back() != '\n';
}

void LineReader::drop_rest_of_line() {
  std::size_t end = 0;
  while ((end = held().find('\n')) == std::string_view::npos) {
    line_ += std::ranges::count(held(), '\r');
    held_.resize(start_ = 0);
    if (!fill(held_, kStep)) return;
  }
  line_ += std::ranges::count(held().substr(0, end), '\r');
  start_ += end + 1;
}

bool LineReader::read(Chunk& chunk, const ChunkLimits& limits) {
  if (std::exchange(in_overlong_line_, false)) drop_rest_of_line();
  Buffer& text = chunk.bytes;
  text.clear();
  if (start_ == 0 && held_.size() > 16 * kStep) std::swap(text, held_);
  text.put(held());
  held_.resize(start_ = 0);

  std::size_t first_end = text.view().find('\n');
  chunk.lines = count_lines(text.view());
  while (chunk.lines == 0 ? text.size() <= kMaxLine + 1
                          : text.size() < limits.bytes && chunk.lines < limits.lines && stream_.ready()) {
    const std::size_t from = text.size();
    // Steps keep the bytes in the cache until they are counted, and bound what must be handed back.
    if (!fill(text, from < limits.bytes ? std::min(kStep, limits.bytes - from) : kStep)) break;
    if (chunk.lines == 0) first_end = text.view().find('\n', from);
    chunk.lines += count_lines(text.view().substr(from));
  }
  if (text.size() == 0) return false;

  std::size_t size = 0;
  if (chunk.lines > limits.lines || first_end > kMaxLine) {
    chunk.lines = first_end > kMaxLine ? 1 : limits.lines;
    for (std::size_t i = 0; i < chunk.lines; ++i) size = text.view().find('\n', size) + 1;
  } else {
    size = text.view().rfind('\n') + 1;
  }
  in_overlong_line_ = size == 0;
  if (size == 0) chunk.lines = 1;
  // The space of a CRLF does not count.
  chunk.overlong = size == 0 || (first_end > kMaxLine && text.view().substr(kMaxLine, 2) != " \n");
  if (size > 0) held_.put(text.view().substr(size));
  const std::size_t joined =
      joiner_.has_joined() ? count_of('\r', text.view().substr(0, size > 0 ? size : text.size())) : 0;
  chunk.unclosed = chunk.overlong && joined > 0 ? joiner_.open() : nullptr;
  text.resize(chunk.overlong ? 1 : size);
  chunk.pad();
  chunk.at = 0;
  chunk.line = line_;
  line_ += chunk.lines + joined;
  return true;
}

}  // namespace polybatch
