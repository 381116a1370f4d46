// The rows that time the engine in memory, on one thread.
#include <memory>

#include "bench/problems.hpp"

namespace polybatch::bench {
namespace {

constexpr Word kP31 = (Word{1} << 31) - 1, kP61 = (Word{1} << 61) - 1;

struct Spec {
  Task task;
  Word p;
  int degree;
  double target;
  std::size_t count;  // of records; the libraries take the first `sample` of them
  std::size_t sample;
};

constexpr Spec kSpecs[] = {
    {Task::gcd, 2, 63, 60, 16384, 16384},
    {Task::xgcd, 2, 63, 40, 16384, 16384},
    {Task::gcd, 2, 255, 20, 4096, 4096},
    {Task::xgcd, 2, 255, 20, 4096, 4096},
    {Task::gcd, 2, 1023, 10, 1024, 1024},
    {Task::xgcd, 2, 1023, 10, 1024, 512},
    {Task::irreducible, 2, 63, 40, 32768, 32768},
    {Task::irreducible, 2, 127, 15, 16384, 16384},
    {Task::irreducible, 2, 255, 8, 8192, 8192},
    {Task::invmod, 2, 63, 10, 16384, 16384},
    {Task::resultant, 2, 63, 10, 16384, 16384},
    {Task::mulmod, 2, 63, 10, 16384, 16384},
    {Task::powmod, 2, 63, 10, 4096, 2048},
    {Task::order, 2, 63, 10, 2048, 512},
    {Task::gcd, 3, 64, 30, 512, 512},
    {Task::gcd, 251, 64, 30, 512, 512},
    {Task::gcd, 65521, 64, 30, 512, 512},
    {Task::gcd, kP31, 64, 20, 512, 512},
    {Task::xgcd, kP31, 64, 15, 512, 512},
    {Task::gcd, (Word{1} << 32) - 5, 64, 0, 512, 512},
    {Task::gcd, kP61, 64, 4, 512, 512},
    {Task::irreducible, 251, 16, 20, 2048, 512},
    {Task::irreducible, 65521, 16, 20, 2048, 512},
    {Task::invmod, kP31, 32, 10, 512, 512},
    {Task::resultant, kP31, 32, 10, 512, 512},
    {Task::mulmod, kP31, 32, 10, 512, 512},
    {Task::powmod, kP31, 32, 10, 128, 64},
    {Task::order, kP31, 6, 0, 256, 32},
    {Task::order, kP31, 32, 10, 64, 8},
};

}  // namespace

std::vector<Row> batch_rows() {
  constexpr const char* kNames[] = {"gcd",    "xgcd",   "invmod",      "resultant",
                                    "mulmod", "powmod", "irreducible", "order"};
  std::vector<Row> rows;
  for (const Spec& spec : kSpecs) {
    const Field field(spec.p);
    const auto prepare = [spec, field](const DeviceChoice& choice) {
      const auto problems = std::make_shared<Problems>(spec.task, field, spec.degree, spec.count, choice);
      std::vector<Contender> contenders{{"polybatch", [problems] { return problems->solve(); }}};
      for (const std::string& name : libraries_for(field))
        contenders.push_back(problems->checked_library(name, spec.sample));
      return contenders;
    };
    const std::string name = kNames[static_cast<int>(spec.task)];
    rows.push_back(
        {name + " p=" + std::to_string(spec.p) + " n=" + std::to_string(spec.degree), spec.target, prepare});
  }
  return rows;
}

}  // namespace polybatch::bench
