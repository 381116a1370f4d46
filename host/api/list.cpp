// A search whose results are all kept. Counting formulas refuse most that would not fit before they begin.
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>

#include "host/api/state.hpp"
#include "host/commands/search_request.hpp"
#include "host/pipeline/memory.hpp"
#include "host/search/formulas.hpp"
#include "host/search/numbers.hpp"

namespace polybatch {
namespace {

// So much is taken to fit, since asking the system takes longer than a small search.
constexpr double kSurelyFits = 16 << 20;

/// Natural logarithms throughout, since the counts of high degrees overflow a double.
double log_of(const mpz_class& n) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, n.get_mpz_t());
  return std::log(mantissa) + static_cast<double>(exponent) * std::log(2.0);
}

/// The irreducible polynomials among those of the allowed weights and exponents, or with `any` all of those.
double shaped_estimate(const search::Options& options, std::int64_t n) {
  const auto p = static_cast<double>(options.field.p());
  const std::int64_t free =
      options.exponents ? std::ranges::count_if(*options.exponents, [&](auto e) { return 0 < e && e < n; })
                        : n - 1;
  // Having no root at 0, and over GF(2) none at 1, makes a polynomial likelier to be irreducible.
  const double density = options.any ? 1 : (p == 2 ? 4 : p / (p - 1)) / static_cast<double>(n);
  const std::int64_t heaviest =
      std::min(options.weight.value_or(options.max_weight.value_or(n + 1)), free + 2);
  double total = 0, log_candidates = std::log(p - 1);
  for (std::int64_t weight = 2; weight <= heaviest; ++weight) {
    if (options.weight.value_or(weight) == weight && (options.any || p != 2 || weight % 2 == 1))
      total += std::exp(log_candidates) * density;
    log_candidates +=
        std::log((p - 1) * static_cast<double>(free + 2 - weight) / static_cast<double>(weight - 1));
  }
  return total;
}

/// About how many results one degree has, or 0 if only the search can tell.
double estimated_results(const search::Options& options, std::int64_t n, GroupOrders& groups) {
  const Field field = options.field;
  const bool bounded = options.start || options.stop;
  if (options.judges_crcs() || options.least_weight || (bounded && options.shaped())) return 0;
  const auto p = static_cast<double>(field.p());
  double results = 0;
  if (options.shaped()) {
    results = shaped_estimate(options, n);
  } else {
    const mpz_class first = options.start ? search::monic_below(field, n, *options.start) : 0;
    const mpz_class end =
        options.stop ? search::monic_below(field, n, *options.stop) : search::power(field.p(), n);
    if (end <= first) return 0;
    results = std::exp(log_of(end - first)) * (options.any ? 1 - 1 / p : 1 / static_cast<double>(n));
  }
  if (options.primitive() && results > 0)
    for (const mpz_class& prime : search::factored_group(field, n, groups).primes)
      results *= 1 - std::exp(-log_of(prime));
  if (options.no_reciprocals) results /= 2;
  if (const auto quota = options.quota()) results = std::min(results, static_cast<double>(*quota));
  return results / static_cast<double>(options.shards);
}

double room_for_results() { return 0.75 * static_cast<double>(available_memory()); }

[[noreturn]] void refuse_results(const std::string& how_many) {
  throw TooLarge(fmt::format("the search has {} results, which do not fit in {:.3g} GB of memory", how_many,
                             room_for_results() / 1e9));
}

/// Rows in one block. realloc() moves a large one by its page tables, so growth copies nothing.
class GrowingRows {
 public:
  explicit GrowingRows(std::size_t width) : width_(width) {}

  void reserve(std::size_t rows) {
    const std::size_t bytes = std::max<std::size_t>(rows, 1) * width_ * sizeof(Word);
    void* const moved = std::realloc(words_.get(), bytes);
    if (moved == nullptr) refuse_results(fmt::format("more than {}", size_));
    std::ignore = words_.release();
    words_.reset(static_cast<Word*>(moved));
    capacity_ = rows;
    if (bytes < kSurelyFits) return;
    const std::size_t offset = reinterpret_cast<std::uintptr_t>(moved) % sysconf(_SC_PAGESIZE);
    madvise(static_cast<char*>(moved) - offset, bytes + offset, MADV_HUGEPAGE);
  }

  void append(ConstPolys batch) {
    if (size_ + batch.size() > capacity_) grow(size_ + batch.size());
    Word* to = words_.get() + size_ * width_;
    size_ += batch.size();
    if (batch.width == width_) return void(std::ranges::copy(batch.words, to));
    for (std::size_t i = 0; i < batch.size(); ++i, to += width_)
      std::fill(std::ranges::copy(batch[i], to).out, to + width_, 0);
  }

  Column column() && {
    reserve(size_);
    const Polys values{{words_.get(), size_ * width_}, width_};
    return {.name = "polynomial", .values = values, .memory = std::move(words_)};
  }

 private:
  void grow(std::size_t needed) {
    const auto row_bytes = static_cast<double>(width_ * sizeof(Word));
    std::size_t rows = 2 * needed;
    if (static_cast<double>(rows) * row_bytes > kSurelyFits)
      rows = std::min(rows, static_cast<std::size_t>(room_for_results() / row_bytes));
    if (rows < needed) refuse_results(fmt::format("more than {}", size_));
    reserve(rows);
  }

  std::unique_ptr<Word, void (*)(void*)> words_{nullptr, std::free};
  std::size_t width_, size_ = 0, capacity_ = 0;
};

}  // namespace

Column Context::list(const Query& query) {
  const search::Options options = read_search({api::options_of(query, state_->field, false)}).options;
  const std::size_t width = width_for(options.degrees.back());
  const auto row_bytes = static_cast<double>(width * sizeof(Word));
  const double most =
      static_cast<double>(options.quota().value_or(UINT64_MAX)) * static_cast<double>(options.degrees.size());
  double expected = 0;
  for (std::size_t i = 0; most * row_bytes > kSurelyFits && i < options.degrees.size(); ++i) {
    expected += estimated_results(options, options.degrees[i], state_->groups);
    if (expected * row_bytes > kSurelyFits && expected * row_bytes > room_for_results())
      refuse_results(
          expected > 1e300
              ? "more than 1e300"
              : fmt::format("{} {:.2g}", i + 1 < options.degrees.size() ? "more than" : "about", expected));
  }
  GrowingRows rows(width);
  rows.reserve(static_cast<std::size_t>(1.01 * expected));
  search(query, [&](ConstPolys batch) { return rows.append(batch), true; });
  return std::move(rows).column();
}

}  // namespace polybatch
