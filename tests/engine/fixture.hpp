// An engine on one instruction set. engine_test.cpp instantiates its tests for each that is present.
#pragma once
#include <gtest/gtest.h>

#include "tests/support/engine_checks.hpp"
#include "tests/support/random.hpp"

namespace polybatch::testing {

class EngineTest : public ::testing::TestWithParam<std::string> {
 protected:
  Devices devices_{{.kind = DeviceKind::cpu, .isa = GetParam(), .force_kernels = !GetParam().empty()}};
  Engine binary_{Field(), devices_};

  template <class Check>
  void for_odd_primes(Check check) {
    for (const Word p : kPrimes) {
      Engine engine(Field(p), devices_);
      if (p != 2) check(engine, Field(p));
    }
  }
};

}  // namespace polybatch::testing
