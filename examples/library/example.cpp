// A search, and batches of primitivity tests, orders and gcds.
#include <iostream>
#include <polybatch/polybatch.hpp>

int main() try {
  polybatch::Context binary;
  binary.search({.degree = 16, .limit = 3}, [&](polybatch::ConstPolys found) {
    for (std::size_t i = 0; i < found.size(); ++i) std::cout << binary.format(found[i], "hex") << '\n';
    return true;
  });

  // Over GF(2), one word holds a polynomial up to degree 63.
  const std::vector<std::uint64_t> candidates{0x11b, 0x11d};
  std::vector<polybatch::Answer> answers(candidates.size());
  binary.primitive({candidates}, answers);
  for (const polybatch::Answer answer : answers)
    std::cout << (answer == polybatch::Answer::yes ? "yes\n" : "no\n");

  // Every operation goes by the name of its command.
  const polybatch::Column orders = binary.compute("order", {{candidates}})[0];
  std::cout << orders.values[0][0] << ' ' << orders.values[1][0] << '\n';

  // Over Z_7, two rows of three coefficients: x^2 + 6 and x^2 + 1, against 2x + 5 and x.
  polybatch::Context seven(7);
  const std::vector<std::uint64_t> f{6, 0, 1, 1, 0, 1}, g{5, 2, 0, 0, 1, 0};
  std::vector<std::uint64_t> words(f.size());
  const polybatch::Polys gcds{words, 3};
  seven.gcd({f, 3}, {g, 3}, gcds);
  std::cout << seven.format(gcds[0]) << '\n' << seven.format(gcds[1]) << '\n';
} catch (const polybatch::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
