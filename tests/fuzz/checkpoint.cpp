// A checkpoint is either refused or exactly what its contents encode to. The fuzzer could never guess a
// checksum, so each input is also tried with the right one added.
#include "host/search/checkpoint.hpp"

#include <fmt/format.h>

#include "tests/fuzz/fuzz.hpp"

using namespace polybatch;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string given(fuzz::Choices(data, size).rest()), body = given.substr(0, given.rfind("checksum"));
  for (const std::string& bytes : {given, body + fmt::format("checksum {:016x}\n", search::checksum(body))}) {
    search::Checkpoint checkpoint;
    try {
      checkpoint = search::decode(bytes);
    } catch (const InputError&) {
      continue;
    }
    fuzz::require(search::encode(checkpoint) == bytes, "it encodes to the same bytes");
    fuzz::require(checkpoint.position.next >= 0, "the position is not negative");
  }
  return 0;
}
