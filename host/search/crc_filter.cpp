#include "host/search/crc_filter.hpp"

#include <utility>

#include "host/crc/effort.hpp"
#include "host/crc/rejection_plan.hpp"
#include "host/ops/periods.hpp"

namespace polybatch::search {
namespace {

// At the start of a survey the bar rises quickly, so the pieces between its steps start this small.
constexpr std::size_t kFirstPiece = 64;

/// A code of distance 4 with n check bits that is longer than 5 * 2^(n - 4) has only words of even weight
/// (Davydov and Tombak). That spares half of the candidates a search for three terms.
bool needs_even_weight(int n, Requirement requirement) {
  return n >= 4 && requirement.distance >= 4 && requirement.length > (Word{5} << (n - 4)) - n;
}

}  // namespace

CrcFilter::CrcFilter(const Options& options, GroupOrders& groups, Devices& devices)
    : options_(options),
      on_reference_(devices.kind() == DeviceKind::reference),
      environment_({options.field, groups}, devices),
      rejector_(devices),
      distances_(on_reference_ ? crc::plain_method() : crc::fast_method(multiples_), crc::kUnlimited) {}

void CrcFilter::reject(int n, Requirement requirement, const PolyList& polys, std::size_t first,
                       std::size_t count) {
  passed_.assign(count, 1);
  const auto job = crc::plan_rejection(n, requirement.distance, requirement.length);
  if (job && !on_reference_) {
    taps_.resize(count);
    for (std::size_t i = 0; i < count; ++i) taps_[i] = polys[first + i][0] >> 1 | Word{1} << (n - 1);
    rejector_.run(*job, taps_, passed_);
    rejector_.retry_on_cpu(*job, taps_, passed_);
  }
  const bool only_even = !on_reference_ && needs_even_weight(n, requirement);
  survivors_.clear();
  for (std::size_t i = 0; i < count; ++i) {
    if (passed_[i] == 0) continue;
    const PolyView f = polys[first + i];
    if (f[0] % 2 == 1 && !(only_even && crc::Crc(f, 0).weight % 2 == 1)) survivors_.polys.push(f);
  }
  survivors_.close(1, survivors_.polys.size());
  if (!on_reference_) return ops::periods(environment_, survivors_, periods_);
  periods_.clear();
  for (std::size_t i = 0; i < survivors_.size(); ++i)
    periods_.push_back(ops::reference_period(environment_, survivors_.polys[i]));
}

bool CrcFilter::meets(const crc::Crc& crc, Requirement requirement) {
  return requirement.distance <= static_cast<Word>(crc.weight) &&
         distances_.at_length(crc, requirement.length, static_cast<int>(requirement.distance)).value >=
             requirement.distance;
}

Word CrcFilter::score(const crc::Crc& crc) {
  if (options_.length) return distances_.at_length(crc, *options_.length).value;
  return distances_.profile(crc, static_cast<int>(*options_.distance)).back().value;
}

void CrcFilter::narrow(int n, Word bar, PolyList& polys) {
  const Requirement requirement = options_.requirement(bar);
  reject(n, requirement, polys, 0, polys.size());
  polys.clear();
  for (std::size_t i = 0; i < survivors_.size(); ++i)
    if (meets({survivors_.polys[i], periods_[i]}, requirement)) polys.push(survivors_.polys[i]);
}

Word CrcFilter::narrow_to_best(int n, Word bar, PolyList& polys) {
  kept_.clear();
  std::size_t piece = bar > 1 ? polys.size() : kFirstPiece;
  for (std::size_t first = 0; first < polys.size(); first += std::exchange(piece, 2 * piece)) {
    reject(n, options_.requirement(bar), polys, first, std::min(piece, polys.size() - first));
    for (std::size_t i = 0; i < survivors_.size(); ++i) {
      const crc::Crc crc(survivors_.polys[i], periods_[i]);
      if (!meets(crc, options_.requirement(bar))) continue;
      if (const Word reached = score(crc); reached > std::exchange(bar, reached)) kept_.clear();
      kept_.push(crc.poly);
    }
  }
  std::swap(polys, kept_);
  return polys.empty() ? 0 : bar;
}

}  // namespace polybatch::search
