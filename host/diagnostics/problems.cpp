#include "host/diagnostics/problems.hpp"

#include <fmt/format.h>

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "host/notation/notation.hpp"
#include "host/reference/reference.hpp"
#include "host/search/lookup.hpp"
#include "host/search/numbers.hpp"
#include "kernels/algorithms/necklaces.hpp"
#include "polybatch/error.hpp"

namespace polybatch::diagnostics {
namespace {

// The generator's blocks differ in yield, so a sample of them is spread over this many windows.
constexpr Word kWindows = 16;
// Irreducible records take long to find, so a batch of them repeats.
constexpr std::size_t kDistinctIrreducibles = 31;

Poly as_words(Word value) { return value == 0 ? Poly{} : Poly{value}; }
Poly as_words(Verdict verdict) { return as_words(static_cast<Word>(verdict)); }
Poly as_words(const std::optional<mpz_class>& number) {
  if (!number) return {};
  return to_poly({mpz_limbs_read(number->get_mpz_t()), mpz_size(number->get_mpz_t())});
}

Answer with_repeats(const Factorisation& factorisation) {
  Answer all;
  for (const auto& [prime, times] : factorisation.factors) all.insert(all.end(), times, prime);
  return all;
}

std::string shown(Field field, const std::vector<Poly>& polys) {
  std::string text;
  for (const Poly& f : polys)
    text +=
        (text.empty() ? "" : "; ") + format_poly(field, f, field.binary() ? Notation::hex : Notation::coeffs);
  return text.empty() ? "none" : text;
}

}  // namespace

bool Workload::exists() const {
  if (packed_only(kind)) return field.binary();
  return kind != Kind::unordered || (field.binary() && unordered_blocks(static_cast<int>(degree)) > 0);
}

std::string Workload::name() const {
  return fmt::format("{}, p = {}, degree {}", name_of(kind), field.p(), degree);
}

Problems::Problems(const Workload& workload, GroupOrders& groups)
    : workload_(workload),
      groups_(groups),
      group_(workload.needs_factors() ? &search::factored_group(workload.field, workload.degree, groups)
                                      : nullptr) {}

std::size_t Problems::operands() const {
  return workload_.kind <= Kind::mul ? 2 : workload_.kind <= Kind::powmod ? 3 : 1;
}

Poly Problems::random_poly(std::int64_t n) {
  const Field field = workload_.field;
  Poly f(field.words_for(n + 1));
  for (Word& word : f) word = field.binary() ? random_.word() : random_.below(field.p());
  f.back() = field.binary() ? (f.back() | Word{1} << 63) >> (63 - n % 64) : 1 + random_.below(field.p() - 1);
  return f;
}

Poly Problems::random_irreducible() {
  for (;;)
    if (Poly f = random_poly(workload_.degree); libraries::irreducible(workload_.field, f)) return f;
}

void Problems::push_record(bool awkward, std::size_t index) {
  const auto& [kind, field, n] = workload_;
  const auto product = [&, field = field](const Poly& f, const Poly& g) {
    return libraries::mul(field, f, g);
  };
  const std::size_t flavour = awkward ? index % 5 : 0;
  if (operands() == 1) {
    if (kind == Kind::order || flavour == 1 || flavour == 3) return inputs_.push(random_irreducible());
    return inputs_.push(flavour == 2 ? product(random_poly(n / 2), random_poly(n - n / 2)) : random_poly(n));
  }
  const std::int64_t top = operands() == 3 ? n - 1 : n;
  Poly f = random_poly(top), g = random_poly(top);
  if (flavour == 1) {
    const Poly common = random_poly(top / 2);
    f = product(common, random_poly(top - top / 2));
    g = product(common, random_poly(top - top / 2));
  }
  if (flavour == 2) f = random_poly(top / 3);
  if (flavour == 3) g = libraries::add(field, f, random_poly(top / 4));  // a large quotient follows
  if (flavour == 4 && index % 2 == 0) f.clear();
  inputs_.push(f);
  inputs_.push(kind == Kind::powmod ? Poly{random_.word() >> (awkward ? 52 : 0) | 1} : g);
  if (operands() == 3) inputs_.push(random_poly(n));
}

void Problems::pose(std::size_t count) {
  const auto& [kind, field, n] = workload_;
  if (kind == Kind::order) return pose_awkward(count, kDistinctIrreducibles);
  count_ = count;
  random_ = search::SplitMix(n);
  inputs_.clear();
  if (kind == Kind::unordered) {
    const Word blocks = unordered_blocks(static_cast<int>(n));
    count_ = std::clamp<Word>(count / kWindows * kWindows, kWindows, blocks);
    for (windows_.clear(); windows_.size() < kWindows;) {
      const Word first = random_.below(blocks - count_ / kWindows + 1);
      if (kernels::next_live_block(static_cast<int>(n), first).number == first) windows_.push_back(first);
    }
  } else if (kind == Kind::search) {
    // From x^n + x^(n-1), which is aligned for any sieve and past the barren start.
    first_ = search::power(field.p(), n - 1);
    if (const mpz_class left = first_ * (field.p() - 1); left < count) count_ = left.get_ui();
  } else {
    for (std::size_t i = 0; i < count; ++i) push_record(false, i);
  }
}

void Problems::pose_awkward(std::size_t count, std::size_t distinct) {
  if (workload_.lists()) return pose(count);
  count_ = count;
  random_ = search::SplitMix(workload_.degree);
  inputs_.clear();
  for (std::size_t i = 0; i < std::min(count, distinct); ++i) push_record(true, i);
  for (std::size_t i = 0; inputs_.size() < count * operands(); ++i) inputs_.push(to_poly(inputs_[i]));
}

void Problems::solve(Engine& engine) {
  const auto& [kind, field, n] = workload_;
  switch (kind) {
    case Kind::gcd: return engine.gcd(inputs_, polys_);
    case Kind::xgcd: return engine.xgcd(inputs_, polys_);
    case Kind::resultant: return engine.resultant(inputs_, numbers_);
    case Kind::invmod: return engine.invmod(inputs_, polys_, verdicts_);
    case Kind::mul:
      polys_.clear();
      for (std::size_t i = 0; i < count_; ++i) polys_.push(engine.mul(inputs_[2 * i], inputs_[2 * i + 1]));
      return;
    case Kind::factor:
      factorisations_.resize(count_);
      for (std::size_t i = 0; i < count_; ++i) factorisations_[i] = engine.factor(inputs_[i]);
      return;
    case Kind::mulmod: return engine.mulmod(inputs_, polys_);
    case Kind::powmod: return engine.powmod(inputs_, polys_);
    case Kind::irreducible: return engine.irreducible(inputs_, verdicts_);
    case Kind::primitive: return engine.primitive(inputs_, groups_, verdicts_);
    case Kind::order: return engine.order(inputs_, groups_, orders_);
    case Kind::search: return engine.scan(input(0)[0], count_, group_, polys_);
    case Kind::unordered:
      polys_.clear();
      for (const Word first : windows_) {
        engine.unordered(static_cast<int>(n), first, count_ / kWindows, *group_, window_);
        polys_.append(window_);
      }
  }
}

std::vector<Poly> Problems::input(std::size_t record) const {
  if (workload_.kind == Kind::unordered) return {to_poly(polys_[record])};
  std::vector<Poly> polys(operands());
  if (workload_.kind == Kind::search) {
    search::monic_at(workload_.field, workload_.degree, first_ + record, polys[0]);
  } else {
    for (std::size_t k = 0; k < polys.size(); ++k) polys[k] = to_poly(inputs_[record * polys.size() + k]);
  }
  return polys;
}

Answer Problems::answer(std::size_t record) const {
  switch (workload_.kind) {
    case Kind::xgcd:
      return {to_poly(polys_[3 * record]), to_poly(polys_[3 * record + 1]), to_poly(polys_[3 * record + 2])};
    case Kind::resultant: return {as_words(numbers_[record])};
    case Kind::invmod: return verdicts_[record] == Verdict::yes ? Answer{to_poly(polys_[record])} : Answer{};
    case Kind::factor: return with_repeats(factorisations_[record]);
    case Kind::irreducible:
    case Kind::primitive: return {as_words(verdicts_[record])};
    case Kind::order: return {as_words(orders_[record])};
    case Kind::search: return {as_words(Word{search::find_ascending(polys_, input(record)[0]).has_value()})};
    case Kind::unordered: return {as_words(Verdict::yes)};
    default: return {to_poly(polys_[record])};
  }
}

Answer Problems::expected(std::size_t record, Solver solver) const {
  const Field field = workload_.field;
  const bool plain = solver == Solver::reference;
  // Views, so that the libraries are not timed copying their input.
  const std::vector<Poly> listed = workload_.lists() ? input(record) : std::vector<Poly>{};
  const auto operand = [&](std::size_t k) {
    return listed.empty() ? inputs_[record * operands() + std::min(k, operands() - 1)] : PolyView(listed[0]);
  };
  const PolyView f = operand(0), g = operand(1), m = operand(2);
  switch (workload_.kind) {
    case Kind::gcd: return {plain ? reference::gcd(field, f, g) : libraries::gcd(field, f, g)};
    case Kind::xgcd: {
      auto results = plain ? reference::xgcd(field, f, g) : libraries::xgcd(field, f, g);
      return {std::make_move_iterator(results.begin()), std::make_move_iterator(results.end())};
    }
    case Kind::resultant:
      return {as_words(plain ? reference::resultant(field, f, g) : libraries::resultant(field, f, g))};
    case Kind::invmod: {
      const std::optional<Poly> inverse =
          plain ? reference::invmod(field, f, g) : libraries::invmod(field, f, g);
      return inverse ? Answer{*inverse} : Answer{};
    }
    case Kind::mul: return {plain ? reference::mul(field, f, g) : libraries::mul(field, f, g)};
    case Kind::factor: return with_repeats(plain ? reference::factor(field, f) : libraries::factor(field, f));
    case Kind::mulmod: return {plain ? reference::mulmod(field, f, g, m) : libraries::mulmod(field, f, g, m)};
    case Kind::powmod: return {plain ? reference::powmod(field, f, g, m) : libraries::powmod(field, f, g, m)};
    case Kind::order:
      return {as_words(plain ? reference::order(field, f, *group_) : libraries::order(field, f, *group_))};
    default: {
      const bool irreducible = plain ? reference::irreducible(field, f) : libraries::irreducible(field, f);
      if (!irreducible || group_ == nullptr) return {as_words(Word{irreducible})};
      return {as_words(plain ? reference::primitive(field, f, *group_)
                             : libraries::generates(field, f, *group_))};
    }
  }
}

void Problems::check(std::size_t record, const Answer& expected) const {
  if (const Answer found = answer(record); found != expected)
    throw VerificationError(
        fmt::format("{}: record {} is wrong\n  input:    {}\n  result:   {}\n  expected: {}",
                    workload_.name(), record + 1, shown(workload_.field, input(record)),
                    shown(workload_.field, found), shown(workload_.field, expected)));
}

}  // namespace polybatch::diagnostics
