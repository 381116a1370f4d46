#include "host/api/rows.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <atomic>
#include <cstring>

#include "host/api/lengths.hpp"
#include "host/pipeline/memory.hpp"
#include "polybatch/error.hpp"

namespace polybatch::api {
namespace {

constexpr std::size_t kHugePage = 2 << 20;

bool is_poly(Field field, std::span<const Word> words) {
  return (field.binary() || std::ranges::all_of(words, [&](Word c) { return c < field.p(); })) &&
         degree(field, trimmed(words)) <= kMaxDegree;
}

/// `count` rows of `width` words, padded with zeros to `wide`. The strides are in words.
void copy_rows(const Word* from, std::size_t from_stride, std::size_t width, Word* to, std::size_t to_stride,
               std::size_t wide, std::size_t count) {
  if (wide == 1 && from_stride == 1 && to_stride == 1) {
    std::copy_n(from, count, to);
  } else if (wide == 1) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) to[i * to_stride] = from[i * from_stride];
  } else {
    for (; count > 0; --count, from += from_stride, to += to_stride)
      for (std::size_t k = 0; k < wide; ++k) to[k] = k < width ? from[k] : 0;
  }
}

/// Pairs of single words are so quick to solve that one pass over both operands shows beside two.
void zip_words(const Word* f, const Word* g, Word* to, std::size_t count) {
  constexpr std::size_t kLine = 8, kAhead = 64 * kLine;
  std::size_t i = 0;
  for (; i + kAhead <= count; i += kLine) {
    __builtin_prefetch(f + i + kAhead - 1), __builtin_prefetch(g + i + kAhead - 1);
    Word first[kLine], second[kLine];
    std::copy_n(f + i, kLine, first), std::copy_n(g + i, kLine, second);
    for (std::size_t k = 0; k < kLine; ++k) to[2 * (i + k)] = first[k], to[2 * (i + k) + 1] = second[k];
  }
  for (; i < count; ++i) to[2 * i] = f[i], to[2 * i + 1] = g[i];
}

/// The last large block that was freed, which begins with its number of pages. A loop over batches then
/// reuses it, where the system would take a sixth as long as a gcd of one word to clear a new one.
std::atomic<std::size_t*> spare_block = nullptr;
constexpr std::size_t kMostSparePages = 32;

/// Faults on small pages would take a fifth as long as a gcd of one word.
std::shared_ptr<void> allocate(std::size_t words) {
  if (words > SIZE_MAX / 16) throw std::bad_alloc();
  const std::size_t bytes = std::max<std::size_t>(words, 1) * sizeof(Word), pages = bytes / kHugePage + 1;
  if (pages <= 2) return std::make_unique_for_overwrite<Word[]>(bytes / sizeof(Word));
  // The system would grant more than it has, and end the process when that is written.
  if (bytes > (std::size_t{1} << 28) && bytes > available_memory()) throw std::bad_alloc();
  std::size_t* block = spare_block.exchange(nullptr);
  if (block == nullptr || *block != pages) {
    std::free(block);
    block = static_cast<std::size_t*>(std::aligned_alloc(kHugePage, pages * kHugePage));
    if (block == nullptr) throw std::bad_alloc();
    madvise(block, pages * kHugePage, MADV_HUGEPAGE);
  }
  return {block, [pages](std::size_t* freed) {
            *freed = pages;
            std::free(pages > kMostSparePages ? freed : spare_block.exchange(freed));
          }};
}

}  // namespace

void check_poly(Field field, std::span<const Word> words, std::string_view place) {
  if (is_poly(field, words)) return;
  const bool too_long = degree(field, trimmed(words)) > kMaxDegree;
  throw InputError(std::string(place) +
                   (too_long ? "the degree is past the limit of 2^20" : "a coefficient is not below p"));
}

std::size_t rows_of(ConstPolys batch) {
  if (batch.width == 0 || batch.words.size() % batch.width != 0)
    throw InputError(fmt::format("{} words do not make rows of width {}", batch.words.size(), batch.width));
  return batch.size();
}

void expect_rows(std::size_t rows, std::size_t wanted) {
  if (rows != wanted)
    throw InputError(fmt::format("one batch has {} rows and another {}; they must be equal", wanted, rows));
}

void check_operand_count(const Operation& operation, std::size_t operands) {
  if (operands < operation.min_operands() || operands > operation.max_operands())
    throw InputError(fmt::format("{} takes '{}', not {} operand{}", operation.name, operation.record(),
                                 operands, operands == 1 ? "" : "s"));
}

std::size_t records_of(std::span<const Operand> operands) {
  std::size_t records = 1;
  for (const Operand& operand : operands) {
    const std::size_t rows = rows_of({operand.words, operand.width});
    if (!operand.negative.empty()) expect_rows(operand.negative.size(), rows);
    if (records == 1) records = rows;
    if (rows != 1) expect_rows(rows, records);
  }
  return records;
}

