// What the fuzzers share. Each reads bytes as a user's file, and aborts if a property fails; an InputError
// is a proper answer.
#pragma once
#include <sys/mman.h>

#include <cstdio>
#include <cstdlib>

#include "host/io/file.hpp"
#include "host/notation/notation.hpp"
#include "polybatch/error.hpp"

namespace polybatch::fuzz {

inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", property);
  std::abort();
}

/// The first bytes choose the options, and the rest is the file.
class Choices {
 public:
  Choices(const std::uint8_t* data, std::size_t size) : rest_(reinterpret_cast<const char*>(data), size) {}

  /// Counts from 'a', so that seeds can be typed.
  unsigned below(unsigned bound) {
    if (rest_.empty()) return 0;
    const auto byte = static_cast<unsigned char>(rest_[0] - 'a');
    rest_.remove_prefix(1);
    return byte % bound;
  }
  Field field() {
    static const Field fields[] = {Field(), Field(), Field(), Field(7), Field(65521), Field(Word{0} - 59)};
    return fields[below(6)];
  }
  Notation notation() { return static_cast<Notation>(below(15)); }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

/// Whether the text may be valid and yet take seconds, as (x+1)^999999 does.
inline bool may_be_slow(std::string_view text) {
  const std::size_t close = text.find(')');
  std::size_t digits = 0;
  for (std::size_t i = close; i < text.size() && digits < 3; ++i)
    digits = text[i] >= '0' && text[i] <= '9' ? digits + 1 : 0;
  return digits == 3;
}

/// The path of a file in memory that holds these bytes until the next call.
inline std::string file_holding(std::string_view bytes) {
  static File file(memfd_create("fuzz", 0), "fuzz input");
  file.truncate(0);
  file.write(bytes);
  return "/proc/self/fd/" + std::to_string(file.descriptor());
}

}  // namespace polybatch::fuzz
