// The lines above the first record: titles, headers, and the header that --column names its fields from.
#pragma once
#include "host/io/line_reader.hpp"

namespace polybatch {

/// Skips to the first record with a note for each title, and sets the source's layout. A line is a title
/// only if it cannot be read and looks like words, so that a mistyped polynomial stays an error.
/// Throws InputError with the location.
void skip_titles(LineReader& lines, const InputOptions& options, Source& source);

/// The fields that --column gives by number, or nothing if it gives any by name. Throws InputError.
std::optional<std::vector<std::size_t>> numbered_columns(const std::vector<std::string>& columns);

}  // namespace polybatch
