// The rows that time the whole program, from its start to its exit, against a library in memory. Output goes
// to /dev/null, and the default sampled verification is on.
#include <memory>

#include "bench/contest.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/notation/notation.hpp"
#include "tests/support/process.hpp"
#include "tests/support/random.hpp"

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

/// On one thread as "polybatch", and on two as "two-threads".
std::vector<Contender> timed(const std::string& command, const DeviceChoice& choice, std::size_t items,
                             const std::shared_ptr<void>& keep = {}) {
  const auto on = [&](int threads) {
    return [command, choice, items, keep, threads] {
      return run(command, choice, "> /dev/null", threads), items;
    };
  };
  return {{"polybatch", on(1)}, {"two-threads", on(2)}};
}

Row gcd_file(const std::string& name, double target, Word p, int degree, const std::string& notation,
             std::size_t count, std::size_t sample) {
  const Field field(p);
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
    const std::string command = "gcd -p " + std::to_string(p) + " --from " + notation + " --to " + notation +
                                " " + folder->write("pairs.txt", text);
    if (run(command, choice) != expected) throw std::runtime_error("the program and the engine disagree");
    std::vector<Contender> contenders = timed(command, choice, count, folder);
    for (const Contender& library : contest.libraries(sample)) contenders.push_back(library);
    return contenders;
  };
  return {name, target, prepare};
}

Poly monic(Field field, int degree, Poly low = {}) {
  set_coefficient(field, low, degree, 1);
  return low;
}

/// `count` polynomials by value from `first`, after which `first` is the next.
std::vector<Poly> window(Field field, Poly& first, std::size_t count) {
  std::vector<Poly> all;
  while (all.size() < count) {
    all.push_back(first);
    next_by_value(field, first);
  }
  return all;
}

/// NTL's scan of these candidates, each group of one degree. Throws unless the search finds the same.
Contender checked_scan(Field field, const std::vector<std::vector<Poly>>& candidates,
                       const std::string& listing) {
  const auto groups = std::make_shared<GroupOrders>(field);
  const auto scan = [=] {
    std::vector<Poly> all;
    for (const std::vector<Poly>& some : candidates)
      for (Poly& f : ntl_scan(field, some, groups->of_degree(degree(field, some.front()))))
        all.push_back(std::move(f));
    return all;
  };
  std::string expected;
  for (const Poly& f : scan()) expected += format_poly(field, f) + "\n";
  if (listing != expected) throw std::runtime_error("the search and NTL disagree");
  return {"ntl", [scan] { return scan().size(); }};
}

/// Time is per polynomial found. NTL, which would need hours for the whole, scans `sample` candidates:
/// from the first, or from a seeded random one, where a search with a --limit then starts too.
Row search(const std::string& name, double target, Word p, int n, const std::string& options, bool from_first,
           std::size_t sample) {
  const Field field(p);
  const auto prepare = [=](const DeviceChoice& choice) {
    const std::string base = "search -p " + std::to_string(p) + " -n " + std::to_string(n);
    Poly next = from_first ? monic(field, n) : libraries::monic(field, testing::Random(1).poly(field, n));
    const std::string start = " --start '" + format_poly(field, next) + "'";
    const std::vector<Poly> candidates = window(field, next, sample);
    const Contender ntl = checked_scan(
        field, {candidates}, run(base + start + " --stop '" + format_poly(field, next) + "'", choice));

    const bool windowed = !from_first && options.find("--limit") != std::string::npos;
    const std::string command = base + (windowed ? start : "") + " " + options;
    std::vector<Contender> contenders =
        timed(command, choice, std::stoull(run(command, choice, "--count", 2)));
    contenders.push_back(ntl);
    return contenders;
  };
  return {name, target, prepare};
}

Row trinomials() {
  const auto prepare = [](const DeviceChoice& choice) {
    std::vector<std::vector<Poly>> candidates;
    for (int n = 2; n <= 400; ++n) {
      candidates.emplace_back();
      for (int k = 1; k < n; ++k) candidates.back().push_back(monic(Field(), n, monic(Field(), k, {1})));
    }
    const std::string command = "search -n 2..400 --weight 3", listing = run(command, choice);
    std::vector<Contender> contenders = timed(command, choice, testing::lines_of(listing).size());
    contenders.push_back(checked_scan(Field(), candidates, listing));
    return contenders;
  };
  return {"search, trinomials of degree 2 to 400", 5, prepare};
}

}  // namespace

std::vector<Row> process_rows() {
  return {
      gcd_file("gcd of a hex file, n=63, 3 million pairs", 12, 2, 63, "hex", 3'000'000, 16384),
      gcd_file("gcd of a coeffs file, p=2147483647 n=256", 6, (Word{1} << 31) - 1, 256, "coeffs", 10'000, 64),
      search("search, all of n=32, ascending", 500, 2, 32, "--to hex", false, 1 << 15),
      search("search, all of n=32, unordered", 1200, 2, 32, "--to hex --unordered", false, 1 << 15),
      search("search, a window of n=32", 300, 2, 32, "--to hex --limit 4e6", false, 1 << 15),
      search("search, a window of n=64", 100, 2, 64, "--to hex --limit 3e5", false, 1 << 15),
      search("search, the first 10,000 of n=128", 30, 2, 128, "--to hex --limit 10000", true, 1 << 16),
      search("search, all of p=3 n=16", 50, 3, 16, "--to int", false, 6561),
      trinomials(),
  };
}

}  // namespace polybatch::bench
