// Options, and the batch pipeline from input to output.
#include "cli/progress.hpp"
#include "host/commands/numbers.hpp"
#include "host/io/file.hpp"
#include "host/libraries/arithmetic.hpp"
#include "host/notation/notation.hpp"
#include "polybatch/error.hpp"
#include "tests/cli/expect.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

TEST(Options, Numbers) {
  const std::pair<const char*, Word> good[] = {{"1e9", 1000000000},
                                               {"2.5E3", 2500},
                                               {"2^61-1", (Word{1} << 61) - 1},
                                               {"0xFe", 254},
                                               {"2**64 - 59", Word{0} - 59},
                                               {"3*2^30+1", 3221225473},
                                               {"010", 10},
                                               {"2³¹−1", 2147483647}};
  for (const auto& [text, value] : good) EXPECT_EQ(parse_number(text, "-n"), value) << text;
  for (const char* text : {"", "-1", "1.5", "2^64", "1 2", "1,000", "ten", "1e", "0x", "9^9^9",
                           "2^99999999999999999999", "1e99999999999"})
    EXPECT_THROW(parse_number(text, "-n"), InputError) << text;
}

TEST(Options, BadUsageNamesTheRemedy) {
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{}, "Usage"},
      {{"gdc"}, "'gcd'"},
      {{"-p", "7", "gcd"}, "before its options"},
      {{"gcd", "--colum=1"}, "--column"},
      {{"gcd", "-p"}, "--prime"},
      {{"gcd", "-p", "3", "-p", "5"}, "twice"},
      {{"gcd", "-p", "91"}, "not prime"},
      {{"gcd", "-p", "3", "--to", "hex"}, "GF(2)"},
      {{"gcd", "-j", "0"}, "less than 1"},
      {{"gcd", "--column", "0"}, "from 1"},
      {{"gcd", "--verify", "some"}, "sample"},
      {{"gcd", "--format", "xml"}, "jsonl"},
      {{"convert", "--from", "normal"}, "--width"},
      {{"convert", "--from", "hex", "--width", "16"}, "--from normal"},
      {{"convert", "--to", "reversed", "--width", "16", "-e", "0x1021"}, "--from normal"},
      {{"explain", "--device", "abacus"}, "abacus"},
      {{"gcd", "--rational", "--verify", "some"}, "sample"},
      {{"factor", "--format", "npy"}, "csv"},
      {{"primitive", "x^2+x+1"}, "-e 'x^2+x+1'"},
      {{"primitive", "absent.txt"}, "absent.txt: no such file\n"},
      {{"generate", "-n", "2^20+1"}, "2^20"},
      {{"generate", "-n", "3", "stray"}, "stray"}};
  for (const auto& [arguments, words] : cases) EXPECT_TRUE(says(run_cli(arguments), 2, words));
}

TEST(Options, TheCommonOnesChangeNoOutput) {
  for (const std::string command :
       {"explain -e x", "generate -n 5", "gcd --rational -e 'x; x'", "shared -e x"})
    EXPECT_TRUE(prints(
        run_shell("polybatch " + command + " --device reference --isa portable -j2 --verify all --stats -q"),
        run_shell("polybatch " + command).out))
        << command;
  EXPECT_TRUE(prints(run_cli({"convert", "--to", "reversed", "--width", "16", "-e", "0x11021"}), "0x8408\n"));
}

TEST(Batch, InputsComeInOrder) {
  const Scratch folder;
  folder.write("-a", "x\n"), folder.write("b", "x^3");
  EXPECT_TRUE(prints(
      run_cli({"convert", "-p7", "-e", "-x+1", "-e", "2", "b", "-", "--", "-a"}, "x^2\n", folder.path()),
      "6*x + 1\n2\nx^3\nx^2\nx\n"));
  EXPECT_TRUE(prints(run_cli({"convert", "--from=coeffs", "--reciprocal", "-e", "[1,1,0,1],[1,0]"}),
                     "x^3 + x + 1\t1\n"));
  EXPECT_TRUE(prints(run_cli({"gcd"}, ""), ""));
}

TEST(Batch, MixedRecordsGiveTheLibrariesAnswersOnAnyThreads) {
  for (const Word p : {Word{2}, Word{65521}}) {
    const Field field(p);
    Random random(p);
    std::string input = "Random pairs\n", expected;
    for (std::size_t i = 0; i < effort(p == 2 ? 6000 : 1500); ++i) {
      const auto draw = [&] {
        return random.poly(field, static_cast<int>(random.below(i % 97 == 0 ? 200 : 20)) - 1);
      };
      const Poly f = draw(), g = draw();
      input += format_poly(field, f) +
               (i % 5 == 0 ? "; (" + format_poly(field, g) + ")\r\n\n" : "\t" + format_poly(field, g) + "\n");
      const auto [d, u, v] = libraries::xgcd(field, f, g);
      expected += format_poly(field, d) + "\t" + format_poly(field, u) + "\t" + format_poly(field, v) + "\n";
    }
    for (const char* threads : {"1", "2", "300"})
      EXPECT_TRUE(prints(run_cli({"xgcd", "-p", std::to_string(p), "-j", threads}, input), expected));
  }
}

