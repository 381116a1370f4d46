// Finds what a misspelt name was meant to be.
#pragma once
#include <string_view>

#include "polybatch/options.hpp"

namespace polybatch {

/// The candidate that takes the fewest edits to reach. There is at least one.
std::string nearest(std::string_view name, const std::vector<std::string>& candidates);

/// Throws InputError for an option that `owner` does not have, naming the nearest; for one that is given
/// twice and may not be; and for a flag with a value.
void check_names(std::string_view owner, const std::vector<Option>& known, const Options& given);

}  // namespace polybatch
