// The real program: its options, its checkpoints under kill -9, and MPI.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <thread>

#include "host/pipeline/cores.hpp"
#include "tests/support/process.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {
namespace {

class SearchCommand : public ::testing::Test {
 protected:
  Outcome search(const std::string& words) const {
    return run_shell("polybatch search " + words, dir.path());
  }

  std::string output(const std::string& words) const {
    const Outcome outcome = search(words);
    EXPECT_EQ(outcome.status, 0) << words << ": " << outcome.err;
    return outcome.out;
  }

  void expect_refusal(const std::string& words, const std::string& cause, int status = 2) const {
    const Outcome outcome = search(words);
    EXPECT_EQ(outcome.status, status) << words;
    EXPECT_NE(outcome.err.find(cause), std::string::npos) << words << ": " << outcome.err;
  }

  /// Runs the search until the disk is full after this many KiB.
  void fill_disk(const std::string& words, int kib) const {
    const Outcome outcome = run_shell(
        "trap '' XFSZ; ulimit -f " + std::to_string(kib) + "; polybatch search " + words, dir.path());
    EXPECT_EQ(outcome.status, 1) << outcome.err;
  }

  Scratch dir;
};

TEST_F(SearchCommand, ListsAndCounts) {
  EXPECT_EQ(output("-n 5 --to hex"), "0x25\n0x29\n0x2f\n0x37\n0x3b\n0x3d\n");
  EXPECT_EQ(output("-n 1..4 --irreducible --to int"), "2\n3\n7\n11\n13\n19\n25\n31\n");
  EXPECT_EQ(output("-n 64 --limit 2 --to koopman"), "0x800000000000000d\n0x800000000000000e\n");
  EXPECT_EQ(output("-p 3 -n 2"), "x^2 + x + 2\nx^2 + 2*x + 2\n");
  EXPECT_EQ(output("-n 24,3..4,3 --count"), "2\n2\n276480\n");
  EXPECT_EQ(output("-n 5 --from int --start 41 --stop 59 --to int"), "41\n47\n55\n");
  EXPECT_EQ(output("-n 127 --weight 3 --no-reciprocals --to taps"), "127,1\n127,7\n127,15\n127,30\n127,63\n");
  EXPECT_EQ(output("-n 7..8 --weight min --limit 1 --to exponents"), "7,1,0\n8,4,3,2,0\n");
}

TEST_F(SearchCommand, ChoosesCrcs) {
  EXPECT_EQ(output("-n 3 --any --to int"), "9\n11\n13\n15\n");
  EXPECT_EQ(output("-n 11 --any --distance 7 --best --to hex"), "0xae3\n0xc75\n");  // the Golay code
  EXPECT_EQ(output("-n 10 --any --distance 3 --best"), output("-n 10"));            // the Hamming codes
  EXPECT_EQ(output("-n 10 --distance 3 --length 1013 --count"), "60\n");
  EXPECT_EQ(output("-n 10 --distance 3 --length 1014 --count"), "0\n");
  EXPECT_EQ(
      output(
          "-n 32 --any --distance 6 --length 12112 --from koopman --start 0xba0dc600 --limit 1 --to koopman"),
      "0xba0dc66b\n");
  EXPECT_EQ(output("-n 64 --any --distance 3 --length 2^64-65 --limit 1 --to hex"),
            output("-n 64 --limit 1 --to hex"));
  EXPECT_EQ(output("-n 8 --any --distance 2^64-1 --length 2^64-1 --count --verify all"), "0\n");
  expect_refusal("-n 8 --any --irreducible", "not both");
  expect_refusal("-n 8 --distance 4", "--length");
  expect_refusal("-n 8 --length 4", "--distance");
  expect_refusal("-n 8 --best", "either");
  expect_refusal("-n 8 --best --distance 4 --length 4", "either");
  expect_refusal("-n 8 --best --distance 2", "3 or more");
  expect_refusal("-n 8 --distance 4 --length 0", "--length");
  expect_refusal("-p 3 -n 8 --distance 4 --length 4", "GF(2)");
  expect_refusal("-n 65 --distance 4 --length 4", "up to 64");
  expect_refusal("-n 5 --any --distance 6 --best --random 2", "qualify is 1");
}

TEST_F(SearchCommand, WritesEveryFormat) {
  EXPECT_EQ(output("-n 3 --to taps --format csv"), "polynomial\n\"3,1\"\n\"3,2\"\n");
  EXPECT_EQ(output("-n 2 --to hex --format jsonl"), "{\"polynomial\":\"0x7\"}\n");
  EXPECT_EQ(output("-n 4..5 --count --format csv"), "degree,count\n4,2\n5,6\n");
  EXPECT_EQ(output("-n 2..9 -o all.npy && polybatch convert all.npy"), output("-n 2..9"));
}

TEST_F(SearchCommand, NamesTheCauseOfARefusal) {
  expect_refusal("", "needs a degree");
  expect_refusal("-n 0", "--degree");
  expect_refusal("-n 2^20+1", "1048576");
  expect_refusal("-n 8..2", "2..8");
  expect_refusal("-n 8-2", "a range is written");
  expect_refusal("-n 8 --shard 0/4", "from 1");
  expect_refusal("-n 8 --shard 3", "I/N");
  expect_refusal("-n 8 --start 'x^8 +'", "--start");
  expect_refusal("-n 8 --start 0x1ff --stop 0x100", "after --stop");
  expect_refusal("-n 8 --weight 5 --max-weight 3", "above");
  expect_refusal("-n 8 --seed 1", "--random");
  expect_refusal("-n 8 --random 17", "16");
  expect_refusal("-n 8 --checkpoint c", "-o or --count");
  expect_refusal("-n 8 --checkpoint c -o /dev/null", "regular file");
  expect_refusal("-n 8 --checkpoint c -o ./c", "different files");
  expect_refusal("-n 8 --count -o counts.npy", "counts");
}

TEST_F(SearchCommand, NeedsTheFactorsForPrimitivesOnly) {
  // No prime of 2^1277 - 1 is known.
  expect_refusal("-n 1277 --limit 1", "--factors");
  EXPECT_EQ(output("-n 1277 --weight 3 --count"), "0\n");
}

TEST_F(SearchCommand, ResumesAfterKillsAtRandomPoints) {
  Random random(4);
  for (const std::string words :
       {"-n 2..23 --to hex -o out", "-n 22..24 --unordered -o out --format npy --packed",
        "-n 100..120 --weight min --limit 200 --format csv -o out", "-p 3 -n 9..11 --count -o out"}) {
    const auto begun = std::chrono::steady_clock::now();
    const std::string whole = output(words + " && cat out && rm out");
    auto span = std::chrono::steady_clock::now() - begun;
    for (Word run = 0;; ++run) {
      Process process({"bash", "-c",
                       fmt::format("exec polybatch search --checkpoint c --checkpoint-every 0 -j {} {}",
                                   1 + run % 3, words)},
                      "", dir.path());
      std::this_thread::sleep_for(span * static_cast<int>(random.below(100)) / 200);
      span += span / 4;
      process.signal(run % 2 == 0 ? SIGKILL : SIGINT);
      const Outcome outcome = process.wait();
      if (dir.has("out")) {
        ASSERT_TRUE(dir.read("out") == whole) << words;
      }
      if (outcome.status == 0) break;
      ASSERT_GT(outcome.status, 128) << outcome.err;
    }
    EXPECT_TRUE(dir.read("out") == whole && !dir.has("out.partial")) << words;
    run_shell("rm c out", dir.path());
  }
}

TEST_F(SearchCommand, ResumesAfterAFullDiskAndOnlyThenReplacesTheOutput) {
  const std::string words = "-n 2..18 --to hex --checkpoint c --checkpoint-every 0 -o out";
  dir.write("out", "older");
  fill_disk(words, 20);
  fill_disk(words + " -j 1", 90);
  EXPECT_EQ(dir.read("out"), "older");
  output(words);
  EXPECT_TRUE(dir.read("out") == output("-n 2..18 --to hex"));
}

TEST_F(SearchCommand, AFinishedCheckpointRepeatsNoWorkUnlessTheOutputIsGone) {
  for (const std::string format : {"text", "npy"}) {
    const std::string words = fmt::format("-n 9 --format {0} --checkpoint {0} -o out && cat out", format);
    const std::string whole = output(words);
    const std::string inode = run_shell("ln -f out kept; stat -c %i out", dir.path()).out;
    EXPECT_EQ(output(words + " && stat -c %i out"), whole + inode);
    dir.write("out", "changed");
    EXPECT_EQ(output(words), whole);
  }
  for (int run = 0; run < 2; ++run) EXPECT_EQ(output("-n 4..5 --count --checkpoint counts"), "2\n6\n");
}

TEST_F(SearchCommand, RefusesACheckpointThatDoesNotFit) {
  const std::string words = "-n 2..16 --checkpoint c --checkpoint-every 0 -o out";
  fill_disk(words, 30);
  const std::string checkpoint = dir.read("c"), draft = dir.read("out.partial");
  expect_refusal(words + " --irreducible", "another search");
  expect_refusal(words + " --to hex", "another search");
  dir.write("out.partial", draft.substr(0, 100));
  expect_refusal(words, "missing or has changed");
  dir.write("out.partial", draft);
  dir.write("c", checkpoint.substr(0, checkpoint.size() - 2));
  expect_refusal(words, "damaged");
  dir.write("c", "polybatch checkpoint 4\n");
  expect_refusal(words, "version 4");
  EXPECT_TRUE(dir.read("out.partial") == draft && !dir.has("out"));
}

TEST_F(SearchCommand, ResumesStoredCheckpointsOfEachVersion) {
  const std::string samples = POLYBATCH_SOURCE_DIR "/tests/search/samples/";
  for (const auto& [name, words] : {std::pair<std::string, std::string>{"scan", "-n 2..9 --to hex"},
                                    {"list", "-p 3 -n 4..6 --weight min --to int"},
                                    {"generate", "-n 20 --unordered --limit 400 --to koopman"},
                                    {"newton", "-p 3 -n 13,14 --unordered --limit 700 --to int"},
                                    {"draw", "-n 40 --random 50 --seed 5 --to hex"},
                                    {"survey", "-n 10..12 --any --distance 5 --best --to koopman"},
                                    {"best", "-n 10..12 --any --length 40 --best --to koopman"}}) {
    dir.write(name, read_file(samples + name + ".checkpoint"));
    dir.write("out.partial", read_file(samples + name + ".partial"));
    EXPECT_EQ(output(fmt::format("{} --checkpoint {} -o out && cat out", words, name)), output(words));
  }
}

// Version 0.1.0 took no notice of --unordered over Z_p, neither in its order nor in the bounds of its shards.
TEST_F(SearchCommand, ResumesScansThatAreNowGenerated) {
  const std::string samples = POLYBATCH_SOURCE_DIR "/tests/search/samples/";
  for (const std::string name : {"ascending", "shard", "count"})
    dir.write(name, read_file(samples + name + ".checkpoint"));
  dir.write("out.partial", read_file(samples + "ascending.partial"));
  const std::string words = "-p 3 -n 12..14 --unordered --limit 300 --to int --checkpoint ascending -o out";
  fill_disk(words + " --checkpoint-every 0", 6);
  for (int run = 0; run < 2; ++run)
    EXPECT_EQ(output(words + " && cksum < out && rm out"), "232905548 6900\n");
  EXPECT_EQ(output("-p 5 -n 9,10 --unordered --count --shard 1/2 --checkpoint shard"), "99360\n124306\n");
  EXPECT_EQ(output("-p 3 -n 13,14 --count --checkpoint count"), "61320\n170352\n");
}

#ifdef POLYBATCH_MPIEXEC
class Mpi : public SearchCommand {
 protected:
  // Shared memory and the loopback interface only, however few cores there are and whoever runs the test.
  Outcome launch(const std::string& words) const {
    return run_shell(
        "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 "
        "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe "
        "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo "
        "OMPI_MCA_odls_base_sigkill_timeout=0 "
        "ASAN_OPTIONS=detect_leaks=0 " POLYBATCH_MPIEXEC " " +
            words,
        dir.path());
  }

