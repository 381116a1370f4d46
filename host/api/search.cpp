// Searches whose results go to the caller's memory. A query is read as the options of the command are.
#include "host/commands/search.hpp"
#include "host/api/rows.hpp"
#include "host/api/state.hpp"
#include "host/notation/radix.hpp"
#include "host/notation/spelling.hpp"
#include "host/pipeline/meter.hpp"
#include "host/search/formulas.hpp"
#include "host/search/local_workers.hpp"

namespace polybatch {

Options api::options_of(const Query& query, Field field, bool count) {
  Options options = query.options;
  if (query.degree != 0) options.emplace("degree", std::to_string(std::max<std::int64_t>(query.degree, 0)));
  if (query.irreducible) options.emplace("irreducible", "");
  if (query.unordered) options.emplace("unordered", "");
  if (query.limit) options.emplace("limit", std::to_string(*query.limit));
  if (query.weight) options.emplace("weight", std::to_string(*query.weight));
  check_names("a query", search_options(), options);
  if (count) options.emplace("count", "");
  options.emplace("prime", std::to_string(field.p()));
  return options;
}

const std::vector<Option>& search_options() {
  static const std::vector<Option> all = [] {
    OptionSpecs options = query_options() + notation_options();
    std::erase_if(options, [](const Option& option) { return option.name == "count"; });
    return options;
  }();
  return all;
}

std::uint64_t Context::State::search(const Query& query, const std::function<bool(ConstPolys)>& receive) {
  struct Stop : std::exception {};
  const Arguments arguments{.options = api::options_of(query, field, !receive),
                            .on_note = [this](const std::string& text) { note(text); },
                            .on_progress = settings.on_progress};
  const SearchRequest request = read_search(arguments);
  search::LocalWorkers local(request.options, groups, devices, verify, workers.size());
  std::uint64_t total = 0;
  std::vector<Word> words;
  search::Sink sink;
  sink.results = [&](const PolyList& polys, const Block&) {
    if (polys.empty()) return;
    const std::size_t width = polys[0].size();
    ConstPolys batch{{polys.data(), polys.size() * width}, width};
    if (polys.width() != width) {
      words.resize(batch.words.size());
      api::copy_out(polys, 0, 1, {words, width}, 0);
      batch.words = words;
    }
    total += polys.size();
    if (!receive(batch)) throw Stop();
  };
  if (!receive) sink.finished = [&](std::int64_t, Word found) { total += found; };
  try {
    run_search(request, arguments, groups, local, sink);
  } catch (const Stop&) {
    return total;
  }
  return total;
}

std::uint64_t Context::search(const Query& query, const std::function<bool(ConstPolys)>& receive) {
  if (!receive) throw InputError("search needs a function to receive its results");
  return state_->search(query, receive);
}

std::uint64_t Context::count(const Query& query) { return state_->search(query, {}); }

std::vector<std::uint64_t> Context::count_by_formula(const Query& query) {
  Arguments arguments{api::options_of(query, state_->field, false)};
  arguments.options.emplace("formula", "");
  const search::Options options = read_search(arguments).options;
  const Meter meter(state_->settings.on_progress, "polynomials");
  const StepListener steps(meter.step_listener());
  mpz_class total;
  for (const std::int64_t n : options.degrees) {
    meter.update(0, -1);
    total += search::expected_count(options, n, state_->groups);
  }
  return to_poly(words_of(total));
}

}  // namespace polybatch
