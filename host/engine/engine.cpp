#include "host/engine/engine.hpp"

#include "host/engine/arithmetic.hpp"
#include "host/engine/multiplier.hpp"
#include "host/engine/properties.hpp"
#include "host/libraries/arithmetic.hpp"
#include "kernels/generator_tables.hpp"

namespace polybatch {

using kernels::Generator;
using kernels::Op;

struct Engine::State {
  Field field;
  Dispatcher dispatcher;
  Multiplier multiplier;
  Singles singles;
  Arithmetic arithmetic;
  Properties properties;
  PolyList results;
  std::vector<Word> generated;
  std::optional<kernels::GeneratorTables> tables;

  State(Field over, Devices& devices, unsigned worker)
      : field(over),
        dispatcher(devices, worker),
        multiplier(field, devices),
        singles(field, dispatcher),
        arithmetic(field, dispatcher, singles),
        properties(field, dispatcher) {}

  /// The generator always stands on the least primitive polynomial of the degree.
  const Generator& generator(int degree, const GroupOrder& group) {
    if (!tables || tables->generator().degree != degree) {
      Word modulus = (Word{1} << degree) + 1;
      while (!libraries::irreducible(Field(), {&modulus, 1}) ||
             libraries::generates(Field(), {&modulus, 1}, group) != Verdict::yes)
        modulus += 2;
      std::vector<Word> primes;
      primes.reserve(group.primes.size());
      for (const mpz_class& q : group.primes) primes.push_back(q.get_ui());
      tables.emplace(degree, modulus, primes);
    }
    return tables->generator();
  }
};

Engine::Engine(Field field, Devices& devices, unsigned worker)
    : state_(std::make_unique<State>(field, devices, worker)) {}

Engine::~Engine() = default;

void Engine::gcd(const PolyList& pairs, PolyList& gcds) { state_->arithmetic.run(Op::gcd, pairs, gcds); }

void Engine::xgcd(const PolyList& pairs, PolyList& results) {
  state_->arithmetic.run(Op::xgcd, pairs, results);
}

void Engine::mulmod(const PolyList& triples, PolyList& residues) {
  state_->arithmetic.run(Op::mulmod, triples, residues);
}

void Engine::powmod(const PolyList& triples, PolyList& residues) {
  state_->arithmetic.run(Op::powmod, triples, residues);
}

void Engine::resultant(const PolyList& pairs, std::vector<Word>& resultants) {
  // Over GF(2), a resultant tells only whether two polynomials other than 0 are coprime.
  const bool binary = state_->field.binary();
  PolyList& results = state_->results;
  state_->arithmetic.run(binary ? Op::gcd : Op::resultant, pairs, results);
  resultants.resize(results.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    const PolyView result = results[i];
    const Word value = result.size() == 1 ? result[0] : 0;
    resultants[i] =
        binary ? Word{value == 1} & Word{!pairs[2 * i].empty()} & Word{!pairs[2 * i + 1].empty()} : value;
  }
}

void Engine::invmod(const PolyList& pairs, PolyList& inverses, std::vector<Verdict>& exists) {
  PolyList& results = state_->results;
  state_->arithmetic.run(Op::invmod, pairs, results);
  inverses.clear();
  exists.resize(results.size() / 2);
  for (std::size_t i = 0; i < exists.size(); ++i) {
    const PolyView gcd = results[2 * i];
    const bool coprime = gcd.size() == 1 && gcd[0] == 1;
    exists[i] = coprime ? Verdict::yes : Verdict::no;
    inverses.push(coprime ? results[2 * i + 1] : PolyView());
  }
}

void Engine::irreducible(const PolyList& polys, std::vector<Verdict>& verdicts) {
  state_->properties.irreducible(polys, verdicts);
}

void Engine::primitive(const PolyList& polys, GroupOrders& groups, std::vector<Verdict>& verdicts) {
  state_->properties.primitive(polys, groups, verdicts);
}

void Engine::order(const PolyList& polys, GroupOrders& groups,
                   std::vector<std::optional<mpz_class>>& orders) {
  state_->properties.order(polys, groups, orders);
}

Poly Engine::mul(PolyView f, PolyView g) const {
  state_->dispatcher.add_route(state_->multiplier.route());
  return state_->multiplier(f, g);
}

Factorisation Engine::factor(PolyView f) { return state_->singles.factor(f); }

void Engine::scan(PolyView first, Word count, const GroupOrder* group, PolyList& found) {
  state_->properties.scan(first, count, group, found);
}

void Engine::unordered(int degree, Word first, Word count, const GroupOrder& group, PolyList& found) {
  const Generator& generator = state_->generator(degree, group);
  std::vector<Word>& words = state_->generated;
  state_->dispatcher.run(
      count * Generator::kLanes, 1, [](const kernels::Backend&) { return true; },
      [&](kernels::Backend& backend) { backend.generate(generator, first, count, words); });
  found.clear();
  std::copy(words.begin(), words.end(), found.push_rows(words.size(), 1));
}

unsigned Engine::take_routes() { return state_->dispatcher.take_routes(); }

kernels::DeviceTimes Engine::device_times() const { return state_->dispatcher.times(); }

Word scan_size(Field field, std::int64_t degree, bool gpu) {
  // A window takes at most about a second on a CPU, and its results at most a few MiB.
  const double n = static_cast<double>(degree), cube = n * n * n;
  const double limit =
      field.binary()
          ? std::min(degree < 38 ? 0x1p20 : 0x1p22, 4e12 / cube)
          : std::min(0x1p18, 1e10 / (cube + n * n * static_cast<double>(std::bit_width(field.p()))));
  Word size = field.p();
  for (std::int64_t digits = 1; digits < degree; ++digits, size *= field.p())
    if (static_cast<double>(size) * static_cast<double>(field.p()) > (gpu ? 16 : 1) * limit) break;
  return size;
}

Word unordered_blocks(int degree) {
  if (degree < Generator::kMinDegree || degree > Generator::kMaxDegree) return 0;
  return Word{1} << (degree - Generator::kBlockBits - 1);  // the least rotation of a word starts with 0
}

}  // namespace polybatch
