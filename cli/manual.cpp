// Writes the man page to the file given, as a step of the build.
#include "cli/help.hpp"
#include "cli/run.hpp"
#include "host/io/output.hpp"

int main(int argc, char** argv) {
  using namespace polybatch::cli;
  return guarded([&] {
    polybatch::Output output(argc > 1 ? argv[1] : "");
    output.write(man_page(all_commands()));
    output.commit();
    return 0;
  });
}
