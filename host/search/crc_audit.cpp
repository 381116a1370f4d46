#include "host/search/crc_audit.hpp"

#include <fmt/format.h>

#include "host/crc/check.hpp"
#include "host/crc/effort.hpp"
#include "host/notation/notation.hpp"
#include "host/ops/periods.hpp"
#include "host/reference/multiples.hpp"
#include "polybatch/error.hpp"

namespace polybatch::search {

CrcAudit::CrcAudit(GroupOrders& groups)
    : domain_{Field(), groups}, distances_(crc::fast_method(multiples_), crc::kUnlimited) {}

void CrcAudit::begin(Requirement requirement, bool thorough) {
  requirement_ = requirement;
  count_seconds_ = thorough ? crc::kFullCountSeconds : crc::kSampleCountSeconds;
}

double CrcAudit::seconds(std::int64_t n, bool listed) const {
  const int terms = static_cast<int>(std::min<Word>(requirement_.distance - 1, n + 1));
  const Word below = crc::code_bits(n, requirement_.length);
  if (listed) return std::min(count_seconds_, reference::least_multiple_seconds(n, terms, below));
  return crc::usual_seconds(static_cast<int>(n), terms, below);
}

void CrcAudit::confirm(PolyView f, bool listed) {
  const auto [distance, length] = requirement_;
  if (listed) {
    const crc::Multiple error = crc::plain_count(f, distance - 1, length, count_seconds_);
    if (error.empty()) return;
    throw VerificationError(fmt::format(
        "the search listed {} for distance {} at {} data bits, but the reference path finds that it "
        "misses the error {}",
        format_poly(domain_.field, f), distance, length, crc::format_error(error)));
  }
  const crc::Crc crc(f, ops::reference_period(domain_, f));
  const crc::Multiple error = distances_.at_length(crc, length, std::min<Word>(distance, crc.weight)).witness;
  if (distance > static_cast<Word>(crc.weight) || crc::is_undetected(f, error, distance - 1, length)) return;
  throw VerificationError(
      fmt::format("the search left out {}, but no error shows that its distance at {} data bits is below {}",
                  format_poly(domain_.field, f), length, distance));
}

}  // namespace polybatch::search
