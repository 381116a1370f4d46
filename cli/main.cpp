#include "cli/run.hpp"

int main(int argc, char** argv) { return polybatch::cli::run(argc, argv); }
