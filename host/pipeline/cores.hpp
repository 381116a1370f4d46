// The default number of threads.
#pragma once

namespace polybatch {

/// How many cores this process may use.
unsigned available_cores();

}  // namespace polybatch
