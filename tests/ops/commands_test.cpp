// The algebra commands as a user runs them: textbook exercises, and the edges at which tools go wrong.
#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace polybatch::testing {
namespace {

Outcome run(const std::string& arguments, const std::string& input) {
  std::istringstream stream(arguments);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return run_cli(words, input);
}

struct Case {
  const char *arguments, *input, *expected;
};

constexpr Case kCases[] = {
    {"mul", "x^6+x^4+x^2+x+1; x^7+x+1", "x^13 + x^11 + x^9 + x^8 + x^6 + x^5 + x^4 + x^3 + 1\n"},
    {"divmod", "x^13+x^11+x^9+x^8+x^6+x^5+x^4+x^3+1; x^8+x^4+x^3+x+1", "x^5 + x^3\tx^7 + x^6 + 1\n"},
    {"xgcd", "x^13+x^11+x^9+x^8+x^6+x^5+x^4+x^3+1; x^8+x^4+x^3+x+1",
     "1\tx^5 + x^3\tx^10 + x^6 + x^4 + x^3 + x^2 + x + 1\n"},
    {"gcd", "x^4+1; x^3+1", "x + 1\n"},
    {"mulmod", "x^6+x^3+x+1; x^5+x^2+x+1; x^8+x^4+x^3+x+1", "x^6 + x^3 + 1\n"},
    {"powmod",
     "x; 15; x^8+x^4+x^3+x^2+1\nx; 51; x^8+x^4+x^3+x^2+1\nx; 85; x^8+x^4+x^3+x^2+1\nx; 255; "
     "x^8+x^4+x^3+x^2+1\nx; 15; x^8+x^4+x^3+x+1\nx; 51; x^8+x^4+x^3+x+1\nx; 85; x^8+x^4+x^3+x+1\nx; 255; "
     "x^8+x^4+x^3+x+1",
     "x^5 + x^2 + x\nx^3 + x\nx^7 + x^6 + x^4 + x^2 + x\n1\nx^5 + x^3 + x^2 + x + 1\n1\nx^7 + x^5 + x^4 + "
     "x^3 + x^2 + 1\n1\n"},
    {"irreducible", "x\nx+1\nx^2+1\nx^4+x^2+1\nx^4+x^3+x^2+x+1\nx^8+x^4+x^3+x+1",
     "true\ntrue\nfalse\nfalse\ntrue\ntrue\n"},
    {"primitive", "x^8+x^4+x^3+x^2+1\nx^8+x^4+x^3+x+1\nx^6+x^3+1\nx^6+x^5+x^2+x+1",
     "true\nfalse\nfalse\ntrue\n"},
    {"order", "x^4+x^3+x^2+x+1\nx^6+x^3+1\nx^8+x^4+x^3+x+1", "5\n9\n51\n"},
    {"resultant", "x^3+1; x^2+x+1", "0\n"},
    {"xgcd -p 101", "x^4+3*x^3-x^2-4*x-3; 3*x^3+10*x^2+2*x-3", "x + 3\t41*x + 100\t20*x^2 + 61*x\n"},
    {"gcd -p 5", "2*x^3+2*x+1; 0\n0; 3*x+1\n0; 0\n3; x", "x^3 + x + 3\nx + 2\n0\n1\n"},
    {"xgcd -p 7", "x^2+6; 2*x+5\n2*x+5; x^2+6\n3*x+1; 0\n0; 3*x+1\n0; 0\n2*x+2; 3*x+3\n4; 5",
     "x + 6\t0\t4\nx + 6\t4\t0\nx + 5\t5\t0\nx + 5\t0\t5\n0\t0\t0\nx + 1\t0\t5\n1\t0\t3\n"},
    {"gcd -p 7", "x^4-1; x^6-1; x^2+2*x+1", "x + 1\n"},
    {"lcm -p 7", "2*x^2-2; 3*x+3\nx; 0", "x^2 + 6\n0\n"},
    {"invmod", "x^6+x^4+x+1; x^8+x^4+x^3+x+1\nx+1; x^2+1\n0; x^8+x^4+x^3+x+1",
     "x^7 + x^6 + x^3 + x\nnone\nnone\n"},
    {"irreducible", "0\n1", "false\nfalse\n"},
    {"irreducible", "x^233+x^73+1\nx^233+x^74+1\nx^233+x^159+1", "false\ntrue\ntrue\n"},
    {"primitive", "x^64+x^7+x^3+x^2+1\nx^64+x^4+x^3+x+1", "false\ntrue\n"},
    {"primitive", "x^256+x^241+x^178+x^121+1", "true\n"},
    {"primitive -p 5", "x\nx+1\nx+2\nx+3\nx+4", "false\nfalse\ntrue\ntrue\nfalse\n"},
    {"primitive -p 3", "x^4+x+2\n2*x^4+x^3+1", "true\ntrue\n"},
    {"order", "x^17+x^2+1\nx^17+x^3+1\nx^4+1\nx^2+x", "114681\n131071\n4\nnone\n"},
    {"squarefree -p 3", "x^3+1\n2*x^7+2*x^6+2*x^4+2*x^3", "(x + 1)^3\n2 * (x)^3 * (x + 1)^4\n"},
    {"factor -p 7", "6*x+3\n5\nx^7-x",
     "6 * (x + 4)\n5\n(x) * (x + 1) * (x + 2) * (x + 3) * (x + 4) * (x + 5) * (x + 6)\n"},
    {"roots -p 7", "x^3-x^2-x+1\nx^2+1", "1:2 6:1\nnone\n"},
    {"discriminant -p 101", "3*x^2+5*x+7\nx^3+2*x+3", "42\n28\n"},
    {"shared", "x^3+1\nx^3+x+1\nx^2+1\n", "x + 1\n1\nx + 1\n"},
    {"xgcd -p 7", "x^2-1; x^2+x; x+3\n0; 0; 2x", "1\t4\t3\t4\nx\t0\t0\t4\n"},
    {"invmod -p 5", "x; 3\nx^3; 2x+2", "0\n4\n"},
    {"powmod -p 5", "0; 0; x\nx; 0; 2\nx; 100000000000000000000000000000000000001; x^2+1", "1\n0\nx\n"},
    {"resultant -p 7", "3; 4\n3; x^2+1\n0; 1\nx; x+1\nx+1; x", "1\n2\n0\n1\n6\n"},
    {"discriminant -p 3", "0\n2\n2x+1\nx^3+1\n2x^3+x", "0\n0\n1\n0\n1\n"},
    {"derivative -p 3", "x^4+x^3+x^2+1\n2", "x^3 + 2*x\n0\n"},
    {"factor", "0\n1\nx^6+x^2", "0\n1\n(x)^2 * (x + 1)^4\n"},
    {"order -p 3", "2\n0\n(x+1)^4", "1\nnone\n18\n"},
    {"roots", "x^70+x^6\n1", "0:6 1:64\nnone\n"},
    {"shared -p 5", "2x^2\n3\nx\nx+1\nx+1", "x\n1\nx\nx + 1\nx + 1\n"},
    {"shared -p 5", "2x\n0\nx+1", "x\nx^2 + x\nx + 1\n"},
    {"shared --pairs", "# a comment\nx^3+1\nx^3+x+1\nx^2+1\nx^4+x^2+1", "1\t3\tx + 1\n1\t4\tx^2 + x + 1\n"},
};

constexpr Case kRationalCases[] = {
    {"xgcd --rational",
     "x^4+3*x^3-x^2-4*x-3; 3*x^3+10*x^2+2*x-3\nx^4-x^3-x^2+2*x-1; x^3-2*x+1\nx^3-2*x^2+x-2; x^2-3*x+2",
     "x + 3\t3/5*x - 1\t-1/5*x^2 + 2/5*x\nx - 1\tx + 1\t-x^2\nx - 2\t1/2\t-1/2*x - 1/2\n"},
    {"divmod --rational", "x^3-2*x^2+3*x+1; x^2-x+2", "x - 1\t3\n"},
    {"squarefree --rational", "x^8+2*x^7+5*x^6+6*x^5+8*x^4+6*x^3+5*x^2+2*x+1",
     "(x^4 + x^3 + 2*x^2 + x + 1)^2\n"},
    {"gcd --rational", "x^2/4 - 1/9; 3x + 2; 0\n0; 0", "x + 2/3\n0\n"},
    {"lcm --rational", "2x - 1; 4x^2 - 1; 7", "x^2 - 1/4\n"},
    {"mul --rational", "-x; 1/2*x + 010; 2", "-x^2 - 20*x\n"},
    {"resultant --rational", "x^2 + 1; x/2 - 3", "37/4\n"},
    {"discriminant --rational", "3x^2+5x+7\nx^3+2x+3", "-59\n-275\n"},
    {"squarefree --rational", "-(2x+1)^2 x\n5/3\n0", "-4 * (x) * (x + 1/2)^2\n5/3\n0\n"},
    {"gcd --rational", "$x^2 - 1$; 'x + 1'", "x + 1\n"},
    // Knuth's example of growing remainders.
    {"resultant --rational", "x^8+x^6-3x^4-3x^3+8x^2+2x-5; 3x^6+5x^4-4x^2-9x+21", "260708\n"},
    {"mul --rational --format csv", "-x; 1/2\n-1; 1/2\n-1; 3", "line,product\n1,(-1/2*x)\n2,(-1/2)\n3,-3\n"},
    {"xgcd --rational --format csv", "x; x + 2; 5", "line,gcd,u,v,v2\n1,1,0,0,1/5\n"},
};

void expect_output(const Case& test, const std::string& more = {}) {
  const Outcome outcome = run(test.arguments + more, test.input);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, test.expected) << test.arguments << more << ": " << test.input;
}

