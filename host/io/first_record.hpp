// What the operands of the first record tell about the rest of a file.
#pragma once
#include "host/io/input_options.hpp"
#include "host/io/layout.hpp"
#include "host/notation/doubt.hpp"

namespace polybatch {

/// Gives up to `count` of the next rows; unless it is to wait, only those that have arrived.
using FollowingRows = std::function<std::vector<std::string>(std::size_t count, bool wait)>;

/// Sets Layout::hex_digits, and returns the doubts about the file as a whole.
Doubts inspect_first_record(std::string_view row, const InputOptions& options, Layout& layout,
                            const FollowingRows& following);

}  // namespace polybatch
