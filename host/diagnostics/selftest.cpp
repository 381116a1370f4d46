// The reference path is slow, so a batch repeats a few distinct records. Their number is odd, which brings
// each of them to different lanes, and every copy is compared.
#include "host/diagnostics/selftest.hpp"

#include <algorithm>
#include <deque>

#include "host/reference/reference.hpp"
#include "polybatch/error.hpp"

namespace polybatch::diagnostics {
namespace {

using Degrees = std::vector<std::int64_t>;

// What the reference path may take for one batch, by its own estimates.
constexpr double kReferenceSeconds = 1e-3;

constexpr Word kOne = 1;
/// The largest prime of each lane width, which is tried at every size, and others on both sides of each.
constexpr Word kWidestPrimes[] = {2, 65521, (kOne << 31) - 1, (kOne << 32) - 5, 0 - 59 * kOne};
constexpr Word kOtherPrimes[] = {3, 251, 32749, 65537, (kOne << 32) + 15, (kOne << 61) - 1};

std::vector<Word> primes(bool quick) {
  std::vector<Word> all(std::begin(kWidestPrimes), std::end(kWidestPrimes));
  all.insert(all.end(), kOtherPrimes, kOtherPrimes + (quick ? 1 : std::size(kOtherPrimes)));
  return all;
}

/// Both sides of the word boundaries, and each doubling of size up to where a GPU gives a problem a warp.
Degrees degrees(Kind kind, Field field, bool quick) {
  if (kind == Kind::unordered)
    return !field.binary() ? Degrees{} : quick ? Degrees{20, 33} : Degrees{20, 24, 32, 33, 48, 60};
  if (packed_only(kind) && !field.binary()) return {};
  if (kind == Kind::mul) return {13, 64, 1023, 12'000};  // the last takes a transform
  const bool euclid = kind <= Kind::invmod, trial = kind >= Kind::irreducible;
  if (field.binary()) {
    Degrees all = quick ? Degrees{13, 32, 63, 64, 127}
                        : Degrees{2, 13, 24, 31, 32, 33, 48, 63, 64, 65, 96, 127, 128, 255};
    if (!quick) all.push_back(521);
    if (!trial) all.push_back(quick ? 300 : 1023);
    if (euclid && !quick) all.push_back(2100);
    return all;
  }
  Degrees all = quick ? Degrees{2, 7} : Degrees{2, 4, 7, 16, 31};
  const bool widest = std::ranges::count(kWidestPrimes, field.p()) > 0;
  if (widest && !trial) all.push_back(quick ? 40 : 64);
  if (widest && !trial && !quick) all.push_back(130);
  if (widest && kind <= Kind::xgcd && !quick) all.push_back(1024);
  if (!widest && trial && field.p() > 7) std::erase(all, 31);
  // Beyond the built-in table, p^n - 1 must be quick to factor.
  if (kind >= Kind::primitive && field.p() > 7)
    std::erase_if(all, [&](std::int64_t n) { return n * std::bit_width(field.p()) > 128; });
  return all;
}

double reference_seconds(const Workload& workload) {
  const auto& [kind, field, n] = workload;
  if (kind == Kind::powmod) return reference::powmod_seconds(field, n, 12);
  if (kind < Kind::irreducible) return reference::euclid_seconds(field, n);
  return workload.needs_factors() ? reference::primitive_seconds(field, n, 6)
                                  : reference::irreducible_seconds(field, n);
}

/// Enough to fill the widest vector or several warps, and leave a part of one.
std::size_t batch_size(const Workload& workload, bool quick) {
  if (workload.kind == Kind::unordered) return quick ? 16 : 64;
  if (workload.kind == Kind::search)
    return quick ? 300 : !workload.field.binary() ? 400 : workload.degree <= 65 ? 20'000 : 2000;
  if (packed_only(workload.kind)) return 11;
  return quick                     ? 37
         : workload.field.binary() ? (workload.degree > 200 ? 530 : 1100)
         : workload.degree > 200   ? 11
         : workload.degree > 16    ? 70
                                   : 150;
}

class Batch {
 public:
  Batch(const Workload& workload, GroupOrders& groups, bool quick)
      : workload_(workload), problems_(workload, groups) {
    const double affordable = (quick ? 0.1 : 1) * kReferenceSeconds / reference_seconds(workload);
    distinct_ =
        static_cast<std::size_t>(std::clamp(affordable, workload.degree > 200 ? 3.0 : 5.0, 101.0)) | 1;
    problems_.pose_awkward(batch_size(workload, quick), distinct_);
  }

  /// Returns how many records it checked.
  std::size_t check(Engine& engine) {
    problems_.solve(engine);
    if (workload_.kind == Kind::unordered) return check_generated();
    if (expected_.empty()) expect();
    for (std::size_t i = 0; i < problems_.records(); ++i) problems_.check(i, expected_[i % expected_.size()]);
    return problems_.records();
  }

 private:
  /// Candidates cannot repeat, so the libraries answer for a window, and the reference path for its first
  /// hits.
  void expect() {
    const bool window = workload_.lists();
    for (std::size_t i = 0, hits = 0;
         i < (window ? problems_.posed() : std::min(distinct_, problems_.posed())); ++i) {
      expected_.push_back(problems_.expected(i, window ? Solver::libraries : Solver::reference));
      if (window && !expected_[i][0].empty() && hits++ < distinct_)
        expected_[i] = problems_.expected(i, Solver::reference);
    }
  }

  /// The order of the generator is defined by the portable code.
  std::size_t check_generated() {
    PolyList found;
    found.append(problems_.found());
    for (std::size_t i = 0; i < std::min(distinct_, found.size()); ++i) {
      const std::size_t record = i * found.size() / std::min(distinct_, found.size());
      problems_.check(record, problems_.expected(record, Solver::reference));
    }
    Devices portable({.kind = DeviceKind::cpu, .isa = "portable"});
    Engine engine(workload_.field, portable);
    problems_.solve(engine);
    const PolyList& wanted = problems_.found();
    if (found.empty() ||
        !std::ranges::equal(std::span(found.data(), found.words()), std::span(wanted.data(), wanted.words())))
      throw VerificationError(workload_.name() + ": the list differs from that of the portable code");
    return found.size();
  }

  Workload workload_;
  Problems problems_;
  std::size_t distinct_;
  std::vector<Answer> expected_;
};

/// One engine serves every degree: a GPU takes longer to set up than to do a batch.
void check_field(Kind kind, Field field, bool quick, std::deque<Devices>& devices,
                 std::span<Checked> outcomes) {
  GroupOrders groups(field);
  std::deque<Engine> engines;
  for (Devices& device : devices) engines.emplace_back(field, device);
  for (const std::int64_t n : degrees(kind, field, quick)) {
    Batch batch({kind, field, n}, groups, quick);
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      ++outcomes[i].batches;
      try {
        outcomes[i].records += batch.check(engines[i]);
      } catch (const VerificationError& error) {
        outcomes[i].failures.emplace_back(error.what());
      }
    }
  }
}

}  // namespace

void selftest(const std::vector<Target>& targets, bool quick,
              const std::function<void(const Checked&)>& report) {
  std::deque<Devices> devices;
  for (const Target& target : targets) {
    DeviceChoice choice = target.choice;
    choice.force_kernels = true;
    devices.emplace_back(choice);
  }
  for (std::size_t k = 0; k < std::size(kKindNames); ++k) {
    const auto kind = static_cast<Kind>(k);
    std::vector<Checked> outcomes;
    outcomes.reserve(targets.size());
    for (const Target& target : targets) outcomes.push_back({&target, kind});
    for (const Word p : primes(quick)) check_field(kind, Field(p), quick, devices, outcomes);
    for (const Checked& outcome : outcomes)
      if (!packed_only(kind) || outcome.target->choice.kind != DeviceKind::cuda) report(outcome);
  }
}

}  // namespace polybatch::diagnostics
