// Simple ways through all the records of the inputs, on one thread, for commands that are not batches.
#pragma once
#include "host/io/location.hpp"
#include "host/io/record_parser.hpp"

namespace polybatch {

/// Told of a bad record, after which reading goes on. Where none is given, a bad record is an InputError
/// that names its place.
using OnBadRecord = std::function<void(const Location&, const std::string& cause)>;

// In both, an InputError from `visit` makes that record a bad one. A Location's file is a view of
// options.files or of a constant. They return Input::layouts().

/// The operands of a record are records.at(index, k) for k below records.count(index). If `claim` is given,
/// it sees each record of text first, and returns true for one that it has dealt with.
std::vector<std::string> for_each_record(
    const InputOptions& options,
    const std::function<void(const Location&, const Records& records, std::size_t index)>& visit,
    const OnBadRecord& on_bad = {}, const std::function<bool(const Location&, const Fields&)>& claim = {});

/// Gives the operands as plain text, unread, for arithmetic over another ring.
std::vector<std::string> for_each_text_record(
    const InputOptions& options, const std::function<void(const Location&, const Fields&)>& visit,
    const OnBadRecord& on_bad = {});

}  // namespace polybatch
