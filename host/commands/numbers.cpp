#include "host/commands/numbers.hpp"

namespace polybatch {

std::uint64_t read_number(const Arguments& arguments, const std::string& name, std::uint64_t otherwise,
                          std::uint64_t least, std::uint64_t most) {
  return arguments.has(name) ? parse_number(arguments.text(name), "--" + name, least, most) : otherwise;
}

}  // namespace polybatch
