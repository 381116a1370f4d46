// Assertions on a run of the program.
#pragma once
#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace polybatch::testing {

inline ::testing::AssertionResult described(bool holds, const Outcome& outcome) {
  return ::testing::AssertionResult(holds) << "status " << outcome.status << "\nstandard output:\n"
                                           << outcome.out.substr(0, 2000) << "\nstandard error:\n"
                                           << outcome.err.substr(0, 2000);
}

inline ::testing::AssertionResult prints(const Outcome& outcome, const std::string& out) {
  return described(outcome.status == 0 && outcome.out == out, outcome);
}

/// Whether it ended with this status, and its standard error holds these words.
inline ::testing::AssertionResult says(const Outcome& outcome, int status, const std::string& words) {
  return described(outcome.status == status && outcome.err.find(words) != std::string::npos, outcome);
}

}  // namespace polybatch::testing
