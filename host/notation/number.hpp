// Numbers as options and exponents are written: 1000, 1e9, 2.5e6, 0xff, 2^61-1, 3*2^30+1.
#pragma once
#include <gmpxx.h>

#include <cstdint>
#include <string_view>

namespace polybatch {

/// Throws InputError.
mpz_class parse_number(std::string_view text);

/// The same for a field of a record, where it also refuses what a spreadsheet has damaged.
mpz_class parse_number_field(std::string_view text);

/// Throws an InputError that starts with `what`, such as "--limit", unless the number is in range.
std::uint64_t parse_number(std::string_view text, std::string_view what, std::uint64_t least = 0,
                           std::uint64_t most = UINT64_MAX);

}  // namespace polybatch
