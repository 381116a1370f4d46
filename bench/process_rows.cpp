// The rows that time the whole program, from its start to its exit, against a library in memory. Output goes
// to /dev/null, and the default sampled verification is on.
#include <fmt/format.h>

#include <memory>

#include "bench/contest.hpp"
#include "host/diagnostics/figures.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/notation/notation.hpp"
#include "tests/support/process.hpp"

namespace polybatch::bench {
namespace {

/// The output of polybatch with these arguments, which may end in a pipe or a redirection.
std::string run(const std::string& command, const DeviceChoice& choice, const std::string& rest = {},
                int threads = 1) {
  const std::string device = " --device cpu -j " + std::to_string(threads);
  const std::string isa = choice.isa.empty() ? "" : " --isa " + choice.isa;
  const testing::Outcome outcome = testing::run_shell("polybatch " + command + device + isa + " " + rest);
  if (outcome.status != 0) throw std::runtime_error(command + ": " + outcome.err);
  return outcome.out;
}

Entry timed(const std::string& name, const std::string& command, const DeviceChoice& choice,
            std::size_t items, const std::shared_ptr<void>& keep = {}) {
  const auto on = [&](int threads) {
    return [command, choice, items, keep, threads] {
      return run(command, choice, "> /dev/null", threads), items;
    };
  };
  return {name, on(1), on(2)};
}

Comparison gcd_file(Word p, int degree, const std::string& notation, std::size_t count, std::size_t sample) {
  const Field field(p);
  const std::string name =
      fmt::format("gcd of a {} file, p={} n={}", notation, diagnostics::field_name(field), degree);
  const auto prepare = [=](const DeviceChoice& choice) {
    Contest contest({&diagnostics::subject_named("gcd"), field, degree}, count, choice);
    const diagnostics::Problems& problems = contest.problems();
    const Notation written = notation_named(notation);
    std::string text, expected;
    for (std::size_t i = 0; i < count; ++i) {
      text += format_poly(field, problems.inputs().at(i, 0), written) + "; " +
              format_poly(field, problems.inputs().at(i, 1), written) + "\n";
      expected += format_poly(field, problems.results().values.at(i, 0), written) + "\n";
    }
    const auto folder = std::make_shared<testing::Scratch>();
    const std::string command =
        fmt::format("gcd -p {0} --from {1} --to {1} {2}", p, notation, folder->write("pairs.txt", text));
    if (run(command, choice) != expected) throw std::runtime_error("the program and the engine disagree");
    return Match{{timed(name, command, choice, count, folder)}, contest.libraries(sample)};
  };
  return {Section::processes, name, prepare};
}

/// Each library's scan of `count` candidates by value. Throws unless the search finds the same among them.
std::vector<Contender> library_scans(Field field, const Poly& first, std::size_t count,
                                     const std::string& search, const DeviceChoice& choice) {
  Records candidates;
  Poly next = first;
  for (std::size_t i = 0; i < count; ++i, next_by_value(field, next)) candidates.polys.push(next);
  candidates.close(1, count);
  const std::string listing = run(
      fmt::format("{} --start '{}' --stop '{}'", search, format_poly(field, first), format_poly(field, next)),
      choice);
  const std::size_t found = testing::lines_of(listing).size();
  GroupOrders groups(field);
  std::vector<Contender> all;
  for (const auto& baseline : libraries::baselines(libraries::Call::primitive, field, candidates,
                                                   groups.of_degree(degree(field, first)))) {
    std::string expected;
    for (std::size_t i = 0; i < count; ++i)
      if (baseline->solve(i, i + 1); !baseline->answer().empty())
        expected += format_poly(field, candidates.polys[i]) + "\n";
    if (listing != expected) throw std::runtime_error("the search and " + baseline->library() + " disagree");
    all.push_back({baseline->library(), [=] { return baseline->solve(0, count), found; }});
  }
  return all;
}

struct Variant {
  std::string name, options;
};

/// Time is per polynomial found. The libraries, which would need hours for the whole, scan `sample`
/// candidates from a seeded random one, where a search with a --limit starts too.
Comparison searches(Word p, int n, std::size_t sample, const std::vector<Variant>& variants) {
  const Field field(p);
  const std::string name = fmt::format("search p={} n={}", p, n);
  const auto prepare = [=](const DeviceChoice& choice) {
    const std::string search = fmt::format("search -p {} -n {}", p, n);
    const Poly first = libraries::monic(field, Random(1).poly(field, n));
    Match match{{}, library_scans(field, first, sample, search, choice)};
    std::size_t found = 0;  // windows come after the complete searches
    for (const auto& [variant, options] : variants) {
      const bool window = options.starts_with("--limit");
      const std::string command = fmt::format("{} {} {}", search, options,
                                              window ? "--start '" + format_poly(field, first) + "'" : "");
      if (window || found == 0) found = std::stoull(run(window ? command : search, choice, "--count", 2));
      match.entries.push_back(timed(fmt::format("{}, {}", name, variant), command, choice, found));
    }
    return match;
  };
  return {Section::processes, name, prepare};
}

/// Time is per candidate. NTL takes every `stride`-th, each for its reciprocal too. It runs as polybatch's
/// twin does, whose squarings modulo a trinomial beat its own test.
Comparison trinomials(int lowest, int highest, int stride) {
  const std::string degrees =
      lowest < highest ? fmt::format("{}..{}", lowest, highest) : std::to_string(lowest);
  const std::string name = fmt::format("search p=2 n={}, trinomials", degrees);
  const auto prepare = [=](const DeviceChoice& choice) {
    const std::string command = fmt::format("search -n {} --weight 3", degrees);
    const std::string listing = "\n" + run(command, choice);
    const auto groups = std::make_shared<GroupOrders>(Field());
    const auto primitive = [groups](PolyView f) {
      return libraries::irreducible(Field(), f) &&
             libraries::generates(Field(), f, groups->of_degree(degree(Field(), f))) == Verdict::yes;
    };
    std::vector<Poly> sample;
    std::size_t candidates = 0;
    for (int n = lowest; n <= highest; candidates += n++ - 1) {
      for (int k = 1; 2 * k <= n; k += stride) {
        const Poly& f = sample.emplace_back(trinomial(n, k));
        if (primitive(f) != (listing.find("\n" + format_poly(Field(), f) + "\n") != std::string::npos))
          throw std::runtime_error("the search and NTL disagree");
      }
    }
    const auto scan = [=] {
      for (const Poly& f : sample) primitive(f);
      return 2 * sample.size();
    };
    return Match{{timed(name, command, choice, candidates)}, {{"NTL", scan}}};
  };
  return {Section::processes, name, prepare};
}

}  // namespace

std::vector<Comparison> process_comparisons() {
  const Variant unordered{"all, unordered", "--to int --unordered"};
  return {gcd_file(2, 63, "hex", 3'000'000, 16384),
          gcd_file(kP31, 256, "coeffs", 10'000, 64),
          searches(2, 32, 1 << 18,
                   {{"all, ascending", "--to hex"},
                    {"all, unordered", "--to hex --unordered"},
                    {"a window", "--limit 4e6 --to hex"}}),
          searches(2, 64, 1 << 16, {{"a window", "--limit 3e5 --to hex"}}),
          searches(2, 128, 1 << 16, {{"a window", "--limit 3e4 --to hex"}}),
          trinomials(2, 400, 1),
          trinomials(9689, 9689, 7),
          searches(3, 16, 19683, {{"all, ascending", "--to int"}, unordered, {"all, counted", "--count"}}),
          searches(3, 32, 19683, {{"a window", "--limit 2e4 --to int"}}),
          searches(5, 11, 15625, {unordered}),
          searches(7, 9, 16807, {unordered}),
          searches(251, 3, 63001, {unordered})};
}

}  // namespace polybatch::bench