void interleave(Field field, const Operation& operation, std::span<const Operand> operands, std::size_t begin,
                std::size_t end, Records& records) {
  if (has_length(operation.operands[0].kind))
    return take_with_lengths(field, operation.operands[0].kind, operands[0], begin, end, records);
  const std::size_t width = std::ranges::max(operands, {}, &Operand::width).width, arity = operands.size();
  records.clear();
  Word* const matrix = records.polys.push_rows((end - begin) * arity, width);
  const bool zipped = arity == 2 && width == 1 && operands[0].words.size() == operands[1].words.size();
  if (zipped) zip_words(&operands[0].words[begin], &operands[1].words[begin], matrix, end - begin);
  std::span<const std::uint8_t> negative;
  for (std::size_t k = 0; k < arity; ++k) {
    const Operand& operand = operands[k];
    const std::size_t stride = operand.words.size() == operand.width ? 0 : operand.width;
    if (!operand.lengths.empty()) throw InputError("only sequences and matrices have lengths");
    if (kind_at(operation.operands, k) == ValueKind::integer) {
      negative = operand.negative;
    } else if (!operand.negative.empty()) {
      throw InputError("only an integer can be negative; coefficients are in 0..p-1");
    } else if (!field.binary() || 64 * operand.width > kMaxDegree) {
      for (std::size_t i = begin; i < (stride == 0 ? begin + 1 : end); ++i)
        if (const auto row = operand.words.subspan(i * stride, operand.width); !is_poly(field, row))
          check_poly(field, row, fmt::format("row {}: ", stride == 0 ? 0 : i));
    }
    if (zipped) continue;
    copy_rows(operand.words.data() + begin * stride, stride, operand.width, matrix + k * width, arity * width,
              width, end - begin);
  }
  if (negative.empty()) return records.close(arity, end - begin);
  for (std::size_t i = begin; i < end; ++i) {
    if (negative[negative.size() == 1 ? 0 : i] != 0) records.mark_negative();
    records.close(arity);
  }
}

Column make_column(const Parameter& result, std::size_t records, std::size_t width) {
  Column column{result.name, result.kind};
  switch (result.kind) {
    case ValueKind::polynomial:
    case ValueKind::integer:
      if (records > SIZE_MAX / width) throw std::bad_alloc();
      column.memory = allocate(records * width);
      column.values = {{static_cast<Word*>(column.memory.get()), records * width}, width};
      break;
    case ValueKind::verdict: column.answers.resize(records); break;
    case ValueKind::factorisation: column.factorisations.resize(records); break;
    case ValueKind::roots: column.roots.resize(records); break;
    case ValueKind::bound:
    case ValueKind::bounds:
    case ValueKind::witnesses: column.bounds.resize(records); break;
    case ValueKind::components: column.components.resize(records); break;
    case ValueKind::sequence:
    case ValueKind::matrix: break;  // only operands
  }
  return column;
}

void copy_out(const PolyList& from, std::size_t first, std::size_t step, Polys to, std::size_t begin) {
  if (const std::size_t width = from.width(); width != 0 && width <= to.width)
    return copy_rows(from.data() + first * width, step * width, width, to.words.data() + begin * to.width,
                     to.width, to.width, from.size() / step);
  for (std::size_t k = first, i = begin; k < from.size(); k += step, ++i) {
    const PolyView f = from[k];
    if (f.size() > to.width)
      throw InputError(fmt::format("row {}: the result takes {} words, but the output has width {}", i,
                                   f.size(), to.width));
    std::fill(std::ranges::copy(f, to[i].data()).out, to[i].data() + to.width, 0);
  }
}

void scatter(Results& results, std::span<Column> columns, std::size_t begin) {
  if (!results.rejections.empty())
    throw InputError(
        fmt::format("row {}: {}", begin + results.rejections[0].record, results.rejections[0].cause));
  const auto at = static_cast<std::ptrdiff_t>(begin);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    Column& column = columns[k];
    if (!results.verdicts.empty())
      std::memcpy(column.answers.data() + begin, results.verdicts.data(), results.verdicts.size());
    switch (column.kind) {
      case ValueKind::polynomial:
      case ValueKind::integer:
        copy_out(results.values.polys, k, results.values.arity(), column.values, begin);
        break;
      case ValueKind::verdict: break;
      case ValueKind::factorisation:
        std::ranges::move(results.factorisations, column.factorisations.begin() + at);
        break;
      case ValueKind::roots: std::ranges::move(results.roots, column.roots.begin() + at); break;
      case ValueKind::bound:
      case ValueKind::bounds:
      case ValueKind::witnesses: std::ranges::copy(results.bounds, column.bounds.begin() + at); break;
      case ValueKind::components:
        std::ranges::move(results.components, column.components.begin() + at);
        break;
      case ValueKind::sequence:
      case ValueKind::matrix: break;
    }
  }
}

}  // namespace polybatch::api
