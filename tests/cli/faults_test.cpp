// Limits, full disks, signals and pipes.
#include <sys/stat.h>

#include "tests/cli/expect.hpp"

namespace polybatch::testing {
namespace {

class Faults : public ::testing::Test {
 protected:
  Outcome shell(const std::string& script) const { return run_shell(script, folder_.path()); }

  // The folder holds the older output, untouched, and nothing else.
  void expect_only_older_file() const { EXPECT_TRUE(prints(shell("ls -A; cat out"), "out\nolder\n")); }

  void SetUp() override { folder_.write("out", "older\n"); }

  Scratch folder_;
};

TEST_F(Faults, AFailedRunLeavesTheOlderFile) {
  EXPECT_TRUE(says(shell("printf 'x\\nx+\\n' | polybatch convert -o out"), 2, "<stdin>:2:"));
  EXPECT_TRUE(says(shell("ulimit -f 8; polybatch generate -n 63 --records 1e4 -o out"), 1,
                   "cannot write out: File too large"));
  expect_only_older_file();
}

TEST_F(Faults, SignalsLeaveTheOlderFile) {
  // The writer gets past a full pipe only once the program has opened its output and is reading.
  for (const int signal : {SIGINT, SIGKILL}) {
    const Scratch pipes;
    ASSERT_EQ(mkfifo((pipes / "in").c_str(), 0600), 0);
    Process process({POLYBATCH_BINARY, "convert", pipes / "in", "-o", folder_ / "out"});
    std::ofstream feed(pipes / "in");
    for (int i = 0; i < 100000; ++i) feed << "0x123456789abcdef\n";
    feed.flush();
    process.signal(signal);
    EXPECT_EQ(process.wait().status, 128 + signal);
    expect_only_older_file();
  }
}

TEST_F(Faults, UnwritableOutput) {
  EXPECT_TRUE(says(shell("polybatch convert -e x -o /dev/full"), 1, "No space left"));
  EXPECT_TRUE(says(shell("polybatch convert -e x >/dev/full"), 1, "standard output: No space left"));
  EXPECT_TRUE(says(shell("polybatch convert -e x >&-"), 1, "cannot write standard output"));
  EXPECT_TRUE(says(shell("polybatch convert -e x -o absent/out"), 1, "absent/out: No such file"));
  EXPECT_TRUE(says(shell("polybatch convert -e x -o ."), 1, "Is a directory"));
  EXPECT_TRUE(says(shell("polybatch convert ."), 2, "directory"));
}

TEST_F(Faults, SpecialOutputs) {
  EXPECT_TRUE(prints(shell("polybatch convert -e x -o /dev/null && test -c /dev/null"), ""));
  EXPECT_TRUE(prints(shell("echo 1; polybatch convert -e x -o /dev/stdout"), "1\nx\n"));
  EXPECT_TRUE(prints(shell("chmod 640 out; ln -s out link; polybatch convert -e x -o link; test -L link && "
                           "stat -c %a out; cat out"),
                     "640\nx\n"));
  EXPECT_TRUE(prints(shell("polybatch convert out --to hex -o out; cat out"), "0x2\n"));
  EXPECT_TRUE(says(shell("polybatch convert out >>out"), 2, "also standard output"));
}

// One piece of code finishes a file, so each test holds with and without a checkpoint.
class Replacing : public Faults, public ::testing::WithParamInterface<const char*> {
 protected:
  static std::string search() { return std::string("polybatch search -n 3 --to int ") + GetParam() + " -o "; }
};

TEST_P(Replacing, WritesThroughADanglingLink) {
  EXPECT_TRUE(prints(
      shell("mkdir far; ln -s far/new link; " + search() + "link && test -L link && ls -A far; cat link"),
      "new\n11\n13\n"));
}

TEST_P(Replacing, KeepsTheOwnerAndGroup) {
  if (shell("chown 12345:23456 out").status != 0) GTEST_SKIP() << "only root can give a file away";
  EXPECT_TRUE(prints(shell("chmod 640 out; " + search() + "out; stat -c '%u %g %a' out; cat out"),
                     "12345 23456 640\n11\n13\n"));
}

TEST_P(Replacing, KeepsTheAclAndAddsNone) {
  if (shell("touch bare; setfacl -m u:12345:rw,g::- out && setfacl -d -m u:23456:r .").status != 0)
    GTEST_SKIP() << "no setfacl, or no ACLs on this file system";
  const std::string before = shell("getfacl -n out bare").out;
  EXPECT_TRUE(
      prints(shell(search() + "out && rm -f c && " + search() + "bare && getfacl -n out bare"), before));
}

TEST_P(Replacing, KeepsTheResultWhenTheRenameFails) {
  // In a sticky folder, one may write another's file and still not replace it.
  const std::string as_other = "setpriv --reuid 12345 --regid 12345 --clear-groups ./";
  if (shell("chmod 1777 .; chmod 666 out; cp $(command -v polybatch) .; " + as_other + "polybatch -V")
          .status != 0)
    GTEST_SKIP() << "only root can run the program as another user";
  const Outcome outcome = shell(as_other + search() + "out");
  const std::string words = "the finished output is in ";
  ASSERT_TRUE(says(outcome, 1, words));
  const std::string kept = lines_of(outcome.err.substr(outcome.err.find(words) + words.size()))[0];
  EXPECT_TRUE(prints(shell("cat out '" + kept + "'"), "older\n11\n13\n"));
}

INSTANTIATE_TEST_SUITE_P(Faults, Replacing, ::testing::Values("", "--checkpoint c"));

TEST_F(Faults, AClosedPipeEndsTheRunQuietly) {
  const Outcome outcome =
      shell("trap '' PIPE; polybatch generate -n 0 --records 1e18 | head -n 1; echo ${PIPESTATUS[0]}");
  EXPECT_TRUE(prints(outcome, "1\n141\n"));
  EXPECT_EQ(outcome.err, "");
}

TEST_F(Faults, EachLineOfASlowPipeIsAnsweredAtOnce) {
  // The input stays open throughout, so a wait for more of it would end in the timeout.
  const Outcome outcome = shell(R"(mkfifo in answers
    timeout 100 polybatch irreducible -j 3 <in >answers & exec 3>in 4<answers
    for f in x x^2 0x7; do echo $f >&3; read -r answer <&4; echo $answer; done
    echo x+ >&3; wait $!; echo $?)");
  EXPECT_TRUE(prints(outcome, "true\nfalse\ntrue\n2\n"));
}

// Sanitizers and emulators reserve addresses of their own, and hold on to freed memory.
#ifndef POLYBATCH_INSTRUMENTED
TEST_F(Faults, LimitsAreRefusedUnderAMemoryCap) {
  const auto capped = [&](const std::string& script) { return shell("ulimit -v 1048576; " + script); };
  EXPECT_TRUE(says(capped("polybatch convert -p 65521 -e '((x+1)^1000000)^1000000'"), 2, "2^20"));
  EXPECT_TRUE(says(capped("tr '\\0' 1 </dev/zero | polybatch convert -j 2"), 2,
                   "<stdin>:1: the line is longer than the limit of 64 MiB"));
  EXPECT_TRUE(
      says(capped("yes 'x^1000000;' | head -n 9999 | tr -d '\\n' | polybatch gcd -p 3"), 2, "128 MiB"));
  EXPECT_TRUE(says(capped("polybatch convert /dev/zero"), 2, "binary"));
}

// The caps are reached at different points of the work, in the libraries and outside them.
TEST_F(Faults, RunningOutOfMemoryIsAFailureLikeAnyOther) {
  const Scratch data;
  const std::string in = data / "in";
  ASSERT_TRUE(prints(
      shell("polybatch generate -p 2^64-59 -n 499999 --operands 2 --records 1 -o " + in + ".npy"), ""));
  const Outcome unlimited = shell("polybatch mul -j 1 -p 2^64-59 " + in + ".npy | cksum");
  int failures = 0;
  for (const char* kib : {"70000", "90000", "110000", "130000"}) {
    const Outcome outcome = shell("(ulimit -v " + std::string(kib) + "; polybatch mul -j 1 -p 2^64-59 " + in +
                                  ".npy -o out) && cksum <out && echo older >out");
    if (outcome.status == 127 || prints(outcome, unlimited.out)) continue;  // 127: too little even to load
    ++failures;
    EXPECT_TRUE(says(outcome, 1, "out of memory")) << kib;
    EXPECT_EQ(outcome.out, "");
    expect_only_older_file();
  }
  EXPECT_GT(failures, 0);
}

// From the least that loads the program to where a second thread has its stack and runs out while it works.
TEST_F(Faults, EveryTightCapEndsCleanly) {
  const Outcome outcome = shell(R"(
    records=$(polybatch generate -p 2^31-1 -n 12 --records 60 --seed 1)
    expected=$(polybatch factor -p 2^31-1 <<<"$records")
    capped() { (ulimit -c 0 -s 2048 -v $1; exec polybatch factor -p 2^31-1 -j 2) <<<"$records" 2>&1; }
    least=0
    for ((step = 1 << 19; step >= 32; step /= 2)); do
      capped $((least + step)) | grep -q 'out of memory\| \* ' || least=$((least + step))
    done 2>/dev/null
    for kib in $(seq $((least + 64)) 60 $((least + 5500))) $((least + 200000)); do
      output=$(capped $kib)
      case $? in
        0) [ "$output" = "$expected" ] && echo right || echo "wrong under $kib" ;;
        1) [[ $output == *'out of memory'* ]] && echo refused || echo "$output" ;;
        *) echo "crashed under $kib: $output" ;;
      esac
    done | sort -u)");
  EXPECT_TRUE(prints(outcome, "refused\nright\n"));
}

TEST_F(Faults, MemoryDoesNotGrowWithTheInput) {
  for (const char* script :
       {"yes x^1000000+1 | head -n 60 | polybatch convert -p 3 -j 64 | uniq -c | grep -c ' 60 x^1000000 + 1'",
        "yes x^1000000+1 | head -n 120 | polybatch convert --to coeffs -j 2 | wc -c | grep -c 360000480",
        "yes 0xffffffffffffffff | head -n 1000000 | polybatch convert -j 200 | wc -l | grep -c 1000000"}) {
    const Outcome outcome = shell(script);
    EXPECT_TRUE(prints(outcome, "1\n")) << script;
    EXPECT_LT(outcome.peak_kib, 256 << 10) << script;
  }
}
#endif

}  // namespace
}  // namespace polybatch::testing
