// The options that say where and how the work is done.
#include "host/commands/options.hpp"
#include "host/io/collect.hpp"
#include "host/notation/characters.hpp"
#include "host/pipeline/cores.hpp"

namespace polybatch {

unsigned read_threads(const Arguments& arguments) {
  return static_cast<unsigned>(read_number(arguments, "threads", available_cores(), 1, 4096));
}

OptionSpecs device_options() {
  return {{"device", 0, "DEVICE", "auto (the default), cpu, cuda, cuda:0,2 or reference"},
          {"isa", 0, "ISA", "Force a CPU instruction set: portable, avx2, avx512 or neon"},
          {"threads", 'j', "N", "Threads to use (default: every core)"},
          {"verify", 0, "WHICH", "Check results on the reference path: sample (the default), all or none"}};
}

DeviceChoice read_device(const Arguments& arguments) {
  DeviceChoice choice =
      parse_device_choice(lower_case(arguments.text("device", "auto")), lower_case(arguments.text("isa")));
  choice.on_note = arguments.on_note;
  return choice;
}

Verify read_verify(const Arguments& arguments) {
  return verify_named(lower_case(arguments.text("verify", "sample")));
}

OptionSpecs factors_options() {
  return {{"factors", 0, "FILE", "Known prime factors of p^n - 1, one a line; they are checked before use"}};
}

std::vector<mpz_class> read_factors(const Arguments& arguments) {
  std::vector<mpz_class> primes;
  if (!arguments.has("factors")) return primes;
  // As `poly`, a line such as "2^61 - 1" is one field.
  const InputOptions input{.notation = Notation::poly,
                           .files = {arguments.text("factors")},
                           .max_operands = SIZE_MAX,
                           .on_note = arguments.on_note};
  for_each_text_record(input, [&](const Location&, const Fields& fields) {
    for (const std::string_view field : fields) {
      const mpz_class& prime = primes.emplace_back(parse_number(field));
      if (prime < 2 || mpz_probab_prime_p(prime.get_mpz_t(), 1) == 0)
        throw InputError(excerpt(field) + " is not prime; --factors takes one prime a line");
    }
  });
  return primes;
}

}  // namespace polybatch
