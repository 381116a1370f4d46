// Writes the man page to the file given, as a step of the build.
#include <fstream>

#include "cli/help.hpp"
#include "cli/run.hpp"

int main(int argc, char** argv) {
  using namespace polybatch::cli;
  return guarded(
      [&] { return argc > 1 && std::ofstream(argv[1]) << man_page(all_commands()) << std::flush ? 0 : 1; });
}
