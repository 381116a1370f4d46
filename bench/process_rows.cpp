#include "bench/comparison.hpp"
namespace polybatch::bench { std::vector<Row> process_rows() { return {}; } }
