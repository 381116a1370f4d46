// Sizes the rejection test from the chance that each of its tries has with a random polynomial. The plan
// decides only how much is left to the exact test, never the results.
#pragma once
#include <optional>

#include "host/core/field.hpp"
#include "kernels/rejection.hpp"

namespace polybatch::crc {

/// For a width up to 64. Nothing if the test would reject too few to be worth running.
std::optional<kernels::Rejection> plan_rejection(int width, Word distance, Word length);

}  // namespace polybatch::crc
