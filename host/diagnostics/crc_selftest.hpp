// The self-test of the rejection test of CRCs, which no batch command reaches.
#pragma once
#include "host/diagnostics/selftest.hpp"

namespace polybatch::diagnostics {

/// A device must pass every candidate that the exact test accepts, and reject a fair part of the others.
Checked check_rejection(const Target& target, Devices& devices, bool quick);

}  // namespace polybatch::diagnostics
