// Whatever reads as a polynomial is well formed, survives every notation, and is the same to the scanner
// and to the general grammar.
#include "host/notation/characters.hpp"
#include "host/notation/expansion.hpp"
#include "host/notation/modular_ring.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace polybatch;
using fuzz::require;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz::Choices choices(data, size);
  const Field field = choices.field();
  const Notation from = choices.notation(), to = choices.notation();
  const int width = static_cast<int>(1 + choices.below(200));
  if (fuzz::may_be_slow(choices.rest())) return 0;
  Poly f;
  try {
    f = parse_poly(field, choices.rest(), from, width);
  } catch (const InputError&) {
    return 0;
  }
  const auto n = static_cast<int>(degree(field, f));
  require(f.size() == trimmed(f).size() && n <= kMaxDegree, "the result is trimmed and within the limit");
  if (n > 5000) return 0;
  for (const Word c : f) require(field.binary() || c < field.p(), "coefficients are reduced");

  const std::string plain = plain_text(choices.rest());
  if (from == Notation::poly && plain.find_first_of("\"'$`") == plain.npos) {
    using General = Expansion<ModularRing>;
    const std::vector<Word> general = General::dense(General::terms_of({field.p()}, plain));
    require(std::ssize(general) == n + 1, "both readers find the same degree");
    for (std::size_t k = 0; k < general.size(); ++k)
      require(general[k] == coefficient(field, f, k), "both readers agree");
  }

  std::string text;
  try {
    text = format_poly(field, f, to);
  } catch (const InputError&) {
    return 0;
  }
  require(parse_poly(field, text, to, n) == f, "what is written reads back");
  return 0;
}
