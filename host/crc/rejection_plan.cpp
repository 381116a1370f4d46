#include "host/crc/rejection_plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "host/crc/effort.hpp"

namespace polybatch::crc {
namespace {

// A pattern in a lane costs about a fifth of a residue in a bucket, and buckets have a fixed cost besides.
// Patterns go first if one in so many rejects, or if the length leaves a round of buckets few pairs.
constexpr double kMostPatternsEach = 250;
constexpr Word kLeastBucketLength = 64;
// The test goes on until a random polynomial would have been rejected this many times. Successes come in
// runs of shifts of one error, so this is more than it seems to need.
constexpr double kExpectedRejections = 64;
// It takes at most one try for so many steps of the exact test.
constexpr double kStepsPerTry = 8;
// The buckets stay in the second-level cache. There are only so many ways to choose their fields.
constexpr int kMostBucketBits = 14, kMostRounds = 512;

/// That at most `most` of so many random bits are set.
double chance_of_light(int bits, int most) {
  double ways = 0;
  for (int k = 0; k <= most; ++k) ways += static_cast<double>(binomial(bits, k));
  return std::ldexp(ways, -bits);
}

void plan_buckets(kernels::Rejection& job, double most_tries) {
  const int check_bits = (job.distance - 5) / 2 * 2;  // half of all polynomials miss only even errors
  const auto chance = [&] {
    return chance_of_light(job.width - job.residue_bits - job.sum_bits, check_bits);
  };
  // Filling the buckets should take about as many tries as a rejection then does, and fit in the length.
  // Sums need no filling, so they get more.
  const int most_bits = std::min<int>(std::bit_width(job.length) - 2, kMostBucketBits);
  while (job.residue_bits < most_bits && job.residue_bits + job.sum_bits < job.width &&
         std::ldexp(chance(), job.residue_bits) < 1)
    ++(job.sum_bits < std::min(job.residue_bits + 2, kMostBucketBits) ? job.sum_bits : job.residue_bits);
  const double tries = std::min(kExpectedRejections / chance(), most_tries);
  job.residues = static_cast<kernels::u32>(std::min<double>(job.length, tries + (4 << job.sum_bits)));
  job.rounds = static_cast<int>(std::min<double>(tries / job.residues + 1, kMostRounds));
}

}  // namespace

std::optional<kernels::Rejection> plan_rejection(int width, Word distance, Word length) {
  if (width < 2 || distance < 4) return std::nullopt;
  // An error within a shorter length, or of fewer bits, rejects just as well.
  kernels::Rejection job{.width = width,
                         .distance = static_cast<int>(std::min<Word>(distance, width + 2)),
                         .length = static_cast<kernels::u32>(std::min<Word>(length, 1 << 30))};
  const Word degree = job.length + width - 1;
  double multiples = 0, most_tries = 0;
  for (int terms = 3; terms < job.distance; ++terms) {
    multiples += std::ldexp(static_cast<double>(binomial(degree, terms - 1)), -width);
    most_tries = std::min(most_tries + static_cast<double>(steps(width, terms, degree)) / kStepsPerTry, 1e9);
  }
  if (multiples < 0.05) return std::nullopt;

  const double chance = chance_of_light(width, job.distance - 3);
  if (chance * kMostPatternsEach >= 1 || (length < kLeastBucketLength && distance > 4))
    job.patterns = static_cast<kernels::u32>(std::min({kExpectedRejections / chance, 5 * most_tries, 4e9}));
  if (length >= kernels::kMostRejectionLanes && job.distance > 4) plan_buckets(job, most_tries);
  if (job.patterns == 0 && job.rounds == 0) return std::nullopt;
  return job;
}

}  // namespace polybatch::crc
