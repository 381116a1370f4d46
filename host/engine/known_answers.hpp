// A brief check of a GPU before it is trusted with a job.
#pragma once
#include "kernels/cuda/feeder.hpp"

namespace polybatch {

/// Throws RunError if any answer is wrong.
void check_known_answers(kernels::Feeder& gpu);

}  // namespace polybatch