TEST(Batch, ABadRecordStopsTheRunOrKeepsItsPlace) {
  const std::string input = "x^2; x\nx^2; 0\n\nx^; x\nx\nx^3; x\n";
  const Outcome stopped = run_cli({"divmod"}, input), kept = run_cli({"divmod", "--keep-going"}, input);
  EXPECT_TRUE(says(stopped, 2, "<stdin>:2: "));
  EXPECT_EQ(stopped.out, "x\t0\n");
  for (const char* words :
       {"<stdin>:2: ", "<stdin>:4: cannot read 'x^'", "<stdin>:5: expected a record 'f; g'", "3 of 5"})
    EXPECT_TRUE(says(kept, 2, words));
  EXPECT_EQ(kept.out, "x\t0\nerror\nerror\nerror\nx^2\t0\n");

  const Outcome unwritable = run_cli({"convert", "--to", "koopman", "--keep-going"}, "0x7\n0x7;0x6\n0x3\n");
  EXPECT_TRUE(says(unwritable, 2, ":2: the koopman notation cannot express"));
  EXPECT_EQ(unwritable.out, "0x3\nerror\n0x1\n");
}

TEST(Batch, ThousandsOfBadRecordsStayInOrder) {
  std::string input, expected;
  for (int i = 0; i < 9000; ++i) {
    input += i % 3 == 0 ? std::to_string(i) + "\n" : "?\n";
    expected += i % 3 == 0 ? std::to_string(i) + "\n" : "error\n";
  }
  const Outcome outcome = run_cli({"convert", "--from", "int", "--to", "int", "--keep-going", "-j3"}, input);
  EXPECT_EQ(outcome.out, expected);
  EXPECT_TRUE(lines_of(outcome.err).at(5999).starts_with("polybatch: <stdin>:9000: "));
}

TEST(Batch, FormatsFilterAndStats) {
  EXPECT_EQ(lines_of(run_cli({"xgcd", "--format", "CSV"}, "x;x+1;x\n").out).at(0), "line,gcd,u,v,v2");
  EXPECT_TRUE(prints(run_cli({"convert", "--format", "csv", "--to", "exponents"}, "\nx;x+1\nx\n"),
                     "line,f,f2\n2,\"1\",\"1,0\"\n3,\"1\",\n"));
  EXPECT_TRUE(says(run_cli({"convert", "--format", "csv"}, "x\nx;x\n"), 2, ":2: this record has 2 results"));
  EXPECT_TRUE(prints(run_cli({"gcd", "--format", "csv"}, ""), "line,gcd\n"));
  EXPECT_TRUE(prints(run_cli({"invmod", "--format", "jsonl"}, "x;x^2+1\nx;x^2\n"),
                     "{\"line\":1,\"inverse\":\"x\"}\n{\"line\":2,\"inverse\":null}\n"));
  const Outcome filtered = run_cli({"primitive", "--filter", "--to", "hex", "--stats", "--verify", "all"},
                                   "0x11b\n0x11d\n0x5\n0x7\n");
  EXPECT_TRUE(prints(filtered, "0x11d\n0x7\n"));
  for (const char* words : {"4 records in ", "device cpu", "4 verified"})
    EXPECT_TRUE(says(filtered, 0, words));
}

TEST(Batch, FactorsFileIsChecked) {
  const Scratch folder;
  EXPECT_TRUE(prints(
      run_cli({"primitive", "-e", "0x11d", "--factors", folder.write("good", "# of 255\n3\n2^4 + 1\n")}),
      "true\n"));
  EXPECT_TRUE(says(run_cli({"primitive", "-e", "0x11d", "--factors", folder.write("bad", "3\n85\n")}), 2,
                   "bad:2: '85' is not prime"));
}

TEST(Generate, IsSeededAndPlantsFactors) {
  const auto generated = [](const char* records, const char* seed, const char* threads) {
    return run_cli({"generate", "-p", "251", "-n", "9", "--common-degree", "4", "--records", records,
                    "--seed", seed, "-j", threads, "--to", "coeffs"})
        .out;
  };
  const std::string many = generated("3000", "5", "64");
  EXPECT_EQ(many, generated("3e3", "5", "1"));
  EXPECT_TRUE(many.starts_with(generated("7", "5", "2")));
  EXPECT_FALSE(many.starts_with(generated("1", "6", "2")));
  const Field field(251);
  ASSERT_EQ(lines_of(many).size(), 3000U);
  for (const std::string& line : lines_of(many)) {
    const Poly f = parse_poly(field, line.substr(0, line.find('\t')), Notation::coeffs),
               g = parse_poly(field, line.substr(line.find('\t')), Notation::coeffs);
    ASSERT_TRUE(degree(field, f) == 9 && degree(field, g) == 9 && f != g) << line;
    ASSERT_GE(degree(field, libraries::gcd(field, f, g)), 4) << line;
  }
}

TEST(Progress, AppearsOnATerminal) {
  const File terminal("/dev/ptmx", O_RDWR | O_NOCTTY);
  ASSERT_EQ(unlockpt(terminal.descriptor()), 0);
  const std::string screen = ptsname(terminal.descriptor());
  const File held_open(screen, O_RDWR | O_NOCTTY);
  const Process process(
      {"bash", "-c", "TERM=xterm exec polybatch generate -n 9 --records 1e15 -j1 >/dev/null 2>" + screen});
  std::string shown;
  for (char c = 0; !shown.ends_with(" left") && c != '\n' && read(terminal.descriptor(), &c, 1) == 1;)
    shown += c;
  EXPECT_TRUE(shown.starts_with("\r\x1b[K[") && shown.find("0% ") != shown.npos) << shown;
}

TEST(Progress, ShowsRateAndTimeLeft) {
  EXPECT_EQ(cli::progress_line({"records", 1234567, 0.25, 1, 999.9, 3725}),
            "[######                  ]  25% 1.23M records, 1k/s, 1:02:05 left");
  EXPECT_EQ(cli::progress_line({"records", 12, -1, 4, 3}), "12 records, 3/s");
}

}  // namespace
}  // namespace polybatch::testing
