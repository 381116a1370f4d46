// The head of a file: its titles, its header and its first record, from which its layout follows.
#pragma once
#include "host/io/line_reader.hpp"

namespace polybatch {

/// Skips to the first record with a note for each title, and sets the source's layout. A line is a title
/// only if it cannot be read, looks like words and holds no polynomial, so that a mistyped record stays an
/// error. Throws InputError with the location.
void read_head(LineReader& lines, const InputOptions& options, Source& source);

/// Sets the layout of records that have no titles, as those of -e do.
void read_head(std::string_view first_record, const InputOptions& options, Source& source);

/// The fields that --column gives by number, or nothing if it gives any by name. Throws InputError.
std::optional<std::vector<std::size_t>> numbered_columns(const std::vector<std::string>& columns);

}  // namespace polybatch
