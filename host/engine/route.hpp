// What may compute a record. A set of routes is the sum of their bits.
#pragma once

namespace polybatch {

enum Route : unsigned { kLanes = 1, kPacked = 2, kGpu = 4, kLibrary = 8 };

}  // namespace polybatch