TEST(Commands, GiveTheKnownAnswersOnBothPaths) {
  for (const Case& test : kCases)
    for (const char* more : {"", " --device reference"}) expect_output(test, more);
}

TEST(Commands, WorkOverQ) {
  for (const Case& test : kRationalCases) expect_output(test);
}

TEST(Commands, ExplainEachVerdict) {
  for (const Case& test :
       {Case{"explain", "x^8+x^4+x^3+x+1", "q = 5: x^51 = 1\n"},
        {"explain", "x^8+x^4+x^3+x^2+1", "The order of x is 255, so f is primitive."},
        {"explain", "x+1", "The order of x is 1, so f is primitive."},
        {"explain -p 3", "x^2+1", "3^2 - 1 = 8 = 2^3."},
        {"explain -p 3", "2x", "x = 0 modulo f"},
        {"explain -p 3", "2x^2+1", "f = (x + 1) * (2*x + 1)"},
        {"explain", "0", "is a constant"},
        {"explain", "x^1061+x^10+x^3+x+1", "is unknown"},
        {"explain", "0; 0", "0 = (0)*f + (0)*g\n"},
        {"explain --rational", "x^3-2x^2+x-2; x^2-3x+2", "x - 2 = (1/2)*f + (-1/2*x - 1/2)*g\n"}}) {
    const Outcome outcome = run(test.arguments, test.input);
    EXPECT_NE(outcome.out.find(test.expected), std::string::npos) << outcome.out << outcome.err;
  }
}

