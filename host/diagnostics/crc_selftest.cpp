#include "host/diagnostics/crc_selftest.hpp"

#include <fmt/format.h>

#include "host/crc/rejection_plan.hpp"
#include "host/crc/rejector.hpp"

namespace polybatch::diagnostics {
namespace {

/// What is wrong with the verdicts on these candidates, or nothing.
std::string fault_in_rejection(const kernels::Rejection& test, std::span<const Word> candidates,
                               std::span<const kernels::u8> passed) {
  const std::string name =
      fmt::format("rejection, width {}, distance {} at {} data bits", test.width, test.distance, test.length);
  int short_of_it = 0, rejected = 0;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const bool qualifies = crc::qualifies(test, candidates[i]);
    if (qualifies && passed[i] == 0)
      return fmt::format("{}: it rejected {:#x} in Koopman's notation, which qualifies", name, candidates[i]);
    short_of_it += qualifies ? 0 : 1;
    rejected += passed[i] == 0 ? 1 : 0;
  }
  // Which errors are tried depends on the device, so a few misses show nothing.
  if (short_of_it < 8 || 3 * rejected >= short_of_it) return {};
  return fmt::format("{}: it rejected only {} of {} that fall short", name, rejected, short_of_it);
}

}  // namespace

Checked check_rejection(const Target& target, Devices& devices, bool quick) {
  static const Subject subject{"rejection", Subject::Mode::ascending, &operation_named("distance"), {}};
  // Patterns and buckets on each size of word, and buckets past a GPU's shared memory. In each case some of
  // the candidates qualify, and the test catches about three quarters of the rest.
  static constexpr struct {
    int width, distance, length;
  } kCases[] = {{16, 6, 12}, {24, 6, 150}, {34, 6, 1200}, {40, 5, 15000}, {64, 25, 10}};

  Checked outcome{&target, &subject};
  crc::Rejector rejector(devices);
  Random random(0);
  for (const auto [width, distance, length] : kCases) {
    const kernels::Rejection test = *crc::plan_rejection(width, distance, length);
    std::vector<Word> candidates(quick ? 9 : 41);
    for (Word& candidate : candidates) candidate = (random.word() | Word{1} << 63) >> (64 - width);
    std::vector<kernels::u8> passed;
    rejector.run(test, candidates, passed);
    ++outcome.batches;
    outcome.records += candidates.size();
    if (std::string fault = fault_in_rejection(test, candidates, passed); !fault.empty())
      outcome.failures.push_back(std::move(fault));
  }
  return outcome;
}

}  // namespace polybatch::diagnostics
