// The reference path is slow, so a batch repeats a few distinct records. Their number is odd, which brings
// each of them to different lanes, and every copy is compared.
#include "host/diagnostics/selftest.hpp"

#include <algorithm>
#include <deque>

#include "host/diagnostics/crc_selftest.hpp"
#include "host/diagnostics/long_selftest.hpp"
#include "polybatch/error.hpp"

namespace polybatch::diagnostics {
namespace {

using Degrees = std::vector<std::int64_t>;

// What the reference path may take for one batch, by its own estimates.
constexpr double kReferenceSeconds = 1e-3;

constexpr Word kOne = 1;
/// The largest prime of each lane width, which is tried at every size, and others on both sides of each.
constexpr Word kWidestPrimes[] = {2, 65521, (kOne << 31) - 1, (kOne << 32) - 5, 0 - 59 * kOne};
constexpr Word kOtherPrimes[] = {
    3, 251, 32749, 65537, (kOne << 32) + 15, (kOne << 50) - 27, (kOne << 62) - 57};

std::vector<Word> primes(bool quick) {
  std::vector<Word> all(std::begin(kWidestPrimes), std::end(kWidestPrimes));
  all.insert(all.end(), kOtherPrimes, kOtherPrimes + (quick ? 1 : std::size(kOtherPrimes)));
  return all;
}

/// Both sides of the word boundaries, and each doubling of size up to where a GPU gives a problem a warp.
Degrees degrees(const Subject& subject, Field field, bool quick) {
  if (subject.mode == Subject::Mode::unordered) {
    if (field.binary()) return quick ? Degrees{20, 33} : Degrees{20, 24, 32, 33, 48, 60};
    Degrees odd = field.p() != 3 ? Degrees{2, 3, 7} : quick ? Degrees{13} : Degrees{13, 27, 32};
    std::erase_if(odd, [&](int n) { return unordered_blocks(n, field) == 0; });
    return odd;
  }
  Degrees all = field.binary() ? quick ? Degrees{13, 32, 63, 64, 127, 300, 12'000}
                                       : Degrees{2,  13, 24,  31,  32,  33,  48,   63,   64,
                                                 65, 96, 127, 128, 255, 521, 1023, 2100, 12'000}
                : quick        ? Degrees{2, 7, 40}
                               : Degrees{2, 4, 7, 16, 31, 64, 130, 1024};
  const Method& method = *subject.operation->method;
  const std::int64_t reach = field.binary() ? subject.coverage.binary_reach : subject.coverage.odd_reach;
  std::int64_t most = std::max(quick ? reach / 2 : reach, all.front());
  if (std::ranges::count(kWidestPrimes, field.p()) == 0)
    most = std::min<std::int64_t>(most, field.p() > 7 && reach <= 31 ? 16 : 31);
  // Beyond the built-in table, p^n - 1 must be quick to factor.
  if (method.needs_factors && field.p() > 7)
    most = std::min<std::int64_t>(most, 128 / std::bit_width(field.p()));
  std::erase_if(all, [&](std::int64_t n) { return n > most; });
  return all;
}

/// Enough to fill the widest vector or several warps, and leave a part of one.
std::size_t batch_size(const Case& what, bool quick) {
  if (what.subject->mode == Subject::Mode::unordered) return quick ? 16 : 64;
  if (what.subject->searches())
    return quick ? 300 : !what.field.binary() ? 400 : what.degree <= 65 ? 20'000 : 2000;
  if (!what.subject->coverage.gpu) return 11;  // it has no lanes of its own
  return quick                 ? 37
         : what.field.binary() ? (what.degree > 200 ? 530 : 1100)
         : what.degree > 200   ? 11
         : what.degree > 16    ? 70
                               : 150;
}

class CheckedBatch {
 public:
  CheckedBatch(const Case& what, GroupOrders& groups, bool quick)
      : case_(what), groups_(groups), problems_(what, groups) {
    // One record shows how dear the reference path is.
    Random random(0);
    PolyList record;
    what.subject->coverage.draw({what.field, what.degree, random, 0}, record);
    std::vector<PolyView> operands(record.size());
    for (std::size_t k = 0; k < record.size(); ++k) operands[k] = record[k];
    const double affordable = (quick ? 0.1 : 1) * kReferenceSeconds /
                              what.subject->operation->method->seconds(what.field, {operands});
    distinct_ = static_cast<std::size_t>(std::clamp(affordable, what.degree > 200 ? 3.0 : 5.0, 101.0)) | 1;
    problems_.pose_planted(batch_size(what, quick), distinct_);
  }

  /// Returns how many records it checked.
  std::size_t check(Environment& environment) {
    problems_.solve(environment);
    if (case_.subject->mode == Subject::Mode::unordered) return check_generated();
    if (expected_.size() == 0) expect();
    for (std::size_t i = 0; i < problems_.records(); ++i) problems_.check(i, expected_, i % expected_.size());
    return problems_.records();
  }

 private:
  /// Candidates cannot repeat, so the libraries answer for a window, and the reference path for its first
  /// hits too.
  void expect() {
    const bool window = case_.subject->searches();
    for (std::size_t i = 0, hits = 0; i < std::min(window ? SIZE_MAX : distinct_, problems_.posed()); ++i) {
      problems_.expect(i, window ? &Method::library : &Method::reference, expected_);
      if (!window || expected_.verdicts[i] != Verdict::yes || hits++ >= distinct_) continue;
      expected_.verdicts.pop_back();
      problems_.expect(i, &Method::reference, expected_);
    }
  }

  /// The order of the generator is defined by the portable code.
  std::size_t check_generated() {
    PolyList found;
    found.append(problems_.found());
    for (std::size_t i = 0; i < std::min(distinct_, found.size()); ++i) {
      const std::size_t record = i * found.size() / std::min(distinct_, found.size());
      expected_.clear();
      problems_.expect(record, &Method::reference, expected_);
      problems_.check(record, expected_);
    }
    Devices portable({.kind = DeviceKind::cpu, .isa = "portable"});
    Environment environment({case_.field, groups_}, portable);
    problems_.solve(environment);
    const PolyList& wanted = problems_.found();
    if (found.empty() ||
        !std::ranges::equal(std::span(found.data(), found.words()), std::span(wanted.data(), wanted.words())))
      throw VerificationError(case_.name() + ": the list differs from that of the portable code");
    return found.size();
  }

  Case case_;
  GroupOrders& groups_;
  Problems problems_;
  std::size_t distinct_;
  Results expected_;
};

/// One engine serves every degree: a GPU takes longer to set up than to do a batch.
void check_field(const Subject& subject, Field field, bool quick, std::deque<Devices>& devices,
                 std::span<Checked> outcomes) {
  GroupOrders groups(field);
  std::vector<std::optional<Environment>> environments(outcomes.size());
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    if (subject.coverage.gpu || !outcomes[i].target->gpu())
      environments[i].emplace(Domain{field, groups}, devices[i]);
  for (const std::int64_t n : degrees(subject, field, quick)) {
    CheckedBatch batch({&subject, field, n}, groups, quick);
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      if (!environments[i]) continue;
      ++outcomes[i].batches;
      try {
        outcomes[i].records += batch.check(*environments[i]);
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
  for (const Subject& subject : subjects()) {
    std::vector<Checked> outcomes;
    outcomes.reserve(targets.size());
    for (const Target& target : targets) outcomes.push_back({&target, &subject});
    for (const Word p : primes(quick)) check_field(subject, Field(p), quick, devices, outcomes);
    for (std::size_t i = 0; subject.name == "powmod" && i < targets.size(); ++i)
      if (!targets[i].gpu()) check_long_powers(devices[i].instruction_set(), outcomes[i]);
    for (const Checked& outcome : outcomes)
      if (outcome.batches > 0) report(outcome);
  }
  for (std::size_t i = 0; i < targets.size(); ++i) report(check_rejection(targets[i], devices[i], quick));
}

}  // namespace polybatch::diagnostics
