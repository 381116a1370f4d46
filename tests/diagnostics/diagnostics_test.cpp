// `devices`, `selftest` and `bench`: that they notice a wrong answer, and what they print.
#include <gtest/gtest.h>

#include "host/diagnostics/crc_selftest.hpp"
#include "host/diagnostics/report.hpp"
#include "polybatch/error.hpp"
#include "tests/support/process.hpp"

namespace polybatch::diagnostics {
namespace {

using polybatch::testing::Outcome;
using polybatch::testing::run_cli;

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

TEST(Problems, AgreeWithBothSolversAndRefuseAnotherAnswer) {
  Devices devices({.kind = DeviceKind::cpu});
  GroupOrders groups{Field()};
  Environment environment({Field(), groups}, devices);
  for (const Subject& subject : subjects()) {
    Problems problems({&subject, Field(), 21}, groups);
    problems.pose_planted(40, 11);
    problems.solve(environment);
    ASSERT_GE(problems.records(), 40);
    for (std::size_t record = 0; record < 40; ++record) {
      Results expected;
      problems.expect(record, &Method::reference, expected);
      problems.expect(record, &Method::library, expected);
      EXPECT_NO_THROW(problems.check(record, expected, 0));
      EXPECT_NO_THROW(problems.check(record, expected, 1));
      expected.verdicts = {Verdict::unknown};
      EXPECT_THROW(problems.check(record, expected), VerificationError);
    }
  }
}

TEST(Devices, AreListedWithTheReasonForAnyThatCannotBeUsed) {
  const std::string text =
      describe({"Some CPU",
                {{"avx512", "needs AVX-512"}, {"avx2"}, {"portable"}},
                {{{0, "Old", 5, 2, 8, 1 << 30, "too old"}, {1, "New", 9, 0, 132, 1 << 30}}}});
  EXPECT_EQ(text.substr(text.find('\n') + 1),
            "  avx512    needs AVX-512\n  avx2      usable (the default)\n  portable  usable\n"
            "cuda:0: Old; sm_52, 8 multiprocessors, 1024 MiB\n  cannot be used: too old\n"
            "cuda:1: New; sm_90, 132 multiprocessors, 1024 MiB\n  usable\n");
  EXPECT_TRUE(has(describe({.gpus = {.problem = "no driver"}}), "cuda: no GPU: no driver\n"));
  EXPECT_TRUE(has(run_cli({"devices"}).out, "portable  usable"));
}

TEST(Selftest, PassesOnEveryCpuPath) {
  const Outcome outcome = run_cli({"selftest", "--quick", "--device", "cpu"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const Subject& subject : subjects()) EXPECT_TRUE(has("\n" + outcome.out, "\n" + subject.name + " "));
  EXPECT_EQ(run_cli({"selftest", "--device", "reference"}).status, 2);
  EXPECT_EQ(run_cli({"selftest", "--device", "cuda:999"}).status, 1);
}

// Its verdict rests on a share, which differs with the number of lanes.
TEST(Selftest, TheWholeRejectionCheckPassesOnEveryCpuPath) {
  for (const kernels::CpuPath& path : kernels::cpu_paths()) {
    if (path.kernels == nullptr) continue;
    Devices devices({.kind = DeviceKind::cpu, .isa = path.name});
    EXPECT_EQ(check_rejection({}, devices, false).failures, std::vector<std::string>()) << path.name;
  }
}

TEST(Bench, ReportsKernelsApartFromTransfers) {
  const Report report{
      "polybatch 1",
      "A <CPU>",
      {{"cuda:0", "A \"GPU\"", {.kind = DeviceKind::cuda}}},
      {{{&subject_named("gcd"), Field((Word{1} << 31) - 1), 64}, 1e-6, {{4e-9, 1e-9, 2e-9, 1000, 7}}}}};
  EXPECT_EQ(table_rows(report, report.measurements[0]),
            "gcd          2^31-1     64  NTL/FLINT           1 M\n"
            "                            cuda:0            250 M      250x          1 G          500 M\n");
  EXPECT_TRUE(has(as_json(report), R"("hardware": "A \"GPU\"", "per_second": 2.5e+08)"));
  EXPECT_TRUE(has(as_json(report),
                  R"("verified": 7, "kernel_seconds_each": 1e-09, "transfer_seconds_each": 2e-09})"));
  for (const char* part : {">250x<", ">250 M<", ">1 G<", ">1000x<", "A &#60;CPU&#62;"})
    EXPECT_PRED2(has, as_svg(report), part);
}

TEST(Bench, SaysWhenAGpuLeftTheWorkToTheCpu) {
  const Report report{
      .targets = {{"cuda:0", "A GPU", {.kind = DeviceKind::cuda}}},
      .measurements = {{{&subject_named("irreducible"), Field(), 2000}, 1e-6, {{.whole = 5e-4}}}}};
  for (const std::string& text : {table_rows(report, report.measurements[0]), as_svg(report)})
    EXPECT_TRUE(has(text, "0.002x") && has(text, "on the CPU")) << text;
}

TEST(Bench, MeasuresEveryOperation) {
  const Outcome outcome = run_cli({"bench", "-n", "20", "--device", "cpu", "--isa", "portable",
                                   "--milliseconds", "1", "--format", "json"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const Subject& subject : subjects())
    EXPECT_EQ(has(outcome.out, '"' + subject.name + '"'), !subject.coverage.benchmarks.empty())
        << subject.name;
  EXPECT_TRUE(has(run_cli({"bench", "--operation", "factor", "--device", "cpu", "--milliseconds", "1"}).out,
                  "\nfactor "));
  EXPECT_FALSE(has(outcome.out, "\"verified\": 0") || has(outcome.out, "inf") || has(outcome.out, " nan"));
  EXPECT_TRUE(has(run_cli({"bench", "--operation", "gdc"}).err, "'gcd'"));
}

}  // namespace
}  // namespace polybatch::diagnostics
