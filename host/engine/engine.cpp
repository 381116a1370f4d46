#include "host/engine/engine.hpp"

#include "host/engine/arithmetic.hpp"
#include "host/engine/generators.hpp"
#include "host/engine/multiplier.hpp"
#include "host/engine/properties.hpp"
#include "host/engine/search_work.hpp"

namespace polybatch {

using kernels::Op;

struct Engine::State {
  Field field;
  Dispatcher dispatcher;
  Multiplier multiplier;
  OneByOne one_by_one;
  Arithmetic arithmetic;
  Properties properties;
  PolyList results;
  std::vector<Word> generated;
  Generators generators;

  State(Field over, Devices& devices)
      : field(over),
        dispatcher(devices),
        multiplier(field, devices),
        one_by_one(field, dispatcher),
        arithmetic(field, dispatcher, one_by_one),
        properties(field, dispatcher) {}

  /// Runs search(findings) on the caller's list. For a GPU, it first makes room for about `words` of results.
  template <class Search>
  SearchCount find(PolyList& polys, Word words, Search search) {
    polys.clear();
    dispatcher.devices().pin(polys, words);
    Findings findings{std::move(polys)};
    const ItemRange sample = search(findings);
    polys = std::move(findings.polys);
    return {polys.size() + findings.unlisted, sample.begin, sample.size()};
  }

  SearchCount scan(PolyView first, Word count, const GroupOrder* group, bool listed, PolyList& polys) {
    const Word words = listed ? count / std::max<std::int64_t>(degree(field, first), 1) * first.size() : 0;
    return find(polys, words,
                [&](Findings& found) { return properties.scan(first, count, group, listed, found); });
  }

  SearchCount unordered(int n, Word first, Word count, const GroupOrder& group, bool primitive, bool listed,
                        PolyList& values) {
    const SearchWork work{field, n, count, listed, generated, 1};
    return find(values, 0, [&](Findings& found) {
      if (field.binary())
        return dispatcher.run(BlocksWork<kernels::GeneratorTables>{work, first, generators.binary(n, group)},
                              found);
      return dispatcher.run(
          BlocksWork<kernels::OddGeneratorTables>{work, first, generators.odd(field, n, group, primitive)},
          found);
    });
  }
};

Engine::Engine(Field field, Devices& devices) : state_(std::make_unique<State>(field, devices)) {}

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

void Engine::order(const PolyList& polys, GroupOrders& groups, PolyList& orders) {
  state_->properties.order(polys, groups, orders);
}

void Engine::lfsr(const PolyList& sequences, PolyList& recurrences) {
  state_->arithmetic.run(Op::lfsr, sequences, recurrences);
}

Poly Engine::mul(PolyView f, PolyView g) const {
  state_->dispatcher.add_route(state_->multiplier.route());
  return state_->multiplier(f, g);
}

Factorisation Engine::factor(PolyView f) { return state_->one_by_one.factor(f); }

std::int64_t Engine::distinct_factors(PolyView f, PolyList& factors) {
  return state_->one_by_one.distinct_factors(f, factors);
}

void Engine::scan(PolyView first, Word count, const GroupOrder* group, PolyList& found) {
  state_->scan(first, count, group, true, found);
}

void Engine::unordered(int degree, Word first, Word count, const GroupOrder& group, PolyList& values,
                       bool primitive) {
  state_->unordered(degree, first, count, group, primitive, true, values);
}

SearchCount Engine::count_scan(PolyView first, Word count, const GroupOrder* group, PolyList& sample) {
  return state_->scan(first, count, group, false, sample);
}

SearchCount Engine::count_unordered(int degree, Word first, Word count, const GroupOrder& group,
                                    PolyList& sample, bool primitive) {
  return state_->unordered(degree, first, count, group, primitive, false, sample);
}

unsigned Engine::take_routes() { return state_->dispatcher.take_routes(); }

kernels::DeviceTimes Engine::device_times() const { return state_->dispatcher.devices().gpu_times(); }

Word scan_size(Field field, std::int64_t degree) {
  // A window takes at most about a second on a CPU, and its results at most a few MiB.
  const double n = static_cast<double>(degree), cube = n * n * n;
  const double limit =
      field.binary()
          ? std::min(degree < 38 ? 0x1p20 : 0x1p22, 4e12 / cube)
          : std::min(0x1p18, 1e10 / (cube + n * n * static_cast<double>(std::bit_width(field.p()))));
  Word size = field.p();
  for (std::int64_t digits = 1; digits < degree; ++digits, size *= field.p())
    if (static_cast<double>(size) * static_cast<double>(field.p()) > limit) break;
  return size;
}

}  // namespace polybatch
