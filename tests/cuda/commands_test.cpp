// The real command line, linked against the shim.
#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace polybatch::testing {
namespace {

/// Runs a script that stops at its first failure, in a folder of its own.
Outcome run_on_shim(const std::string& script) {
  const Scratch folder;
  return run_shell("set -e; polybatch() { polybatch_shim \"$@\"; }\n" + script, folder.path());
}

TEST(Commands, EachOneWithAKernelRunsThereFromTextAndFromArrays) {
  const Outcome outcome = run_on_shim(R"(
    same() {
      polybatch "$@" --device cpu >expected
      polybatch "$@" --device cuda -j 3 --stats >found 2>stats
      cmp expected found
      grep -q 'device cuda:0 (CPU shim), 3 threads' stats
      echo "$1"
    }
    for field in '-p 2' '-p 251'; do
      for format in txt npy; do
        for operands in 1 2 3; do
          polybatch generate $field -n 9 --operands $operands --records 70 --seed 1 -o $operands.$format
        done
        for command in gcd xgcd lcm resultant 'invmod --keep-going'; do same $command $field 2.$format; done
        for command in irreducible primitive; do same $command $field 1.$format; done
        same mulmod $field 3.$format
      done
    done)");
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_EQ(lines_of(outcome.out).size(), 32U);
}

// Each line is written only once the one before it has its answer.
TEST(Commands, ASlowPipeGetsEachAnswerBeforeItSendsMore) {
  const Outcome outcome = run_on_shim(R"(
    coproc polybatch gcd --device cuda -j 4
    for k in 2 3 4 6; do
      echo "x^12 + 1; x^$k + 1" >&"${COPROC[1]}"
      read -r -t 100 answer <&"${COPROC[0]}"
      echo "$answer"
    done)");
  EXPECT_EQ(outcome.out, "x^2 + 1\nx^3 + 1\nx^4 + 1\nx^6 + 1\n") << outcome.err;
}

TEST(Commands, SoDoesEachKindOfSearch) {
  const Outcome outcome = run_on_shim(R"(
    for job in '-n 2..13' '-n 13 --irreducible --count' '-n 20 --unordered --count' '-n 33 --max-weight 5' \
      '-p 3 -n 5' '-n 40 --random 5 --seed 1'; do
      polybatch search $job --device cpu >expected
      polybatch search $job --device cuda -j 3 --stats >found 2>stats
      cmp expected found
      grep -o 'device cuda:0' stats
    done)");
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_EQ(lines_of(outcome.out).size(), 6U);
}

}  // namespace
}  // namespace polybatch::testing
