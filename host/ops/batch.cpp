// The operations with a fixed number of operands. The records go to the engine as they lie, uncopied.
#include "host/ops/batch.hpp"

#include "host/libraries/arithmetic.hpp"
#include "host/libraries/factoring.hpp"
#include "host/ops/workspace.hpp"

namespace polybatch::batch {

void divmod(Workspace& w, const Records& records, Results& results) {
  for (std::size_t i = 0; i < records.size(); ++i)
    append(results, libraries::divmod(w.field, records.at(i, 0), records.at(i, 1)));
}

void mulmod(Workspace& w, const Records& records, Results& results) {
  w.engine.mulmod(records.polys, results.polys.polys);
  results.polys.close(1, records.size());
}

void powmod(Workspace& w, const Records& records, Results& results) {
  w.engine.powmod(records.polys, results.polys.polys);
  results.polys.close(1, records.size());
}

void invmod(Workspace& w, const Records& records, Results& results) {
  w.engine.invmod(records.polys, w.polys, w.verdicts);
  for (std::size_t i = 0; i < records.size(); ++i) {
    const bool exists = w.verdicts[i] == Verdict::yes;
    if (exists) results.polys.polys.push(w.polys[i]);
    results.polys.close(exists ? 1 : 0);
  }
}

void resultant(Workspace& w, const Records& records, Results& results) {
  w.engine.resultant(records.polys, w.words);
  for (const Word value : w.words) results.texts.push_back(std::to_string(value));
}

void derivative(Workspace& w, const Records& records, Results& results) {
  for (std::size_t i = 0; i < records.size(); ++i)
    append(results, libraries::derivative(w.field, records.polys[i]));
}

void discriminant(Workspace& w, const Records& records, Results& results) {
  w.polys.clear();
  for (std::size_t i = 0; i < records.size(); ++i) {
    w.polys.push(records.polys[i]);
    w.polys.push(libraries::derivative(w.field, records.polys[i]));
  }
  w.engine.resultant(w.polys, w.words);
  for (std::size_t i = 0; i < records.size(); ++i)
    results.texts.push_back(
        std::to_string(libraries::discriminant(w.field, w.polys[2 * i], w.polys[2 * i + 1], w.words[i])));
}

void irreducible(Workspace& w, const Records& records, Results& results) {
  w.engine.irreducible(records.polys, results.verdicts);
}

void primitive(Workspace& w, const Records& records, Results& results) {
  w.engine.primitive(records.polys, w.groups, results.verdicts);
  for (std::size_t i = 0; i < records.size(); ++i)
    if (results.verdicts[i] == Verdict::unknown)
      note_unfactored(w, degree(w.field, records.polys[i]), results);
}

// The order is the lcm of the orders of the irreducible factors, times the least power of p that is at
// least the largest multiplicity. The factors of the whole batch go to the engine together.
void order(Workspace& w, const Records& records, Results& results) {
  struct Factored {
    std::size_t end;  // of its factors in w.polys
    std::int64_t multiplicity;
  };
  std::vector<Factored> factored;
  w.engine.irreducible(records.polys, w.verdicts);
  w.polys.clear();
  for (std::size_t i = 0; i < records.size(); ++i) {
    const PolyView f = records.polys[i];
    std::int64_t multiplicity = 1;
    if (coefficient(w.field, f, 0) == 0) {
      multiplicity = 0;
    } else if (w.verdicts[i] == Verdict::yes) {
      w.polys.push(f);
    } else {
      for (const Factor& factor : w.engine.factor(f).factors) {
        w.polys.push(factor.poly);
        multiplicity = std::max(multiplicity, factor.multiplicity);
      }
    }
    factored.push_back({w.polys.size(), multiplicity});
  }

  std::vector<std::optional<mpz_class>> orders;
  w.engine.order(w.polys, w.groups, orders);
  std::size_t next = 0;
  mpz_class period;
  for (const auto [end, multiplicity] : factored) {
    bool known = true;
    for (period = 1; period < multiplicity;) period *= w.field.p();
    for (; next < end; ++next) {
      if (orders[next]) period = ::lcm(period, *orders[next]);
      if (!orders[next]) note_unfactored(w, degree(w.field, w.polys[next]), results);
      known = known && orders[next];
    }
    results.texts.push_back(multiplicity == 0 ? "none" : known ? period.get_str() : "unknown");
  }
}

void factor(Workspace& w, const Records& records, Results& results) {
  for (std::size_t i = 0; i < records.size(); ++i)
    results.factorisations.push_back(w.engine.factor(records.polys[i]));
}

void squarefree(Workspace& w, const Records& records, Results& results) {
  for (std::size_t i = 0; i < records.size(); ++i)
    results.factorisations.push_back(libraries::squarefree(w.field, records.polys[i]));
}

void roots(Workspace& w, const Records& records, Results& results) {
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (records.polys[i].empty())
      reject_roots_of_zero(results);
    else
      append_roots(results, w.field, libraries::linear_factors(w.field, records.polys[i]));
  }
}

}  // namespace polybatch::batch
