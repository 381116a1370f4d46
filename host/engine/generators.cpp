#include "host/engine/generators.hpp"

#include <mutex>

#include "host/engine/engine.hpp"
#include "host/libraries/arithmetic.hpp"
#include "kernels/algorithms/lyndon_words.hpp"
#include "kernels/algorithms/necklaces.hpp"

namespace polybatch {
namespace {

Poly least_primitive(Field field, int degree, const GroupOrder& group) {
  Poly f;  // from x^n + x + 1 on, since no binomial is primitive
  for (const int exponent : {degree, 1, 0}) set_coefficient(field, f, exponent, 1);
  while (!libraries::irreducible(field, f) || libraries::generates(field, f, group) != Verdict::yes)
    next_by_value(field, f);
  return f;
}

std::vector<Word> primes_as_words(const GroupOrder& group) {
  std::vector<Word> primes;
  primes.reserve(group.primes.size());
  for (const mpz_class& q : group.primes) primes.push_back(q.get_ui());
  return primes;
}

/// Leaves tables that fit in `own`: those, or the latest of any thread, or new ones.
template <class Tables, class Fits, class Make>
const std::shared_ptr<const Tables>& fitting(std::shared_ptr<const Tables>& own, Fits fits, Make make) {
  if (own && fits(own->generator())) return own;
  static std::mutex mutex;
  static std::weak_ptr<const Tables> latest;
  const std::lock_guard lock(mutex);
  own = latest.lock();
  if (!own || !fits(own->generator())) latest = own = make();
  return own;
}

}  // namespace

const std::shared_ptr<const kernels::GeneratorTables>& Generators::binary(int degree,
                                                                          const GroupOrder& group) {
  const auto fits = [&](const kernels::Generator& generator) { return generator.degree == degree; };
  return fitting(binary_, fits, [&] {
    return std::make_shared<const kernels::GeneratorTables>(
        degree, least_primitive(Field(), degree, group)[0], primes_as_words(group));
  });
}

const std::shared_ptr<const kernels::OddGeneratorTables>& Generators::odd(Field field, int degree,
                                                                          const GroupOrder& group,
                                                                          bool primitive) {
  const auto fits = [&](const kernels::OddGenerator& generator) {
    const kernels::Exponents& exponents = generator.exponents;
    return exponents.p == field.p() && exponents.degree == degree && exponents.primitive == primitive;
  };
  return fitting(odd_, fits, [&] {
    return std::make_shared<const kernels::OddGeneratorTables>(
        field.p(), least_primitive(field, degree, group), primes_as_words(group), primitive);
  });
}

Word unordered_blocks(int degree, Field field, bool primitive) {
  using kernels::Generator;
  if (!field.binary()) return kernels::odd_generator_blocks(field.p(), degree, primitive);
  if (!primitive || degree < Generator::kMinDegree || degree > Generator::kMaxDegree) return 0;
  return Word{1} << (degree - Generator::kBlockBits - 1);  // the least rotation of a word starts with 0
}

Word next_live_block(int degree, Field field, bool primitive, Word block) {
  if (field.binary()) return kernels::next_live_block(degree, block).number;
  return kernels::next_live_block(kernels::exponents_of(field.p(), degree, primitive), block);
}

}  // namespace polybatch
