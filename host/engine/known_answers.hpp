// A brief check of a device before it is trusted with a job.
#pragma once
#include <string>

#include "kernels/backend.hpp"

namespace polybatch {

/// Throws RunError, which calls the device by `name`, if any answer is wrong.
void check_known_answers(kernels::Backend& backend, const std::string& name);

}  // namespace polybatch
