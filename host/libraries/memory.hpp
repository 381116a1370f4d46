// NTL, FLINT and GMP end the process when memory runs out. Here they throw std::bad_alloc instead.
#pragma once

namespace polybatch::libraries {

/// Comes before a thread's use of NTL or FLINT. It also has FLINT free its caches when the thread ends.
void prepare_thread();

}  // namespace polybatch::libraries
