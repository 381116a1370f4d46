// Rows of words, to and from arrays and lists of strings and integers.
#include <algorithm>
#include <cstring>

#include "python/binding/job.hpp"

namespace polybatch::python {
namespace {

using WordArray = nb::ndarray<const Word, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

/// Calls visit(row) for each. Other threads get their turns, Ctrl-C is heard, and an error names its row.
template <class Visit>
void for_each_row(std::size_t rows, Visit visit) {
  for (std::size_t row = 0; row < rows; ++row) {
    if (row % 4096 == 4095) const Unlocked turn;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    try {
      visit(row);
    } catch (const InputError& error) {
      throw InputError("row " + std::to_string(row) + ": " + error.what());
    }
  }
}

std::string_view utf8_of(nb::handle text) {
  Py_ssize_t size = 0;
  const char* const data = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (data != nullptr) return {data, static_cast<std::size_t>(size)};
  PyErr_Clear();
  throw InputError("the text is not valid Unicode");
}

/// Returns whether it is negative.
bool magnitude_of(nb::handle integer, std::vector<Word>& words) {
  words.assign(1, PyLong_AsUnsignedLongLong(integer.ptr()));
  if (PyErr_Occurred() == nullptr) return false;
  PyErr_Clear();
  words.resize(nb::cast<std::size_t>(integer.attr("bit_length")()) / 64 + 1);
  const nb::bytes bytes(integer.attr("__abs__")().attr("to_bytes")(words.size() * sizeof(Word), "little"));
  std::memcpy(words.data(), bytes.c_str(), bytes.size());
  return integer < nb::int_(0);
}

bool is_integer(nb::handle item) { return PyLong_Check(item.ptr()) && !PyBool_Check(item.ptr()); }

/// `convert` makes a string or an integer of any other item. If `may_split` and one width would waste memory,
/// it returns the words that each row needs.
nb::object read_polys(Session& session, const nb::tuple& items, std::string_view notation, std::int64_t width,
                      const nb::callable& convert, bool may_split) {
  const Context& context = session.context();
  RowsBuilder rows;
  std::vector<Word> words;
  for_each_row(items.size(), [&](std::size_t row) {
    nb::object item = items[row];
    if (!PyUnicode_Check(item.ptr()) && !(is_integer(item) && notation == "auto")) item = convert(item, row);
    if (PyUnicode_Check(item.ptr())) return rows.push(context.parse(utf8_of(item), notation, width));
    if (magnitude_of(item, words)) throw InputError("a polynomial's value at x = p cannot be negative");
    rows.push(context.from_integer(words));
  });
  if (!may_split || !rows.wasteful()) return nb::cast(std::move(rows).finish());
  nb::list sizes;
  for (std::size_t row = 0; row < rows.size(); ++row) sizes.append(rows.words_of(row));
  return sizes;
}

Rows read_integers(const nb::tuple& items) {
  RowsBuilder builder;
  std::vector<Word> words;
  std::vector<std::uint8_t> negative;
  for_each_row(items.size(), [&](std::size_t row) {
    const nb::handle item = items[row];
    const nb::object integer = nb::steal(PyBool_Check(item.ptr()) ? nullptr : PyNumber_Index(item.ptr()));
    if (!integer.is_valid()) {
      PyErr_Clear();
      throw InputError(std::string("expected an integer, not ") + nb::inst_name(item).c_str());
    }
    negative.push_back(magnitude_of(integer, words) ? 1 : 0);
    builder.push(words);
  });
  Rows rows = std::move(builder).finish();
  rows.negative = std::move(negative);
  return rows;
}

Rows borrow_array(const WordArray& array, const nb::bytes& negative, std::vector<Word> lengths) {
  return {{{array.data(), array.size()}, std::max<std::size_t>(array.shape(1), 1)},
          std::make_shared<WordArray>(array),
          {negative.c_str(), negative.c_str() + negative.size()},
          std::move(lengths)};
}

nb::list texts_of(Session& session, const Rows& rows, std::string_view notation, std::int64_t width) {
  nb::list texts;
  for_each_row(rows.polys.size(), [&](std::size_t row) {
    texts.append(session.context().format(rows.polys[row], notation, width));
  });
  return texts;
}

nb::list values_of(Session& session, const Rows& rows) {
  nb::list values;
  for_each_row(rows.polys.size(), [&](std::size_t row) {
    values.append(python_integer(session.context().to_integer(rows.polys[row])));
  });
  return values;
}

nb::list integers_of(const Rows& rows) {
  nb::list values;
  for_each_row(rows.polys.size(), [&](std::size_t row) { values.append(python_integer(rows.polys[row])); });
  return values;
}

}  // namespace

void RowsBuilder::push(std::span<const Word> row) {
  words_.insert(words_.end(), row.begin(), row.end());
  ends_.push_back(words_.size());
  width_ = std::max(width_, row.size());
}

bool RowsBuilder::wasteful() const { return size() * width_ > 4 * (words_.size() + size()) + (1 << 20); }

Rows RowsBuilder::finish() && {
  const auto matrix = std::make_shared<std::vector<Word>>();
  if (words_.size() == size() * width_) {
    *matrix = std::move(words_);
  } else {
    matrix->resize(size() * width_);
    for (std::size_t row = 0; row < size(); ++row)
      std::copy_n(words_.data() + ends_[row] - words_of(row), words_of(row), matrix->data() + row * width_);
  }
  return {{*matrix, width_}, matrix};
}

nb::object python_integer(std::span<const Word> words) {
  static_assert(std::endian::native == std::endian::little);
  while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
  if (words.size() <= 1) return nb::int_(words.empty() ? 0 : words[0]);
  return nb::handle(&PyLong_Type).attr("from_bytes")(nb::bytes(words.data(), words.size_bytes()), "little");
}

void bind_rows(nb::module_& module) {
  nb::class_<Rows>(module, "Rows")
      .def("__len__", [](const Rows& rows) { return rows.polys.size(); })
      .def_prop_ro("width", [](const Rows& rows) { return rows.polys.width; })
      .def("integers", &integers_of)
      .def(
          "array",
          [](const Rows& rows) {
            // NumPy takes a null pointer for an error.
            static Word nothing = 0;
            Word* const words =
                rows.polys.words.empty() ? &nothing : const_cast<Word*>(rows.polys.words.data());
            return nb::ndarray<nb::numpy, Word>(words, {rows.polys.size(), rows.polys.width});
          },
          nb::rv_policy::reference_internal);
  module.def("borrow", &borrow_array);
  module.def("read_polys", &read_polys);
  module.def("read_integers", &read_integers);
  module.def("texts", &texts_of);
  module.def("values", &values_of);
}

}  // namespace polybatch::python