TEST(Commands, RefuseWithThePlaceAndTheCause) {
  for (const Case& test : {Case{"factor -p 4", "x^2+1", "not prime"},
                           {"divmod", "x; x\nx; 0", ":2: division by zero"},
                           {"divmod --rational", "x; x\nx; 0", ":2: division by zero"},
                           {"roots", "0", ":1: every element is a root"},
                           {"mul", "x^1048576; x", "limit of degree 2^20"},
                           {"shared", "x^1048576\n0\nx", ":2: the result for 0"},
                           {"gcd --rational", "(x+1)^1000000; x", "limited to degree 1024"},
                           {"gcd --rational", "x^1025; x", "limited to degree 1024"},
                           {"gcd --rational", "(10^1000)^1000; x", "limited to coefficients"},
                           {"gcd --rational", "x; x/0", "'x/0': a divisor is zero"},
                           {"gcd --rational", "x; 0.5x", "3/2"},
                           {"gcd --rational --to hex", "x; x", "poly notation"},
                           {"gcd --rational -p 5", "x; x", "--rational"},
                           {"explain --rational", "x^2+1", "f; g"},
                           {"explain", "x^2000; x", "limited to degree 1024"}}) {
    const Outcome outcome = run(test.arguments, test.input);
    EXPECT_EQ(outcome.status, 2) << test.arguments;
    EXPECT_NE(outcome.err.find(test.expected), std::string::npos) << outcome.err;
  }
}

TEST(Commands, KeepGoingMarksTheBadRecord) {
  for (const Case& test : {Case{"shared --keep-going", "x^2\nx^^\nx", "x\nerror\nx\n"},
                           {"shared --keep-going --pairs", "x^2\nx^^\nx", "1\t3\tx\n"},
                           {"shared --keep-going --to koopman", "x\nx\nx+1\nx+1", "error\nerror\n0x1\n0x1\n"},
                           {"divmod --rational --keep-going", "x; 0\nx; 2", "error\n1/2*x\t0\n"}}) {
    const Outcome outcome = run(test.arguments, test.input);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, test.expected) << outcome.err;
  }
}

}  // namespace
}  // namespace polybatch::testing
