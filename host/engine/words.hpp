// One polynomial as the host and as the kernels see it.
#pragma once
#include "host/core/poly.hpp"
#include "kernels/jobs.hpp"

namespace polybatch {

inline kernels::Words as_words(PolyView f) { return {f.data(), static_cast<int>(f.size())}; }
inline PolyView as_view(kernels::Words f) { return {f.data, static_cast<std::size_t>(f.size)}; }

}  // namespace polybatch
