// What is to be read, and the pieces in which it travels from the reader to the threads that parse it.
#pragma once
#include <cstring>
#include <functional>
#include <optional>

#include "host/io/npy.hpp"
#include "host/notation/buffer.hpp"
#include "host/notation/digits.hpp"
#include "host/notation/notation.hpp"

namespace polybatch {

inline constexpr std::size_t kMaxLine = 64 << 20;
/// A short line can name many polynomials of huge degree, so a record has limits of its own.
inline constexpr std::size_t kMaxOperands = 1 << 20, kMaxRecordWords = 1 << 24;

struct InputOptions {
  Field field;
  Notation notation = Notation::automatic;
  int width = 0;
  bool packed = false;
  std::vector<std::string> records;  // given with -e; they come first
  std::vector<std::string> files;    // "-", or neither files nor records: standard input
  std::vector<std::string> columns;  // numbers from 1, or header names

  std::size_t min_operands = 1, max_operands = 1;
  int integer_operand = -1;
  std::string record_form = "f";  // for messages
  /// Told of skipped titles.
  std::function<void(const std::string&)> on_note;
};

/// How the lines of one file are laid out.
struct Layout {
  std::vector<std::size_t> columns;  // from 0; empty: every field
  char separator = 0;                // the only one, if a header has shown it
  std::size_t header_fields = 0;     // with `separator`
};

/// One input, as far as its head tells.
struct Source {
  std::string_view name;  // of InputOptions::files, or a constant
  Layout layout;
  std::optional<NpyLayout> array;
};

/// Whole lines, each ending in '\n' and all followed by digits::kPadding bytes; or whole records of an array.
struct Chunk {
  const Source* source = nullptr;
  Buffer bytes;
  std::size_t lines = 0;
  bool overlong = false;  // it stands for one line past kMaxLine

  // How far it has been parsed.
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
