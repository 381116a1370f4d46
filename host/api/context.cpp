// A context's settings and notations.
#include <bit>

#include "host/api/rows.hpp"
#include "host/api/state.hpp"
#include "host/notation/radix.hpp"
#include "host/pipeline/cores.hpp"

namespace polybatch {
namespace {

// Up to about so many coefficients, dividing each off costs less than the way through decimal digits.
constexpr std::size_t kDividedCoefficients = 128;

std::vector<mpz_class> integers_of(const std::vector<std::string>& texts) {
  std::vector<mpz_class> numbers;
  for (const std::string& text : texts)
    if (numbers.emplace_back().set_str(text, 10) != 0)
      throw InputError("the factor '" + text + "' is not a decimal integer");
  return numbers;
}

DeviceChoice choice_of(const Settings& settings, std::function<void(const std::string&)> on_note) {
  DeviceChoice choice = parse_device_choice(settings.device, settings.isa);
  choice.on_note = std::move(on_note);
  return choice;
}

int checked_width(std::int64_t width) {
  if (width < 0 || width > kMaxDegree) throw InputError("a width is from 1 to 2^20");
  return static_cast<int>(width);
}

}  // namespace

Context::State::State(Word prime, const Settings& given)
    : settings(given),
      field(prime),
      verify(verify_named(given.verify)),
      groups(field, integers_of(given.factors)),
      choice(choice_of(given, [this](const std::string& text) { note(text); })),
      devices(choice),
      workers(devices.workers(given.threads != 0 ? std::min(given.threads, 4096U) : available_cores())) {}

void Context::State::note(const std::string& text) {
  const std::lock_guard lock(callback_mutex);
  if (settings.on_note && noted.insert(text).second) settings.on_note(text);
}

Context::Context(std::uint64_t prime, const Settings& settings)
    : state_(std::make_unique<State>(prime, settings)) {}
Context::Context(Context&&) noexcept = default;
Context& Context::operator=(Context&&) noexcept = default;
Context::~Context() = default;

std::size_t Context::width_for(std::int64_t degree) const {
  return state_->field.words_for(std::clamp<std::int64_t>(degree, 0, INT64_MAX / 2) + 1);
}

std::vector<std::uint64_t> Context::parse(std::string_view text, std::string_view notation) const {
  return parse(text, notation, 0);
}

std::vector<std::uint64_t> Context::parse(std::string_view text, std::string_view notation,
                                          std::int64_t width) const {
  return parse_poly(state_->field, text, notation_named(notation), checked_width(width));
}

std::string Context::format(std::span<const std::uint64_t> poly, std::string_view notation) const {
  return format(poly, notation, 0);
}

std::string Context::format(std::span<const std::uint64_t> poly, std::string_view notation,
                            std::int64_t width) const {
  api::check_poly(state_->field, poly);
  Buffer text;
  Printer(state_->field, notation_named(notation), checked_width(width)).print(trimmed(poly), text);
  return std::string(text.view());
}

std::vector<std::uint64_t> Context::from_integer(std::span<const std::uint64_t> value) const {
  const Field field = state_->field;
  value = trimmed(value);
  if (field.binary()) return api::check_poly(field, value), to_poly(value);
  // A coefficient takes less than a word, and the conversion of far more would take minutes.
  if (std::ssize(value) > kMaxDegree + 1) throw InputError("the degree is past the limit of 2^20");
  mpz_class n;
  mpz_import(n.get_mpz_t(), value.size(), -1, sizeof(Word), 0, 0, value.data());
  if (64 * value.size() > kDividedCoefficients * std::bit_width(field.p()))
    return poly_of_decimal(field, n.get_str());
  Poly f;
  while (n != 0) f.push_back(mpz_tdiv_q_ui(n.get_mpz_t(), n.get_mpz_t(), field.p()));
  return f;
}

std::vector<std::uint64_t> Context::to_integer(std::span<const std::uint64_t> poly) const {
  api::check_poly(state_->field, poly);
  if (state_->field.binary()) return to_poly(trimmed(poly));
  return to_poly(words_of(value_of_poly(state_->field, trimmed(poly))));
}

}  // namespace polybatch
