// The rows of high degree over GF(2), in memory.
#include <stdexcept>

#include "bench/contest.hpp"
#include "bench/ntl_rabin.hpp"
#include "host/engine/engine.hpp"

namespace polybatch::bench {
namespace {

struct LoneProblem {
  Devices devices;
  Engine engine{Field(), devices};
  PolyList polys;
  std::vector<Verdict> verdicts;

  LoneProblem(const DeviceChoice& choice, PolyView f) : devices(choice) { polys.push(f); }
  bool passes() {
    engine.irreducible(polys, verdicts);
    return verdicts[0] == Verdict::yes;
  }
};

Run passing(const std::function<bool()>& test) {
  return [test]() -> std::size_t {
    if (!test()) throw std::runtime_error("an irreducible polynomial failed its test");
    return 1;
  };
}

Comparison lone_irreducible(const std::string& name, Poly (*make)()) {
  const auto prepare = [=](const DeviceChoice& choice) {
    const Poly f = make();
    const auto test = std::make_shared<LoneProblem>(choice, f);
    return Match{{{name, passing([test] { return test->passes(); })}}, {{"NTL", passing(ntl_rabin(f))}}};
  };
  return {Section::high_degrees, name, prepare};
}

/// The polynomial that takes the Mersenne Twister 2^128 steps ahead.
Comparison jump_ahead() {
  const std::string name = "powmod x^(2^128), modulo the Mersenne Twister's";
  const auto prepare = [=](const DeviceChoice& choice) {
    const auto test = std::make_shared<LoneProblem>(choice, Poly{2});
    test->polys.push(Poly{0, 0, 1});
    test->polys.push(mersenne_twister_polynomial());
    Records record;
    record.polys.append(test->polys);
    record.close(3);
    const auto ntl = libraries::baselines(libraries::Call::powmod, Field(), record, {}).front();
    const auto power = std::make_shared<PolyList>();
    const Run ours = [=] { return test->engine.powmod(test->polys, *power), 1; };
    const Run theirs = [=] { return ntl->solve(0, 1), 1; };
    ours(), theirs();
    if (to_poly((*power)[0]) != ntl->answer()) throw std::runtime_error("NTL disagrees");
    return Match{{{name, ours}}, {{"NTL", theirs}}};
  };
  return {Section::high_degrees, name, prepare};
}

Comparison random_records(const std::string& operation, int n, std::size_t count) {
  const std::string name = operation + " n=" + std::to_string(n) + ", random";
  const auto prepare = [=](const DeviceChoice& choice) {
    const auto contest = std::make_shared<Contest>(
        diagnostics::Case{&diagnostics::subject_named(operation), Field(), n}, count, choice);
    return Match{{{name, [contest] { return contest->solve(); }}}, contest->libraries()};
  };
  return {Section::high_degrees, name, prepare};
}

}  // namespace

Poly trinomial(int degree, int middle) {
  Poly f{1};
  for (const int e : {degree, middle}) set_coefficient(Field(), f, e, 1);
  return f;
}

std::vector<Comparison> long_comparisons() {
  return {
      lone_irreducible("irreducible x^19937 + x^881 + 1", [] { return trinomial(19937, 881); }),
      lone_irreducible("irreducible x^132049 + x^7000 + 1", [] { return trinomial(132049, 7000); }),
      lone_irreducible("irreducible n=19937, the Mersenne Twister's 135 terms", mersenne_twister_polynomial),
      lone_irreducible("irreducible n=4423, dense", [] { return dense_irreducible(trinomial(4423, 271)); }),
      lone_irreducible("irreducible n=44497, dense",
                       [] { return dense_irreducible(trinomial(44497, 8575)); }),
      random_records("irreducible", 4096, 128),
      jump_ahead(),
      random_records("mul", 19937, 8),
      random_records("xgcd", 19937, 8)};
}

}  // namespace polybatch::bench
