// Results as plain Python values. python/polybatch/_results.py gives them the form of the operands.
#include "python/binding/binding.hpp"

namespace polybatch::python {
namespace {

template <class Items, class Convert>
nb::list list_of(const Items& items, Convert convert) {
  nb::list list;
  for (const auto& item : items) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    list.append(convert(item));
  }
  return list;
}

/// The factors of all the records in turn, and each record's unit and multiplicities.
nb::object python_factorisations(const std::vector<Factorisation>& products) {
  RowsBuilder factors;
  const nb::list records = list_of(products, [&](const Factorisation& product) {
    return nb::make_tuple(product.unit, list_of(product.factors, [&](const Factor& factor) {
                            return factors.push(factor.poly), factor.multiplicity;
                          }));
  });
  return nb::make_tuple(std::move(factors).finish(), records);
}

/// Likewise, with the multiplicity and the basis of each component.
nb::object python_components(const std::vector<std::vector<Component>>& decompositions) {
  RowsBuilder factors;
  const nb::list records = list_of(decompositions, [&](const std::vector<Component>& components) {
    return list_of(components, [&](const Component& component) {
      factors.push(component.factor.poly);
      RowsBuilder basis;
      for (const std::vector<Word>& vector : component.basis) basis.push(vector);
      return nb::make_tuple(component.factor.multiplicity, std::move(basis).finish());
    });
  });
  return nb::make_tuple(std::move(factors).finish(), records);
}

nb::dict python_roots(const std::vector<Root>& roots) {
  nb::dict multiplicities;
  for (const Root& root : roots) multiplicities[nb::int_(root.value)] = root.multiplicity;
  return multiplicities;
}

nb::list python_bounds(const std::vector<Bound>& bounds) {
  return list_of(bounds,
                 [](const Bound& bound) { return nb::make_tuple(bound.value, bound.exact, bound.witness); });
}

nb::object python_values(Column& column) {
  switch (column.kind) {
    case ValueKind::polynomial:
    case ValueKind::integer: return nb::cast(Rows{column.values, std::move(column.memory)});
    case ValueKind::factorisation: return python_factorisations(column.factorisations);
    case ValueKind::roots: return list_of(column.roots, python_roots);
    case ValueKind::bound:
    case ValueKind::bounds:
    case ValueKind::witnesses: return list_of(column.bounds, python_bounds);
    case ValueKind::components: return python_components(column.components);
    case ValueKind::verdict:
    case ValueKind::sequence:
    case ValueKind::matrix: break;
  }
  return nb::none();
}

}  // namespace

const char* kind_name(ValueKind kind) {
  switch (kind) {
    case ValueKind::polynomial: return "polynomial";
    case ValueKind::integer: return "integer";
    case ValueKind::verdict: return "verdict";
    case ValueKind::factorisation: return "factorisation";
    case ValueKind::roots: return "roots";
    case ValueKind::bound: return "bound";
    case ValueKind::bounds: return "bounds";
    case ValueKind::witnesses: return "witnesses";
    case ValueKind::sequence: return "sequence";
    case ValueKind::matrix: return "matrix";
    case ValueKind::components: return "components";
  }
  return "";
}

nb::list python_columns(std::vector<Column> columns) {
  nb::list all;
  for (Column& column : columns)
    all.append(nb::make_tuple(kind_name(column.kind), python_values(column),
                              nb::bytes(column.answers.data(), column.answers.size())));
  return all;
}

}  // namespace polybatch::python
