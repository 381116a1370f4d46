// Cuts a row of a table into its cells, in each style. Nothing is assumed about what a cell holds.
#pragma once
#include "host/io/fields.hpp"
#include "host/io/layout.hpp"

namespace polybatch {

// Each appends views of the row without their blanks, but with their quotes. They throw InputError.

/// After RFC 4180, except that blanks may precede a quote, and text may follow one.
void cut_delimited(std::string_view row, char separator, Fields& cells);
void cut_markdown(std::string_view row, const Layout& layout, Fields& cells);
/// At runs of two or more spaces.
void cut_at_gutters(std::string_view row, Fields& cells);
/// At spaces, but not those after a comma, nor those beside an operator in an expression. Returns whether
/// it met the last kind.
bool cut_words(std::string_view row, Notation notation, Fields& cells);
/// Where the names of the header end, or where they start. If the row does not fit, it returns false and
/// appends nothing.
bool cut_aligned(std::string_view row, const Layout& layout, Alignment alignment, Fields& cells);
/// key=value pairs, or a flat JSON object. Appends nothing unless the row starts with a key.
void cut_pairs(std::string_view row, Fields& keys, Fields& values);

/// Whether two neighbours are rather one polynomial, cut at a space beside an operator or after a comma.
bool cuts_polynomial(const Fields& cells, Notation notation);
/// [1,] and [1], as R prints them.
bool is_bracketed_number(std::string_view word);
/// Whether two names are the same but for case, spaces, _ and -.
bool same_name(std::string_view one, std::string_view other);
/// The place of a column's name or number, or nothing. Throws InputError if two columns have the name.
std::optional<std::size_t> find_column(const Fields& names, std::string_view column);

}  // namespace polybatch
