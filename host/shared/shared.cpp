#include "host/shared/shared.hpp"

#include <fmt/format.h>

#include "host/libraries/arithmetic.hpp"
#include "host/notation/notation.hpp"
#include "host/pipeline/parallel_for.hpp"
#include "host/reference/reference.hpp"
#include "host/reference/scatter.hpp"
#include "host/shared/factor_counts.hpp"
#include "host/shared/product_tree.hpp"
#include "kernels/routing.hpp"

namespace polybatch {
namespace {

// Enough pairs for the kernels to run at full speed, few enough to stay in the cache.
constexpr std::size_t kBatchWords = 1 << 15;

SharedMethod fastest_method(Field field, const PolyList& polys, std::int64_t highest_degree) {
  if (routing::all_pairs_win(field.p(), polys.size(), highest_degree)) return SharedMethod::all_pairs;
  return routing::factoring_wins(field.p(), polys.size(), polys.words(), highest_degree)
             ? SharedMethod::factoring
             : SharedMethod::tree;
}

bool is_one(PolyView f) { return f.size() == 1 && f[0] == 1; }

Poly reference_part(Field field, const PolyList& polys, std::size_t i) {
  const PolyView f = polys[i];
  Poly others{1};
  for (std::size_t j = 0; j < polys.size(); ++j)
    if (j != i)
      others =
          f.empty() ? reference::mul(field, others, polys[j]) : reference::mulmod(field, others, polys[j], f);
  return degree(field, others) > kMaxDegree ? Poly() : reference::gcd(field, f, others);
}

/// What can be checked without the whole data set: f's part divides f, and holds all it shares with `other`.
bool is_plausible(Field field, PolyView f, PolyView other, PolyView part) {
  if (part.empty()) return f.empty();
  return reference::divmod(field, f, part)[1].empty() &&
         reference::gcd(field, part, other) == reference::gcd(field, f, other);
}

}  // namespace

SharedFactors::SharedFactors(Field field, Verify verify, Devices& devices, unsigned threads,
                             std::function<void()> poll)
    : field_(field),
      verify_(verify),
      devices_(devices),
      threads_(devices.workers(threads)),
      poll_(std::move(poll)),
      groups_(field) {
  for (unsigned worker = 0; worker < threads_; ++worker)
    gcds_.emplace_back(operation_named("gcd"), Domain{field, groups_}, verify, devices);
}

PolyList SharedFactors::parts(const PolyList& polys, SharedMethod method) {
  const Stopwatch watch;
  gcd_seconds_ = 0;
  const std::size_t count = polys.size();
  std::int64_t highest = 0, total = 0;
  bool has_zero = false;
  for (std::size_t i = 0; i < count; ++i) {
    highest = std::max(highest, degree(field_, polys[i]));
    total += degree(field_, polys[i]);
    has_zero = has_zero || polys[i].empty();
  }

  const bool on_reference = devices_.kind() == DeviceKind::reference;
  std::vector<Poly> found(count, Poly{1});
  if (on_reference) {
    for_each_range(count, 1, threads_, [&](std::size_t i, std::size_t, unsigned) {
      poll_();
      found[i] = reference_part(field_, polys, i);
    });
  } else if (has_zero && count > 1) {
    found = with_zeros(polys);
  } else if (count > 1) {
    if (method == SharedMethod::fastest) method = fastest_method(field_, polys, highest);
    found = method == SharedMethod::tree        ? by_tree(polys)
            : method == SharedMethod::all_pairs ? by_all_pairs(polys)
                                                : by_factoring(polys);
  }
  PolyList parts;
  for (const Poly& part : found) parts.push(part);

  if (verify_ == Verify::all && !on_reference) {
    for_each_range(count, 1, threads_, [&](std::size_t i, std::size_t, unsigned) { check(polys, parts, i); });
    checked_ += count;
  } else if (verify_ == Verify::sample && !on_reference) {
    devices_.budget().earn(std::max(watch.seconds() - gcd_seconds_ / threads_, 0.0));
    check_sample(polys, parts, has_zero ? total : highest);
  }
  return parts;
}

/// n bounds the degree of every product on the way.
void SharedFactors::check_sample(const PolyList& polys, const PolyList& parts, std::int64_t n) {
  const std::size_t count = polys.size();
  const double euclid = reference::euclid_seconds(field_, n);
  const double whole = 2 * static_cast<double>(count) * reference::product_seconds(field_, n, n) + euclid;
  reference::Budget& budget = devices_.budget();
  for (reference::Scatter records(count, 0); !records.done();) {
    const std::size_t i = records.next();
    if (budget.spend(whole, reference::Claim::first, [&] { check(polys, parts, i); })) {
      ++checked_;
      continue;
    }
    const auto spot_check = [&] {
      if (!is_plausible(field_, polys[i], polys[(i + 1) % count], parts[i])) check(polys, parts, i);
    };
    if (count == 1 || !budget.spend(2 * euclid, reference::Claim::first, spot_check)) break;
  }
}

void SharedFactors::check(const PolyList& polys, const PolyList& parts, std::size_t i) {
  poll_();
  const Poly wanted = reference_part(field_, polys, i);
  if (compare(parts[i], wanted) == 0) return;
  throw Mismatch(i,
                 fmt::format("shared over Z_{} failed verification\n  input: {}\n  {}: {}\n  reference: {}",
                             field_.p(), format_poly(field_, polys[i]), devices_.description(),
                             format_poly(field_, parts[i]), format_poly(field_, wanted)));
}

void SharedFactors::run_gcds(unsigned worker, const Records& pairs, Results& results) {
  poll_();
  try {
    const Stopwatch watch;
    gcds_[worker].resume();
    gcds_[worker].run(pairs, results);
    gcd_seconds_ += watch.seconds();
  } catch (const Mismatch& mismatch) {
    throw VerificationError(mismatch.what());  // its index is that of a pair, not of a record
  }
}

std::vector<Poly> SharedFactors::by_tree(const PolyList& polys) {
  std::vector<Poly> parts(polys.size());
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = to_poly(polys[i]);
  parts = others_modulo_each(field_, Multiplier(field_, devices_), std::move(parts), {threads_, poll_});
  const std::size_t step = devices_.chunk_rows(parts.size(), 2 * polys.words() / polys.size() + 1,
                                               1 + kBatchWords / 2 * polys.size() / polys.words());
  for_each_range(
      parts.size(), step, threads_,
      [&](std::size_t begin, std::size_t end, unsigned worker) {
        Records pairs;
        Results results;
        for (std::size_t i = begin; i < end; ++i) {
          pairs.polys.push(polys[i]);
          pairs.polys.push(parts[i]);
        }
        pairs.close(2, end - begin);
        run_gcds(worker, pairs, results);
        for (std::size_t i = begin; i < end; ++i) parts[i] = to_poly(results.values.polys[i - begin]);
      },
      devices_.announcer());
  return parts;
}

// gcd(f, g h) = d gcd(f / d, h) with d = gcd(f, g). So each f meets the others in turn and gives up what it
// shares, and at most deg f of its meetings need a division.
std::vector<Poly> SharedFactors::by_all_pairs(const PolyList& polys) {
  const std::size_t count = polys.size();
  std::vector<Poly> rests(count);
  for_each_range(
      count, 256, threads_,
      [&](std::size_t begin, std::size_t end, unsigned worker) {
        Records pairs;
        Results results;
        for (std::size_t i = begin; i < end; ++i) rests[i] = to_poly(polys[i]);
        for (std::size_t distance = 1; distance < count; ++distance) {
          pairs.clear();
          for (std::size_t i = begin; i < end; ++i) {
            pairs.polys.push(rests[i]);
            pairs.polys.push(polys[i + distance - (i + distance < count ? 0 : count)]);
          }
          pairs.close(2, end - begin);
          run_gcds(worker, pairs, results);
          for (std::size_t i = begin; i < end; ++i)
            if (const PolyView d = results.values.polys[i - begin]; !is_one(d))
              rests[i] = std::move(libraries::divmod(field_, rests[i], d)[0]);
        }
        for (std::size_t i = begin; i < end; ++i)
          rests[i] = libraries::monic(field_, libraries::divmod(field_, polys[i], rests[i])[0]);
      },
      devices_.announcer());
  return rests;
}

// A record shares an irreducible factor as often as both it and the others together have it.
std::vector<Poly> SharedFactors::by_factoring(const PolyList& polys) const {
  const std::size_t step = std::min<std::size_t>(1 + polys.size() / (16 * threads_), 256);
  std::vector<std::vector<Factor>> factors(polys.size());
  for_each_range(polys.size(), step, threads_, [&](std::size_t begin, std::size_t end, unsigned /*worker*/) {
    poll_();
    Engine engine(field_, devices_);
    for (std::size_t i = begin; i < end; ++i) factors[i] = engine.factor(polys[i]).factors;
  });
  keep_shared_multiplicities(factors, threads_);

  const Multiplier mul(field_, devices_);
  std::vector<Poly> parts(polys.size(), Poly{1});
  for_each_range(polys.size(), step, threads_, [&](std::size_t begin, std::size_t end, unsigned) {
    for (std::size_t i = begin; i < end; ++i)
      for (const auto& [prime, times] : factors[i])
        for (auto k = times; k > 0; --k) parts[i] = mul(parts[i], prime);
  });
  return parts;
}

// The others of any record but a lone zero multiply to zero, and gcd(f, 0) = f.
std::vector<Poly> SharedFactors::with_zeros(const PolyList& polys) {
  std::vector<Poly> parts;
  Records others;
  others.polys.push_word(1);
  for (std::size_t i = 0; i < polys.size(); ++i) {
    parts.push_back(libraries::monic(field_, polys[i]));
    if (!parts.back().empty()) others.polys.push(parts.back());
  }
  if (others.polys.size() < polys.size()) return parts;
  others.close(others.polys.size());
  Results product;
  Evaluator(operation_named("mul"), {field_, groups_}, Verify::none, devices_).run(others, product);
  if (product.rejections.empty())
    *std::ranges::find_if(parts, &Poly::empty) = to_poly(product.values.at(0, 0));
  return parts;
}

// A common factor of two records divides the shared part of each, so the parts stand in for the records.
void SharedFactors::pairs(const PolyList& polys, const PolyList& parts,
                          const std::function<void(std::size_t, std::size_t, PolyView)>& visit) {
  std::vector<std::size_t> flagged;
  PolyList operands;
  for (std::size_t i = 0; i < polys.size(); ++i) {
    if (is_one(parts[i])) continue;
    flagged.push_back(i);
    operands.push(polys[i].empty() ? polys[i] : parts[i]);
  }

  struct Cursor {
    std::size_t i, j;
  };
  struct Slot {
    Cursor first;
    Records pairs;
    Results gcds;
  };
  const auto advance = [&](Cursor& at) {
    if (++at.j == flagged.size()) at = {at.i + 1, at.i + 2};
  };
  std::vector<Slot> slots(ordered_slots(threads_));
  Cursor next{0, 1};
  Stages stages;
  stages.take = [&](unsigned index) {
    Slot& slot = slots[index];
    slot.first = next;
    slot.pairs.clear();
    for (; next.j < flagged.size() && slot.pairs.polys.words() + slot.pairs.polys.size() < 2 * kBatchWords;
         advance(next)) {
      slot.pairs.polys.push(operands[next.i]);
      slot.pairs.polys.push(operands[next.j]);
    }
    slot.pairs.close(2, slot.pairs.polys.size() / 2);
    return slot.pairs.size() > 0;
  };
  stages.announce = devices_.announcer();
  stages.work = [&](unsigned index, unsigned worker) {
    run_gcds(worker, slots[index].pairs, slots[index].gcds);
  };
  stages.deliver = [&](unsigned index) {
    const PolyList& gcds = slots[index].gcds.values.polys;
    Cursor at = slots[index].first;
    for (std::size_t k = 0; k < gcds.size(); ++k, advance(at))
      if (!is_one(gcds[k])) visit(flagged[at.i], flagged[at.j], gcds[k]);
    return true;
  };
  run_ordered(threads_, stages);
}

std::optional<std::size_t> lone_zero_past_limit(const PolyList& polys, const PolyList& parts) {
  std::optional<std::size_t> zero;
  for (std::size_t i = 0; i < polys.size(); ++i)
    if (polys[i].empty() && std::exchange(zero, i)) return std::nullopt;
  return zero && parts[*zero].empty() ? zero : std::nullopt;
}

std::uint64_t SharedFactors::verified() const {
  std::uint64_t total = checked_;
  for (const Evaluator& gcds : gcds_) total += gcds.verified();
  return total;
}

}  // namespace polybatch
