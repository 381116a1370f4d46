// The pieces in which input travels from the reader to the threads that parse it.
#pragma once
#include <cstring>
#include <optional>

#include "host/io/layout.hpp"
#include "host/io/notes.hpp"
#include "host/io/npy.hpp"
#include "host/notation/buffer.hpp"
#include "host/notation/digits.hpp"

namespace polybatch {

inline constexpr std::size_t kMaxLine = 64 << 20;

/// One input, as far as its head tells.
struct Source {
  std::string_view name;  // of InputOptions::files, or a constant
  Layout layout;
  std::optional<NpyLayout> array;
  Notes* notes = nullptr;
};

/// Whole rows, each ending in '\n' and all followed by digits::kPadding bytes; or whole records of an array.
struct Chunk {
  const Source* source = nullptr;
  Buffer bytes;
  std::size_t lines = 0;
  bool overlong = false;           // it stands for one line past kMaxLine
  const char* unclosed = nullptr;  // what has made that line so long, as LineJoiner::open() says

  // How far it has been parsed. Within a row, `at` is one byte further for each record that has been taken.
  std::size_t at = 0;
  std::uint64_t line = 1;

  bool parsed() const { return at == bytes.size(); }
  /// Sets the padding that scanners may read after the lines.
  void pad() { std::memset(bytes.room(digits::kPadding), '\n', digits::kPadding); }
};

/// A chunk ends at whichever comes first, but holds at least one line.
struct ChunkLimits {
  std::size_t bytes = 1 << 18, lines = SIZE_MAX;
};

}  // namespace polybatch
