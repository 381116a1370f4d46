// The stored form of a search's progress: a few lines of text with a version and a checksum.
#pragma once
#include <string_view>

#include "host/search/search.hpp"

namespace polybatch::search {

/// Recognises a file by its length and its last bytes.
struct Fingerprint {
  std::uint64_t bytes = 0;
  Word tail = 0;  // their checksum
  friend bool operator==(const Fingerprint&, const Fingerprint&) = default;
};

struct Checkpoint {
  std::string search;  // one line that names the search and the form of its output
  Position position;
  Fingerprint output;  // of the results before that position
  // Set for every new --unordered search over Z_p. Version 0.1.0 ran those in ascending order.
  bool generator_order = false;
  friend bool operator==(const Checkpoint&, const Checkpoint&) = default;
};

/// FNV-1a.
Word checksum(std::string_view bytes);

std::string encode(const Checkpoint& checkpoint);
/// Throws InputError, whose message completes "the file ...", for any bytes that encode() does not give.
Checkpoint decode(std::string_view bytes);

}  // namespace polybatch::search
