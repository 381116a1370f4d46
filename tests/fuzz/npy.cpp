// Whatever a .npy header claims, the reader stays inside the file and gives only reduced polynomials.
#include "host/io/collect.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace polybatch;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz::Choices choices(data, size);
  InputOptions options{.field = choices.field(), .max_operands = SIZE_MAX};
  options.packed = choices.below(2) == 1 && options.field.binary();
  if (choices.below(2) == 1) options.columns = {"2", "1"};
  options.files = {fuzz::file_holding(std::string(kNpyMagic).append(choices.rest()))};
  std::uint64_t last = 0;
  const auto visit = [&](const Location& location, const Records& records, std::size_t i) {
    fuzz::require(location.line == ++last, "no record is dropped");
    for (std::size_t k = 0; k < records.count(i); ++k)
      for (const Word c : records.at(i, k))
        fuzz::require(options.field.binary() || c < options.field.p(), "coefficients are reduced");
  };
  try {
    for_each_record(options, visit, [&](const Location& location, const std::string&) {
      fuzz::require(location.line == ++last, "a bad record keeps its place");
    });
  } catch (const InputError&) {
    fuzz::require(last == 0, "a regular file is refused before its first record");
  }
  return 0;
}
