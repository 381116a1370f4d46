#include "host/engine/arithmetic.hpp"

#include "host/engine/batch_work.hpp"
#include "kernels/routing.hpp"

namespace polybatch {
namespace {

using kernels::Op;

constexpr std::uint64_t kOneByOne = 0;  // the key of the group that no kernel suits

/// Positive, and shared by sizes within a quarter of each other, so that padding wastes little.
std::uint64_t size_class(std::int64_t size) {
  const int dropped = std::max(static_cast<int>(std::bit_width(static_cast<Word>(size))) - 3, 0);
  return 4 * dropped + (size >> dropped) + 1;
}

std::int64_t bit_length(PolyView integer) { return degree(Field(), integer) + 1; }

}  // namespace

Arithmetic::Arithmetic(Field field, Dispatcher& dispatcher, OneByOne& one_by_one)
    : field_(field),
      dispatcher_(dispatcher),
      one_by_one_(one_by_one),
      crossover_(field, dispatcher.instruction_set()) {}

void Arithmetic::run(Op op, const PolyList& in, PolyList& out) {
  out.clear();
  if (in.empty() || run_few(op, in, out) || run_single_words(op, in, out)) return;
  if (op == Op::lfsr && run_equal_lengths(in, out)) return;
  op == Op::lfsr ? classify_by_length(in) : classify(op, in);
  if (groups_.all().size() == 1) return run_group(op, groups_.all().front(), in, out);

  const std::size_t results = results_of(op);
  places_.resize(degrees_.size());
  unordered_.clear();
  for (const Groups::Group& group : groups_.all()) {
    for (std::size_t i = 0; i < group.records.size(); ++i)
      places_[group.records[i]] = unordered_.size() + i * results;
    run_group(op, group, in, unordered_);
  }
  for (const std::size_t place : places_)
    for (std::size_t k = 0; k < results; ++k) out.push(unordered_[place + k]);
}

/// Sorting a handful of small records into groups would take as long as solving them.
bool Arithmetic::run_few(Op op, const PolyList& in, PolyList& out) {
  const std::size_t count = is_modular(op) ? in.size() / 3 : op == Op::lfsr ? in.size() : in.size() / 2;
  if (count > routing::kFewRecords || dispatcher_.forced()) return false;
  std::int64_t highest = 0;
  for (std::size_t i = 0; i < in.size(); ++i) highest = std::max(highest, degree(field_, in[i]));
  if (crossover_.kernels_win(cost_class_of(op), highest, count)) return false;
  for (std::size_t record = 0; record < count; ++record) one_by_one_.run(op, in, record, out);
  return true;
}

/// Euclid and products on single words are so quick that sorting the records would show.
bool Arithmetic::run_single_words(Op op, const PolyList& in, PolyList& out) {
  if (!field_.binary() || in.width() != 1 || has_exponent(op) || op == Op::lfsr) return false;
  const Word* const words = in.data();
  Word seen = 2;
  for (std::size_t i = 0; i < in.size() && seen >> 63 == 0; ++i) seen |= words[i];
  const auto degree_of = [](Word f) { return static_cast<int>(std::bit_width(f)) - 1; };
  kernels::Batch batch{op, 2, in.size() / operands_of(op), degree_of(seen), 0, 0, words, 1};
  if (is_modular(op)) {
    batch.modulus_degree = degree_of(words[2]);
    if (batch.modulus_degree < 1) return false;
    for (std::size_t i = 2; i < in.size(); i += 3)
      if (words[i] >> batch.modulus_degree != 1) return false;
  }
  if (!suits_kernels(batch)) return false;
  launch(batch, in, out);
  return true;
}

/// Likewise for sequences, which mostly have one length.
bool Arithmetic::run_equal_lengths(const PolyList& in, PolyList& out) {
  const std::size_t width = in.width();
  if (width == 0 || in[0].size() != width) return false;
  const auto terms = static_cast<int>(degree(field_, in[0]));
  const int shift = field_.binary() ? terms % 64 : 0;
  Word differing = 0;  // from the 1 that ends a sequence
  for (std::size_t i = 1; i <= in.size(); ++i) differing |= (in.data()[i * width - 1] >> shift) ^ 1;
  const kernels::Batch batch{Op::lfsr, field_.p(), in.size(), terms,
                             0,        0,          in.data(), static_cast<int>(width)};
  if (differing != 0 || terms == 0 || !suits_kernels(batch)) return false;
  launch(batch, in, out);
  return true;
}

void Arithmetic::classify(Op op, const PolyList& in) {
  const std::size_t operands = operands_of(op), count = in.size() / operands;
  const bool forced = dispatcher_.forced();
  const int unit = field_.binary() ? 4 : 1;  // the smallest sizes share a class
  groups_.clear();
  degrees_.resize(count);
  for (std::size_t record = 0; record < count; ++record) {
    const std::int64_t f = degree(field_, in[record * operands]);
    const PolyView second = in[record * operands + 1];
    const std::int64_t g = has_exponent(op) ? f : degree(field_, second);
    const std::int64_t m = is_modular(op) ? degree(field_, in[record * operands + 2]) : 1;
    const std::int64_t higher = std::max({f, g, m});
    degrees_[record] = static_cast<std::int32_t>(higher);

    std::uint64_t key = is_scalar(op) ? std::max<std::int64_t>({f, g, 0}) : size_class(higher >> unit);
    if (is_modular(op)) key = m < 1 ? kOneByOne : key | m << 16;
    if (has_exponent(op) && key != kOneByOne) key |= size_class(bit_length(second) / 16) << 8;
    if (!has_exponent(op) && !forced && !crossover_.balanced(std::min(f, g), higher)) key = kOneByOne;
    if (has_exponent(op) && !forced && !dispatcher_.devices().on_gpu() &&
        crossover_.long_power_wins(second, in[record * operands + 2], true))
      key = kOneByOne;
    groups_.add(key, record);
  }
}

/// The sequences of a tile take their steps together, so they must be of one length.
void Arithmetic::classify_by_length(const PolyList& in) {
  groups_.clear();
  degrees_.resize(in.size());
  for (std::size_t record = 0; record < in.size(); ++record) {
    degrees_[record] = static_cast<std::int32_t>(degree(field_, in[record]));
    groups_.add(degrees_[record], record);
  }
}

void Arithmetic::run_group(Op op, const Groups::Group& group, const PolyList& in, PolyList& out) {
  const std::size_t operands = operands_of(op);
  kernels::Batch batch{op, field_.p(), group.records.size()};
  for (const std::size_t record : group.records) {
    batch.degree = std::max(batch.degree, degrees_[record]);
    if (has_exponent(op))
      batch.exponent_bits = std::max(batch.exponent_bits, static_cast<int>(bit_length(in[3 * record + 1])));
  }
  if (group.key == kOneByOne || !suits_kernels(batch)) {
    for (const std::size_t record : group.records) one_by_one_.run(op, in, record, out);
    return;
  }
  if (is_modular(op))
    batch.modulus_degree = static_cast<int>(degree(field_, in[3 * group.records.front() + 2]));

  const std::size_t width =
      std::max(field_.words_for(batch.degree + 1), Field().words_for(batch.exponent_bits));
  const bool in_place = in.width() >= width && batch.count * operands == in.size();
  if (!in_place) {
    packed_.clear();
    dispatcher_.devices().pin(packed_, batch.count * operands * width);
    Word* row = packed_.push_rows(batch.count * operands, width);
    for (const std::size_t record : group.records) {
      for (std::size_t k = 0; k < operands; ++k, row += width) {
        const PolyView f = in[record * operands + k];
        std::fill(std::copy(f.begin(), f.end(), row), row + width, 0);
      }
    }
  }
  batch.in = (in_place ? in : packed_).data();
  batch.in_width = static_cast<int>(in_place ? in.width() : width);
  launch(batch, in_place ? in : packed_, out);
}

bool Arithmetic::suits_kernels(const kernels::Batch& batch) const {
  if (batch.degree > dispatcher_.cpu().max_degree(batch.op, batch.p)) return false;
  return dispatcher_.forced() || crossover_.kernels_win(cost_class_of(batch.op), batch.degree, batch.count);
}

void Arithmetic::launch(kernels::Batch batch, const PolyList& in, PolyList& out) {
  const int length = is_modular(batch.op) ? batch.modulus_degree : is_scalar(batch.op) ? 1 : batch.degree + 1;
  batch.out_width = static_cast<int>(field_.words_for(length));
  dispatcher_.devices().pin(out, batch.count * results_of(batch.op) * batch.out_width);
  dispatcher_.run(BatchWork{field_, batch, in.narrow()}, out);
}

}  // namespace polybatch
