// Sequences and matrices as the command line reads and writes them, `search --formula`, and long steps.
#include "cli/progress.hpp"
#include "polybatch/commands.hpp"
#include "polybatch/error.hpp"
#include "tests/cli/expect.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

TEST(Sequences, AreReadAsTheyAreWritten) {
  for (const char* text : {"1101011110001\n", "\"1101011110001\"\r\n", "bits\n1101011110001",
                           "s = 1101011110001 // observed\n", "1 1 0 1 0 1 1 1 1 0 0 0 1\n",
                           "1,1,0,1,0,1,1,1,1,0,0,0,1\n", "1\t1\t0\t1\t0\t1\t1\t1\t1\t0\t0\t0\t1\n",
                           "(1, 1, 0, 1, 0, 1, 1, 1, 1, 0, 0, 0, 1)\n", "[1 1 0 1 0 1 1\n 1 1 0 0 0 1]\n",
                           "array([1, 1, 0, 1, 0, 1, 1,\n       1, 1, 0, 0, 0, 1], dtype=uint8)\n",
                           "[1. 1. 0. 1. 0. 1. 1. 1. 1. 0. 0. 0. 1.]\n"})
    EXPECT_TRUE(prints(run_cli({"lfsr"}, text), "4\tx^4 + x + 1\n")) << text;
  EXPECT_TRUE(prints(run_cli({"lfsr", "--column", "bits"}, "id,bits\n7,0001\n8,\"[1, 1]\"\n"),
                     "4\tx^4 + 1\n1\tx + 1\n"));
  EXPECT_TRUE(prints(run_cli({"lfsr", "--split"}, "[[1 1 1]\n [0 0 0]]\n"), "1\tx + 1\n0\t1\n"));
  EXPECT_TRUE(prints(run_cli({"lfsr", "-p", "7", "-e", "[1, -1, 1, -1]", "-e", "[]"}), "1\tx + 1\n0\t1\n"));
  EXPECT_TRUE(says(run_cli({"lfsr", "-e", "[1, 1, 2, 3, 5]"}), 0, "reduced mod 2"));
  EXPECT_TRUE(says(run_cli({"lfsr"}, "1\n0\n1\n"), 0, "sequence of one term"));
}

TEST(Sequences, AreRefusedWhereAReadingWouldBeAGuess) {
  for (const auto& [p, text, words] : {std::tuple{"2", "1101 0111", "must stand alone"},
                                       {"2", "7,1101011", "--column"},
                                       {"2", "110201", "only 0 and 1"},
                                       {"3", "0120210", "only over GF(2)"},
                                       {"2", "[1, -1, 1]", "write bits as 0 and 1"},
                                       {"7", "[1 2 ... 5]", "left out"},
                                       {"7", "[1,, 2]", "missing before a comma"},
                                       {"7", "[1, 2 3]", "not by both"},
                                       {"7", "[1, 2.5]", "whole number"},
                                       {"7", "[[1, 2], [3, 4]]", "--split"},
                                       {"7", "GF([1, 2], order=5)", "5"}})
    EXPECT_TRUE(says(run_cli({"lfsr", "-p", p, "-e", text}), 2, words)) << text;
  EXPECT_TRUE(says(run_cli({"lfsr", "-p", "7"}, "NaN,1,2\n1,2,4\n"), 2, "<stdin>:1: cannot read"));
  EXPECT_TRUE(says(run_cli({"lfsr"}, std::string((1 << 20) + 1, '1')), 2, "2^20 terms"));
  EXPECT_TRUE(prints(run_cli({"lfsr"}, std::string(1 << 20, '1')), "1\tx + 1\n"));
  EXPECT_TRUE(says(run_cli({"lfsr", "--from", "hex", "-e", "10"}), 2, "leave out --from"));
}

TEST(Matrices, AreReadAsTheyAreWritten) {
  for (const char* text : {"[[0, 1], [1, 1]]", "[[0 1]\n [1 1]]\n", "[[0 1]\r\n[1 1]\r\n]\r\n",
                           "{{0, 1}, {1, 1}}", "[0 1; 1 1]", "A = [0, 1; 1, 1];", "Matrix([[0, 1], [1, 1]])",
                           "[[0, -6], [8, 1]]", "array([[0., 1.],\n       [1., 1.]])\n",
                           "[\n  [0, 1],  // first\n  [1, 1]\n]\n", "Fibonacci's matrix\n[[0,1],[1,1]]\n"})
    EXPECT_TRUE(prints(run_cli({"charpoly", "-p", "7"}, text), "x^2 + 6*x + 6\n")) << text;
}

TEST(Matrices, ThatAreRaggedOrNotSquareAreBadRecords) {
  const Outcome outcome = run_cli({"charpoly", "--keep-going"},
                                  "[[1, 0], [1]]\n[[1]]\n[[1, 0, 1], [0, 1, 1]]\n[[0, 1], [1, 1]\n[]\n[1, "
                                  "0]\n[[0 1]\n [1 1]]\n[[1], 0]\n");
  EXPECT_EQ(outcome.out, "error\nx + 1\nerror\nerror\nerror\nerror\nx^2 + x + 1\nerror\n");
  for (const char* words : {"row 2 has 1 element, but row 1 has 2", "not square: it has 2 rows of 3",
                            "']' is missing", "at least one row", "a list of rows", "<stdin>:9:"})
    EXPECT_TRUE(says(outcome, 2, words)) << words;
  std::string wide = "[[0";
  for (int k = 0; k < 1024; ++k) wide += ",0";
  EXPECT_TRUE(says(run_cli({"decompose"}, wide + "]]"), 2, "limit of 1024 rows"));
}

