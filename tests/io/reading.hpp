// Reads a text as a file, and describes what came of it.
#pragma once
#include <gtest/gtest.h>
#include <sys/mman.h>

#include "host/io/collect.hpp"
#include "host/io/file.hpp"
#include "polybatch/error.hpp"

namespace polybatch::reading {

struct Case {
  std::string text, expected;
  Notation notation = Notation::automatic;
  std::vector<std::string> columns;
  Word p = 2;
};

/// Sets the options that a Case leaves out.
using Adjust = std::function<void(InputOptions&)>;

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : file_(memfd_create("test", 0), "test") { file_.write(bytes); }
  std::string path() const { return "/proc/self/fd/" + std::to_string(file_.descriptor()); }

 private:
  File file_;
};

/// "2:7,3" for a record on line 2 with the values 7 and 3, and a "-" after it for a negative exponent; or "!"
/// and the message.
inline std::string read(const Case& given, std::vector<std::string>* notes = nullptr,
                        const Adjust& adjust = {}) {
  const MemoryFile file(given.text);
  InputOptions options{.field = Field(given.p),
                       .notation = given.notation,
                       .files = {file.path()},
                       .columns = given.columns,
                       .max_operands = SIZE_MAX};
  if (adjust) adjust(options);
  if (notes != nullptr)
    options.on_note = [&](const std::string& note) { notes->push_back(note.substr(file.path().size())); };
  std::string all;
  try {
    for_each_record(options, [&](const Location& location, const Records& records, std::size_t i) {
      all += (all.empty() ? "" : " ") + std::to_string(location.line);
      for (std::size_t k = 0; k < records.count(i); ++k)
        all += (k == 0 ? ":" : ",") + format_poly(options.field, records.at(i, k), Notation::integer);
      if (records.negative(i)) all += '-';
    });
  } catch (const InputError& error) {
    const std::string message = error.what();
    return "!" + message.substr(message.starts_with(file.path()) ? file.path().size() + 1 : 0);
  }
  return all;
}

/// With no note but those on titles.
inline void expect_read(const std::vector<Case>& cases, const Adjust& adjust = {}) {
  for (const Case& given : cases) {
    std::vector<std::string> notes;
    EXPECT_EQ(read(given, &notes, adjust), given.expected) << given.text;
    for (const std::string& note : notes) EXPECT_NE(note.find("as a title"), note.npos) << given.text << note;
  }
}

/// Apart from those on titles there is one note, which is on this line and has these words.
inline void expect_noted(const Case& given, int line, const char* words, const Adjust& adjust = {}) {
  std::vector<std::string> notes;
  EXPECT_EQ(read(given, &notes, adjust), given.expected) << given.text;
  std::erase_if(notes, [](const std::string& note) { return note.find("as a title") != note.npos; });
  EXPECT_TRUE(notes.size() == 1 && notes[0].starts_with(":" + std::to_string(line) + ":") &&
              notes[0].find(words) != notes[0].npos)
      << given.text << ::testing::PrintToString(notes);
}

/// `expected` is the line number, a space, and words from the message.
inline void expect_refused(const std::vector<Case>& cases, const Adjust& adjust = {}) {
  for (const Case& given : cases) {
    const std::string result = read(given, nullptr, adjust);
    const std::size_t space = given.expected.find(' ');
    EXPECT_TRUE(result.starts_with("!" + given.expected.substr(0, space)) &&
                result.find(given.expected.substr(space + 1)) != result.npos)
        << given.text << " gave " << result;
  }
}

}  // namespace polybatch::reading
