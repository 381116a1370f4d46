#include "host/search/checkpoint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "polybatch/error.hpp"

namespace polybatch::search {
namespace {

constexpr std::string_view kMagic = "polybatch checkpoint ";
// Version 2 adds a line for --best. Version 3 has the lines of version 1, and stands for generator_order. A
// search writes the lowest version that it can.
constexpr Word kVersion = 3;

[[noreturn]] void damaged() { throw InputError("is damaged"); }

std::string_view take_until(std::string_view& text, char end) {
  const std::string_view head = text.substr(0, text.find(end));
  text.remove_prefix(std::min(head.size() + 1, text.size()));
  return head;
}

/// What follows the key on the next line.
std::string_view take_line(std::string_view& text, std::string_view key) {
  std::string_view line = take_until(text, '\n');
  if (take_until(line, ' ') != key) damaged();
  return line;
}

Word take_number(std::string_view& line, Word greatest = ~Word{0}) {
  const std::string_view digits = take_until(line, ' ');
  Word value = 0;
  if (std::from_chars(digits.begin(), digits.end(), value).ec != std::errc() || value > greatest) damaged();
  return value;
}

}  // namespace

Word checksum(std::string_view bytes) {
  Word hash = 0xcbf29ce484222325;
  for (const char c : bytes) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return hash;
}

std::string encode(const Checkpoint& checkpoint) {
  const Position& position = checkpoint.position;
  const int version = checkpoint.generator_order ? 3 : position.bars.empty() ? 1 : 2;
  std::string text = fmt::format("{}{}\nsearch {}\n", kMagic, version, checkpoint.search);
  if (!position.bars.empty())
    text += fmt::format("best {} {}\n", position.surveying ? 0 : 1, fmt::join(position.bars, " "));
  text += "counts";
  for (const Word count : position.counts) text += fmt::format(" {}", count);
  text += "\nposition";
  if (const std::optional<SpaceKey>& key = position.space)
    text += fmt::format(" {} {} {} {} {}", key->degree, key->weight, static_cast<int>(key->method),
                        position.found, position.next.get_str());
  text += fmt::format("\noutput {} {}\n", checkpoint.output.bytes, checkpoint.output.tail);
  return text + fmt::format("checksum {:016x}\n", checksum(text));
}

Checkpoint decode(std::string_view bytes) {
  if (!bytes.starts_with(kMagic)) throw InputError("is damaged, or is not a checkpoint");
  std::string_view text = bytes.substr(kMagic.size()), line = take_until(text, '\n');
  const Word version = take_number(line);
  if (version < 1 || version > kVersion)
    throw InputError(
        fmt::format("has version {}, and this polybatch reads only versions 1 to {}", version, kVersion));

  Checkpoint checkpoint{.search = std::string(take_line(text, "search")), .generator_order = version == 3};
  Position& position = checkpoint.position;
  if (version == 2) {
    line = take_line(text, "best");
    position.surveying = take_number(line, 1) == 0;
    while (!line.empty()) position.bars.push_back(take_number(line));
  }
  for (line = take_line(text, "counts"); !line.empty();) position.counts.push_back(take_number(line));
  if (line = take_line(text, "position"); !line.empty()) {
    position.space = {static_cast<std::int64_t>(take_number(line, kMaxDegree)),
                      static_cast<std::int64_t>(take_number(line, kMaxDegree + 2)),
                      static_cast<Method>(take_number(line, static_cast<Word>(Method::generate)))};
    position.found = take_number(line);
    if (position.next.set_str(std::string(line), 10) != 0 || position.next < 0) damaged();
  }
  line = take_line(text, "output");
  checkpoint.output = {take_number(line), take_number(line)};
  // This compares the checksum too.
  if (encode(checkpoint) != bytes) damaged();
  return checkpoint;
}

}  // namespace polybatch::search