TEST(Matrices, ComponentsFitEveryTextFormat) {
  const auto as = [](const char* format) {
    return run_cli({"decompose", "-p", "7", "-e", "[[0, 1], [1, 0]]", "--format", format});
  };
  EXPECT_TRUE(prints(as("csv"), "line,components\n1,\"(x + 1); [[1, 6]]; (x + 6); [[1, 1]]\"\n"));
  EXPECT_TRUE(prints(as("jsonl"), R"-({"line":1,"components":[{"power":"(x + 1)","basis":[[1, 6]]},)-"
                                  R"-({"power":"(x + 6)","basis":[[1, 1]]}]})-"
                                  "\n"));
  EXPECT_TRUE(says(as("npy"), 2, "do not fit"));
}

TEST(Matrices, AreExplainedByTheirProjectors) {
  // Over Q, the projector onto the eigenvalue 3 is (A - 2)^2, and that onto 2 is the rest of I.
  const std::string text =
      run_cli({"explain", "--rational"}, "[[2, 1, 0],\n [0, 2, 1/2],\n [0, 0, 3]]\n").out;
  for (const char* words : {"= (x - 3) * (x - 2)^2.", "1 = (1)*(x^2 - 4*x + 4) + (-x + 1)*(x - 3)",
                            "[[0, 0, 1/2], [0, 0, 1/2], [0, 0, 1]]",
                            "[[1, 0, -1/2], [0, 1, -1/2], [0, 0, 0]]", "basis [[1, 1, 2]]"})
    EXPECT_NE(text.find(words), text.npos) << words << "\n" << text;
  EXPECT_NE(run_cli({"explain", "-e", "[[0, 1], [1, 0]]"}).out.find("its projector is I"), text.npos);
  EXPECT_TRUE(says(run_cli({"explain", "--rational", "-e", "[[x]]"}), 2, "not a number"));
}

TEST(Formula, SaysWhatACountFinds) {
  for (const std::string job :
       {"-n 1..14", "-n 1..14 --irreducible", "-p 3 -n 1..7", "-p 13 -n 1..3 --irreducible --format csv"})
    EXPECT_TRUE(prints(run_shell("polybatch search --formula " + job),
                       run_shell("polybatch search --count " + job).out));
  EXPECT_TRUE(
      prints(run_cli({"search", "-n", "127", "--formula"}), "1339694357956450643556592942644756738\n"));
  EXPECT_TRUE(says(run_cli({"search", "-n", "8", "--formula", "--weight", "5"}), 2, "takes no --weight"));
  EXPECT_TRUE(says(run_cli({"search", "-n", "1061", "--formula"}), 2, "--factors"));
}

// The search is stopped a little after the note is due, which no machine's speed changes.
std::vector<std::string> notes_of_a_long_count(Options options) {
  std::vector<std::string> notes;
  int late_reports = 0;
  options.insert({{"degree", "53"}, {"irreducible", ""}, {"count", ""}, {"threads", "1"}});
  EXPECT_THROW(
      command_named("search").run(
          {.options = options,
           .on_note = [&](const std::string& note) { notes.push_back(note); },
           .on_progress =
               [&](const Progress& progress) { return progress.seconds < 1 || ++late_reports < 3; }}),
      Cancelled);
  return notes;
}

TEST(Formula, IsNamedOnceToALongCountWithoutFilters) {
  const std::vector<std::string> notes = notes_of_a_long_count({});
  ASSERT_EQ(notes.size(), 1U);
  EXPECT_NE(notes[0].find("; --formula"), std::string::npos) << notes[0];
  EXPECT_TRUE(notes_of_a_long_count({{"no-reciprocals", ""}}).empty());
}

constexpr const char* kDengGenerator = "x^1597 - 1073741362*(x^1596 + x^1064 + x^532 + 1)";

TEST(LongRecords, ReportTheirStepsAndCanBeStopped) {
  Progress first;
  EXPECT_THROW(command_named("primitive")
                   .run({.options = {{"prime", "2^31-1"}, {"expr", kDengGenerator}},
                         .on_progress = [&](const Progress& progress) { return first = progress, false; }}),
               Cancelled);
  EXPECT_EQ(cli::progress_line(first), "testing irreducibility");
  first.step_fraction = 0.5;
  EXPECT_EQ(cli::progress_line(first), "[############            ]  50% testing irreducibility");
}

TEST(LongRecords, APublishedGeneratorIsPrimitive) {
  if (effort(1) < 10) GTEST_SKIP() << "it takes half a minute, and runs with POLYBATCH_EFFORT=10";
  EXPECT_TRUE(prints(run_cli({"primitive", "-p", "2^31-1", "-e", kDengGenerator}), "true\n"));
}

}  // namespace
}  // namespace polybatch::testing
