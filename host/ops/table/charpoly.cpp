// charpoly: on packed rows over GF(2), and otherwise on FLINT.
#include "host/core/matrix.hpp"
#include "host/libraries/linear.hpp"
#include "host/ops/table/row.hpp"
#include "host/reference/linear.hpp"
#include "kernels/algorithms/krylov.hpp"

namespace polybatch::ops {
namespace {

/// On the least power of two of words that holds a row.
template <int kWords = 1>
void append_binary_charpoly(Environment& env, MatrixView a, std::vector<Word>& basis, Results& results) {
  if constexpr (64 * kWords < kMaxMatrixSize) {
    if (a.row_words() > kWords) return append_binary_charpoly<2 * kWords>(env, a, basis, results);
  }
  const std::size_t n = a.size();
  const Word* rows = a.row(0).data();
  if (a.row_words() < kWords) {
    env.words.assign(n * kWords, 0);
    for (std::size_t i = 0; i < n; ++i) std::ranges::copy(a.row(i), &env.words[i * kWords]);
    rows = env.words.data();
  }
  using Krylov = kernels::Krylov<kWords>;
  std::array<Word, kWords + 1> f{};
  basis.resize(2 * n * kWords);
  Krylov::characteristic(rows, static_cast<int>(n), f.data(),
                         reinterpret_cast<typename Krylov::Row*>(basis.data()));
  f[n / 64] |= Word{1} << n % 64;
  results.append(trimmed(f));
}

void charpoly_batch(Environment& env, const Records& records, Results& results) {
  std::vector<Word> basis;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (env.field.binary()) {
      append_binary_charpoly(env, MatrixView(env.field, records.polys[i]), basis, results);
    } else {
      results.append(libraries::charpoly(env.field, records.polys[i]));
    }
  }
}

double charpoly_seconds(Field field, Operands a) {
  const auto n = static_cast<double>(MatrixView(field, a[0]).size());
  return reference::element_seconds(field, n * n * (n + 30));
}

}  // namespace

Operation charpoly_row() {
  static const Method method{
      .batch = charpoly_batch,
      .library = direct<libraries::charpoly>,
      .reference = direct<reference::charpoly>,
      .seconds = charpoly_seconds,
      .coverage = {.draw = draw_matrix, .binary_reach = 130, .odd_reach = 16, .benchmarks = {{2, 64, 512}}}};
  return {.name = "charpoly",
          .summary = "The characteristic polynomial det(x*I - A) of a matrix",
          .example = "-p 7 -e '[[0, 1], [1, 1]]'",
          .operands = {{"A", ValueKind::matrix}},
          .results = {{"charpoly"}},
          .method = &method};
}

}  // namespace polybatch::ops