  Outcome on_ranks(int ranks, const std::string& words) const {
    return launch(fmt::format("-n {} polybatch-mpi {}", ranks, words));
  }
};

TEST_F(Mpi, GivesTheSameOutputOnAnyNumberOfRanks) {
  dir.write("jobs.toml", R"([[job]]
command = "search"
degree = "2..21"
to = "hex"
threads = 2
[[job]]
command = "search"
degree = "60..70"
weight = "min"
start = "x^60 + x^30"
limit = 5
[[job]]
command = "search"
degree = 22
count = true
[[job]]
command = "search"
prime = 7
degree = 9
random = 300
[[job]]
command = "search"
degree = "12..14"
any = true
distance = 5
best = true
)");
  const Outcome plain = run_cli({"run", "jobs.toml"}, "", dir.path());
  ASSERT_EQ(plain.status, 0) << plain.err;
  for (const int ranks : {1, 2, 3}) {
    // Not through the launcher, which in Open MPI 5.0 can drop the start of a line.
    const Outcome outcome =
        launch(fmt::format("-n {0} sh -c 'polybatch-mpi run jobs.toml >> out{0}'", ranks));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(dir.read(fmt::format("out{}", ranks)) == plain.out) << ranks;
  }
}

TEST_F(Mpi, ResumesThePlainProgramsCheckpointAndReportsErrorsOnce) {
  const std::string words = "-n 2..20 --to hex --checkpoint c --checkpoint-every 0 -o out";
  fill_disk(words, 50);
  const Outcome resumed = on_ranks(3, "search --stats " + words);
  EXPECT_NE(resumed.err.find("3 MPI ranks"), std::string::npos) << resumed.err;
  EXPECT_TRUE(dir.read("out") == output("-n 2..20 --to hex"));

  const Outcome refused = on_ranks(2, "search --irreducible " + words);
  EXPECT_EQ(refused.status, 2);
  EXPECT_NE(refused.err.find("another search"), std::string::npos);
  EXPECT_EQ(refused.err.find("another search"), refused.err.rfind("another search"));
}

// To the others, a stopped rank is as one that has died without the launcher's knowledge.
TEST_F(Mpi, ASilentRankEndsTheJob) {
  dir.write("rank", R"(rank=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}
    [ $rank = $1 ] && { until [ -e c$1 ]; do sleep 0.05; done; kill -STOP $$; } &
    POLYBATCH_MPI_PATIENCE=1 exec polybatch-mpi search -n 56 --count -j 1 --checkpoint c$1)");
  for (const int rank : {0, 1}) {
    const Outcome outcome = launch(fmt::format("-n 2 bash rank {}", rank));
    EXPECT_NE(outcome.status, 0);
    EXPECT_NE(outcome.err.find(fmt::format("rank {} has been silent", rank)), std::string::npos)
        << outcome.err;
  }
}

TEST_F(Mpi, RanksDivideOnlyTheGpusThatTheyShare) {
  dir.write("rank", R"(gpus=(0,1 2,3 0,1)
    CUDA_VISIBLE_DEVICES=${gpus[${OMPI_COMM_WORLD_RANK:-$PMI_RANK}]} exec "$1")");
  const Outcome outcome = launch("-n 3 bash rank '" POLYBATCH_PRINT_PLACE "' | sort");
  EXPECT_EQ(outcome.out, "rank 0: 1 of 2\nrank 1: 1 of 1\nrank 2: 2 of 2\n") << outcome.err;
}

TEST_F(Mpi, RanksDivideOnlyTheCoresThatTheyShare) {
  const CoreAccess access = core_access();
  if (available_cores() < 2) GTEST_SKIP() << "it takes two cores";
  const std::string both = fmt::format("taskset -c {},{}", access.cores[0], access.cores[1]);
  const std::string words = "polybatch-mpi search -n 8 --count --stats --device cpu";
  EXPECT_NE(launch(fmt::format("-n 1 {} {}", both, words)).err.find(", 2 threads"), std::string::npos);
  EXPECT_NE(launch(fmt::format("-n 2 {} {}", both, words)).err.find(", 2 threads"), std::string::npos);
}
#endif

}  // namespace
}  // namespace polybatch::testing
