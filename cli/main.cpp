#include <cstdio>
#include <cstdlib>

#include "cli/out_of_memory.hpp"
#include "cli/run.hpp"
#include "host/engine/background.hpp"

int main(int argc, char** argv) {
  polybatch::cli::prepare_for_lack_of_memory();
  const int status = polybatch::cli::run(argc, argv);
  if (!polybatch::background_busy()) return status;
  // A normal exit would wait for GPUs that are still starting, or busy with work that the CPU has done.
  std::fflush(nullptr);
  std::_Exit(status);
}
