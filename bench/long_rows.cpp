// The rows of high degree over GF(2): one irreducible polynomial each, in memory.
#include <stdexcept>

#include "bench/comparison.hpp"
#include "bench/ntl_rabin.hpp"
#include "host/engine/engine.hpp"

namespace polybatch::bench {
namespace {

struct LoneTest {
  Devices devices;
  Engine engine{Field(), devices};
  PolyList polys;
  std::vector<Verdict> verdicts;

  LoneTest(const DeviceChoice& choice, PolyView f) : devices(choice) { polys.push(f); }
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
    const auto test = std::make_shared<LoneTest>(choice, f);
    return Match{{{name, passing([test] { return test->passes(); })}}, {{"NTL", passing(ntl_rabin(f))}}};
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
                       [] { return dense_irreducible(trinomial(44497, 8575)); })};
}

}  // namespace polybatch::bench
