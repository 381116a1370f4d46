// Sequences and matrices in a .npy array.
#pragma once
#include "host/io/input_options.hpp"
#include "host/io/npy.hpp"

namespace polybatch {

/// Makes the shape of such an array (records, rows, width). Throws InputError unless each record is a
/// sequence or a square matrix within its limit.
void complete_shape(OperandKind kind, bool packed, std::vector<std::uint64_t>& shape);

/// Appends `count` sequences or matrices, or returns false and appends none if an element is not in 0..p-1.
bool unpack_element_array(const NpyLayout& array, Field field, OperandKind kind, const char* elements,
                          std::size_t count, PolyList& list);

}  // namespace polybatch
