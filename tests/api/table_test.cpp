// The table of operations through the public interface: in memory, and from file to file.
#include <gtest/gtest.h>

#include "host/notation/notation.hpp"
#include "host/ops/method.hpp"
#include "polybatch/polybatch.hpp"
#include "tests/support/scratch.hpp"

namespace polybatch {
namespace {

using Matrix = std::vector<Word>;

Matrix row_of(const Column& column, std::size_t row) { return to_poly(trimmed(column.values[row])); }

bool takes_only_numbers_and_polys(const Operation& operation) {
  return std::ranges::all_of(operation.operands, [](const Parameter& operand) {
    return operand.kind == ValueKind::polynomial || operand.kind == ValueKind::integer;
  });
}

// The operands differ in width and fill them, which shows whether the widths of the results suffice.
TEST(Table, EveryRowInMemoryAgreesWithItsLibraryTwin) {
  constexpr std::size_t kRows = 24;
  Random random(1);
  for (const Word p : {Word{2}, Word{13}}) {
    const Field field(p);
    Context context(p, {.threads = 2});
    GroupOrders groups(field);
    for (const Operation& operation : operations()) {
      if (operation.method->library == nullptr || !takes_only_numbers_and_polys(operation)) continue;
      std::vector<Matrix> matrices(operation.operands.size() + (operation.variadic ? 1 : 0));
      std::vector<Operand> operands;
      for (Matrix& matrix : matrices) {
        const std::size_t width = 1 + random.below(p == 2 ? 2 : 5);
        for (std::size_t i = 0; i < kRows; ++i)
          for (const Word word : random.poly(field, (p == 2 ? 64 : 1) * width - 1)) matrix.push_back(word);
        operands.push_back({matrix, width});
      }
      const std::vector<Column> columns = context.compute(operation.name, operands);
      for (std::size_t i = 0; i < kRows; ++i) {
        std::vector<PolyView> record(operands.size());
        for (std::size_t k = 0; k < record.size(); ++k)
          record[k] = ConstPolys{operands[k].words, operands[k].width}[i];
        Results twin;
        operation.method->library({field, groups}, {record}, twin);
        SCOPED_TRACE(std::string(operation.name) + ", p = " + std::to_string(p) + ", row " +
                     std::to_string(i));
        const Column& first = columns[0];
        EXPECT_EQ(static_cast<Verdict>(first.answers.empty() ? Answer::yes : first.answers[i]),
                  twin.verdict(0));
        for (std::size_t k = 0; k < twin.values.count(0); ++k)
          EXPECT_EQ(row_of(columns.at(k), i), to_poly(twin.values.at(0, k)));
        EXPECT_TRUE(twin.factorisations.empty() || first.factorisations.at(i) == twin.factorisations[0]);
        EXPECT_TRUE(twin.roots.empty() || first.roots.at(i) == twin.roots[0]);
      }
    }
  }
}

TEST(Table, BroadcastsAndTakesSignsAndOptions) {
  Context context;
  const Matrix bases{0x53, 0x11b, 0x53, 0}, exponents{1, 1, 2, 0}, aes{0x11b};
  const std::vector<std::uint8_t> negative{1, 1, 0, 1};
  const Column powers = context.compute("powmod", {{bases}, {exponents, 1, negative}, {aes}})[0];
  EXPECT_EQ(powers.answers, (std::vector{Answer::yes, Answer::no, Answer::yes, Answer::yes}));
  EXPECT_TRUE(std::ranges::equal(powers.values.words, Matrix{0xca, 0, 0xb5, 1}));
  EXPECT_EQ(row_of(context.compute("convert", {{aes}}, {{"reciprocal", ""}})[0], 0), Matrix{0x1b1});
  EXPECT_EQ(row_of(context.compute("convert", {{aes}})[0], 0), aes);
  EXPECT_EQ(context.compute("xgcd", {{aes}, {aes}, {aes}}).back().name, "v2");
  EXPECT_EQ(context.compute("gcd", {{}, {aes}})[0].values.size(), 0U);
}

TEST(Table, FindsSharedFactors) {
  const Matrix polys{0b1001, 0b1011, 0b101};
  EXPECT_TRUE(std::ranges::equal(Context().compute("shared", {{polys}})[0].values.words, Matrix{3, 1, 3}));
  const std::vector<Column> pairs = Context().compute("shared", {{polys}}, {{"pairs", ""}});
  ASSERT_EQ(pairs[0].values.size(), 1U);
  EXPECT_EQ((std::array{pairs[0].values[0][0], pairs[1].values[0][0], pairs[2].values[0][0]}),
            (std::array<Word, 3>{1, 3, 3}));
  EXPECT_EQ(Context().compute("shared", {{}})[0].values.size(), 0U);
}

std::string refusal(const std::function<void()>& call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Table, NamesWhatIsWrong) {
  Context context(5);
  const Matrix f{1, 2, 3}, g{1, 0, 1}, unreduced{1, 1, 5}, two{1, 1};
  const std::pair<std::function<void()>, const char*> cases[] = {
      {[&] { context.compute("divmod", {{f}, {g}}); }, "row 1: division by zero"},
      {[&] { context.compute("roots", {{g}}); }, "row 1: every element"},
      {[&] { context.compute("lcm", {{f}, {unreduced}}); }, "row 2: a coefficient"},
      {[&] { context.compute("lcm", {{f}, {two}}); }, "one batch has 3 rows"},
      {[&] { context.compute("lcm", {{f}}); }, "lcm takes 'f; g; ...', not 1 operand"},
      {[&] { context.compute("gdc", {{f}, {f}}); }, "there is no operation"},
      {[&] { context.compute("convert", {{f}}, {{"reciprocals", ""}}); }, "the nearest is --reciprocal"},
      {[&] { context.compute("convert", {{f}}, {{"reciprocal", "false"}}); }, "takes no value"},
      {[&] { context.count({.degree = 4, .options = {{"prime", "3"}}}); }, "has no option '--prime'"},
      {[] { command_named("gcd").run({.options = {{"prim", "7"}}}); }, "the nearest is --prime"},
      {[] { command_named("gcd").check({.options = {{"prime", "7"}, {"prime", "5"}}}); }, "given twice"}};
  for (const auto& [call, part] : cases)
    EXPECT_NE(refusal(call).find(part), std::string::npos) << refusal(call);
}

TEST(Table, AQueryTakesEveryOptionOfASearch) {
  Context context;
  Matrix found;
  context.search({.options = {{"degree", "4..5"}, {"no-reciprocals", ""}, {"max-weight", "3"}}},
                 [&](ConstPolys polys) {
                   found.insert(found.end(), polys.words.begin(), polys.words.end());
                   return true;
                 });
  EXPECT_EQ(found, (Matrix{0x13, 0x25}));
  const testing::Scratch folder;
  std::uint64_t total = 0;
  for (const std::string shard : {"1", "2", "1"})
    total += context.count(
        {.degree = 16, .options = {{"shard", shard + "/2"}, {"checkpoint", folder.path() + "/" + shard}}});
  EXPECT_EQ(total, 2048 + context.count({.degree = 16, .options = {{"stop", "0x18000"}}}));
}

TEST(Table, CallsReportProgressAndCanBeCancelled) {
  Progress last;
  bool go_on = true;
  Context context(
      2, {.threads = 2, .on_progress = [&](const Progress& progress) { return last = progress, go_on; }});
  const Matrix polys(50'000, 0x11d);
  context.compute("gcd", {{polys}, {polys}});
  EXPECT_EQ(last.count, polys.size());
  EXPECT_EQ(last.fraction, 1);
  go_on = false;
  EXPECT_THROW(context.compute("gcd", {{polys}, {polys}}), Cancelled);
  EXPECT_THROW(context.compute("shared", {{polys}}), Cancelled);
  EXPECT_THROW(context.count({.degree = 60}), Cancelled);
  go_on = true;
  EXPECT_EQ(context.count({.degree = 8}), 16U);
}

TEST(Commands, StreamFromFileToFile) {
  const testing::Scratch folder;
  const std::string out = folder.path() + "/out.csv";
  std::vector<std::string> errors;
  Arguments arguments{.options = {{"prime", "7"}, {"output", out}, {"keep-going", ""}},
                      .files = {folder.write("in.txt", "x^2 + 6; 2x + 5\nx; 0\n")},
                      .on_error = [&](const std::string& text) { errors.push_back(text); }};
  const Summary summary = command_named("invmod").run(arguments);
  const std::string written = testing::read_file(out);
  EXPECT_TRUE(written.starts_with("line,inverse,error\n1,none,\n2,error,")) << written;
  EXPECT_EQ(summary.progress.count, 2U);
  EXPECT_EQ(summary.bad, 1U);
  EXPECT_EQ(errors.size(), 1U);

  arguments.on_progress = [](const Progress&) { return false; };
  EXPECT_THROW(command_named("gcd").run(arguments), Cancelled);
  EXPECT_EQ(testing::read_file(out), written);
}

}  // namespace
}  // namespace polybatch
