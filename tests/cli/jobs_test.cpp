// Job files.
#include <algorithm>

#include "tests/cli/expect.hpp"

namespace polybatch::testing {
namespace {

TEST(Jobs, TheExamplesRunFromAnotherFolder) {
  const Scratch folder;
  ASSERT_TRUE(prints(run_shell("cp -r '" POLYBATCH_SOURCE_DIR "/examples/jobs' .", folder.path()), ""));
  const auto run = [&](const std::string& name) {
    return run_cli({"run", "jobs/" + name}, "", folder.path());
  };

  EXPECT_TRUE(says(run("gcds.toml"), 0, "2 of 2 jobs done"));
  const std::vector<std::string> gcds = lines_of(folder.read("jobs/gcds.csv"));
  ASSERT_EQ(gcds.size(), 1001U);
  for (std::size_t i = 1; i < gcds.size(); ++i)
    ASSERT_TRUE(gcds[i].starts_with(std::to_string(i) + ",\"[1, ") && std::ranges::count(gcds[i], ',') == 4)
        << gcds[i];

  EXPECT_TRUE(prints(run("lfsr.toml"), "x^7 + x^4 + 1\nx^8 + x^6 + x^5 + x^4 + 1\nx^31 + x^28 + 1\n"));
  EXPECT_EQ(lines_of(folder.read("jobs/periods.jsonl")).at(2), R"({"line":4,"order":"114681"})");

  const Outcome search = run("search.toml");
  ASSERT_EQ(lines_of(search.out).size(), 20U) << search.err;
  EXPECT_EQ(lines_of(search.out)[0], "8,6,5,4,0");
}

const std::string kFirst = "[[job]]\ncommand = 'convert'\nexpr = ['x', '0x3']\noutput = 'first'\n";

TEST(Jobs, NothingRunsIfAnyJobIsWrong) {
  const std::pair<const char*, const char*> cases[] = {
      {"[[job]]\ncommand = 'gcd'\noutptu = 'a'",
       "jobs.toml:7: gcd has no key 'outptu'; the nearest is 'output'"},
      {"[[job]]\ncommand = 'gcd'\nkeep_going = true", "'keep-going'"},
      {"[[job]]\ncommand = 'gcd'\np = 7", "'prime'"},
      {"[[job]]\ncomand = 'gcd'", ":5: the job has no key 'command'; the nearest is 'comand'"},
      {"[[job]]\ncommand = 'primitve'", ":6: 'primitve' is not a command; the nearest is 'primitive'"},
      {"[[job]]\ncommand = 'run'", "another job file"},
      {"[[job]]\ncommand = 'gcd'\nprime = 4", ":5: 4 is not prime"},
      {"[[job]]\ncommand = 'gcd'\nprime = [3, 5]", "one value"},
      {"[[job]]\ncommand = 'gcd'\nprime = 2.305843009213693951e18", "quotes"},
      {"[[job]]\ncommand = 'convert'\nfrom = 'koopman'\nexpr = 0x8e", ":8: TOML would change"},
      {"[[job]]\ncommand = 'convert'\nfrom = 'hex'\nexpr = ['7', 1e3]", "quotes"},
      {"[[job]]\ncommand = 'primitive'\nfrom = 'taps'\nexpr = [8, 4, 3, 2]", "quotes"},
      {"[[job]]\ncommand = 'search'\ndegree = 3\nfrom = 'bin'\nstart = 0b1011", "quotes"},
      {"[[job]]\ncommand = 'gcd'\nstats = 'false'", "true or false"},
      {"[[job]]\ncommand = 'gcd'\ninput = 'absent'", "absent: no such file"},
      {"[[job]]\ncommand = 'gcd'\noutput = 'absent/a'", "does not exist"},
      {"[[job]]\ncommand = 'generate'", "degree"},
      {"[[jobs]]\ncommand = 'gcd'", ":5: 'jobs' is not allowed"},
      {"[[job]]\ncommand = gcd", ":6: this is not valid TOML"}};
  const Scratch folder;
  for (const auto& [second, words] : cases) {
    EXPECT_TRUE(says(run_cli({"run", folder.write("jobs.toml", kFirst + second)}), 2, words)) << second;
    EXPECT_FALSE(folder.has("first")) << second;
  }
}

TEST(Jobs, NumbersThatTomlKeepsNeedNoQuotes) {
  EXPECT_TRUE(prints(run_cli({"run", "-"},
                             "[[job]]\ncommand = 'convert'\nfrom = 'int'\nexpr = [0x7, 11]\n"
                             "[[job]]\ncommand = 'convert'\nfrom = 'hex'\nexpr = 11\n"),
                     "x^2 + x + 1\nx^3 + x + 1\nx^4 + 1\n"));
}

TEST(Jobs, AFailureStopsTheRest) {
  const Scratch folder;
  const std::string path = folder.write(
      "jobs.toml", "\xef\xbb\xbf" + kFirst +
                       "[[job]]\r\ncommand = 'gcd'\r\ninput = './first'\r\n"
                       "[[job]]\ncommand = 'convert'\ninput = ['first']\ncolumn = [1]\nreciprocal = false");
  EXPECT_TRUE(prints(run_cli({"run", "--check", path}), ""));
  EXPECT_FALSE(folder.has("first"));
  const Outcome stopped = run_cli({"run", path}), kept = run_cli({"run", path, "--keep-going"});
  for (const char* words : {"first:1: expected a record", "1 of 3 jobs done", "not run"})
    EXPECT_TRUE(says(stopped, 2, words));
  EXPECT_EQ(stopped.out, "");
  EXPECT_TRUE(says(kept, 2, "2 of 3 jobs done"));
  EXPECT_EQ(kept.out, "x\nx + 1\n");
}

}  // namespace
}  // namespace polybatch::testing
