// Hamming distances and the search for CRCs, on one thread, beside the plain enumeration of error patterns:
// bench_crc [SECONDS]. An enumeration that would take longer than that, by default 0.5, is cut short and its
// time scaled by the number of patterns. Such a row is marked ~.
#include <fmt/format.h>

#include "host/crc/distance.hpp"
#include "host/crc/multiples.hpp"
#include "host/diagnostics/timing.hpp"
#include "host/reference/multiples.hpp"
#include "polybatch/polybatch.hpp"

namespace polybatch::bench {
namespace {

/// Follows the fast methods, and times and checks the enumeration on each question that they answer.
class Enumeration {
 public:
  explicit Enumeration(double longest) : longest_(longest) {}

  crc::Distances distances() {
    return {[this](const crc::Crc& crc, int terms, Word below) { return least(crc, terms, below); }, {}};
  }

  double seconds = 0;
  bool scaled = false;

 private:
  crc::Multiple least(const crc::Crc& crc, int terms, Word below) {
    crc::Multiple answer = multiples_.least(crc, terms, below);
    const auto estimate = [&](Word end) { return reference::least_multiple_seconds(crc.width, terms, end); };
    const Word end = answer.empty() ? below : answer[0] + 1;
    Word part = end;
    while (estimate(part) > longest_) part -= (part - crc.width) / 16 + 1;
    const Stopwatch watch;
    const crc::Multiple found = reference::least_multiple(crc.poly, terms, part);
    seconds += watch.seconds() * estimate(end) / estimate(part);
    scaled = scaled || part < end;
    if (found != (part < end ? crc::Multiple{} : answer)) throw VerificationError("the methods disagree");
    return answer;
  }

  double longest_;
  crc::Multiples multiples_;
};

class Table {
 public:
  explicit Table(double longest) : longest_(longest) {
    fmt::print("{:<50}{:>12}{:>14}{:>12}\n", "work", "seconds", "enumeration", "ratio");
  }

  /// The enumeration takes every `stride`-th.
  void profiles(const std::string& name, const std::vector<Word>& polys, std::size_t stride = 1) {
    Enumeration plain(longest_);
    crc::Distances distances = plain.distances();
    const std::vector<Column> ours = context_.compute("distance", {{polys}});
    for (std::size_t i = 0; i < polys.size(); i += stride)
      if (distances.profile(crc_of(polys[i])) != ours[0].bounds[i])
        throw VerificationError("a profile differs");
    plain.seconds *= static_cast<double>(stride);
    plain.scaled = plain.scaled || stride > 1;
    row(name, plain, [&] { return context_.compute("distance", {{polys}}).size(); });
  }

  /// Ours is the whole search of a random range, with its exact tests. The enumeration takes the first few.
  void candidates(int distance, Word length) {
    constexpr Word kFirst = 0x1741b0001, kCount = 1 << 17, kEnumerated = 6;
    Enumeration plain(longest_ / kEnumerated);
    crc::Distances distances = plain.distances();
    for (Word f = kFirst; f < kFirst + 2 * kEnumerated; f += 2)
      distances.at_length(crc_of(f), length, distance);
    plain.seconds /= kEnumerated;
    const Query query{.degree = 32,
                      .options = {{"any", ""},
                                  {"distance", std::to_string(distance)},
                                  {"length", std::to_string(length)},
                                  {"start", fmt::format("{:#x}", kFirst)},
                                  {"stop", fmt::format("{:#x}", kFirst + 2 * kCount)}}};
    row(fmt::format("a candidate of 32 bits, distance {} at {} bits", distance, length), plain, [&] {
      context_.count(query);
      return kCount;
    });
  }

  std::vector<Word> all_of_16_bits() {
    std::vector<Word> polys;
    context_.search({.degree = 16, .options = {{"any", ""}, {"no-reciprocals", ""}}}, [&](ConstPolys found) {
      for (std::size_t i = 0; i < found.size(); ++i) polys.push_back(found[i][0]);
      return true;
    });
    return polys;
  }

 private:
  /// The enumeration is given the period for free.
  crc::Crc crc_of(const Word& f) { return {{&f, 1}, context_.compute("order", {{{&f, 1}}})[0].values[0][0]}; }

  static void row(const std::string& name, const Enumeration& plain, const diagnostics::Run& ours) {
    const double seconds = diagnostics::seconds_each({ours}, 0.1)[0];
    fmt::print("{:<50}{:>12.3g}{:>14}{:>12.0f}\n", name, seconds,
               fmt::format("{}{:.3g}", plain.scaled ? "~" : "", plain.seconds), plain.seconds / seconds);
  }

  double longest_;
  Context context_{2, {.device = "cpu", .threads = 1}};
};

}  // namespace
}  // namespace polybatch::bench

int main(int argc, char** argv) try {
  polybatch::bench::Table table(std::max(argc > 1 ? std::stod(argv[1]) : 0.5, 1e-3));
  table.profiles("the profile of CRC-32", {0x104c11db7});
  // Three more that keep a distance of 5 or 6 for long, which makes them slow.
  table.profiles("the profile of CRC-32/AUTOSAR", {0x1f4acfb13});
  table.profiles("the profile of CRC-32/BASE91-D", {0x1a833982b});
  table.profiles("the profile of Koopman's 0x9960034c", {0x132c00699});
  table.profiles("the profiles of all 16,512 CRCs of 16 bits", table.all_of_16_bits(), 16);
  table.candidates(6, 12112);
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_crc: %s\n", error.what());
  return 1;
}
