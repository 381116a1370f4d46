// Operands that have a length beside their words: sequences and matrices. An operation has one at most.
#pragma once
#include "host/core/records.hpp"
#include "polybatch/operations.hpp"

namespace polybatch::api {

inline bool has_length(ValueKind kind) { return kind == ValueKind::sequence || kind == ValueKind::matrix; }

/// Throws InputError unless every row holds its length, and that is within the limit.
std::size_t greatest_length(Field field, ValueKind kind, const Operand& operand);

/// Replaces the records with the rows from `begin` to `end`, of an operand that greatest_length() has
/// accepted.
void take_with_lengths(Field field, ValueKind kind, const Operand& operand, std::size_t begin,
                       std::size_t end, Records& records);

}  // namespace polybatch::api
