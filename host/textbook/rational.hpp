// Operations over Q on the reference path, from text to text. The functions throw InputError.
#pragma once
#include "host/ops/method.hpp"

namespace polybatch {

/// The results of one record of an operation that works over Q. plain_text() has prepared the operands.
std::vector<std::string> evaluate_rational(const Operation& operation,
                                           std::span<const std::string_view> operands);

/// Euclid's table, ending in the Bezout identity.
std::string explain_rational(std::string_view f, std::string_view g);

/// As explain_matrix(), for a matrix of fractions.
std::string explain_rational_matrix(std::string_view text);

}  // namespace polybatch
