// Turns the chunks of a .npy array into records.
#pragma once
#include "host/io/chunk.hpp"
#include "host/io/parsed_records.hpp"

namespace polybatch {

/// Fills an empty batch, as RecordParser::parse() does from text. The records may lie in the chunk, and last
/// only as long as its bytes.
void unpack_array(const InputOptions& options, Chunk& chunk, std::size_t max_words, bool keep_going,
                  ParsedRecords& batch);

}  // namespace polybatch
