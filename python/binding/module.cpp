// The extension's tables and exceptions.
#include "python/binding/job.hpp"

namespace polybatch::python {
namespace {

void raise_as(const char* type, const std::exception& error) {
  // A message may quote bytes of the input that are cut short.
  const nb::object text = nb::steal(PyUnicode_DecodeUTF8(
      error.what(), static_cast<Py_ssize_t>(std::string_view(error.what()).size()), "replace"));
  PyErr_SetObject(nb::module_::import_("polybatch._types").attr(type).ptr(), text.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const VerificationError& error) {
    raise_as("VerificationError", error);
  } catch (const TooLarge& error) {
    raise_as("TooLargeError", error);
  } catch (const Error& error) {
    raise_as("RunError", error);
  }
}

void bind_table(nb::module_& module) {
  nb::class_<Option>(module, "Option")
      .def_ro("name", &Option::name)
      .def_ro("value", &Option::value)
      .def_ro("help", &Option::help);
  nb::class_<Parameter>(module, "Parameter")
      .def_ro("name", &Parameter::name)
      .def_prop_ro("kind", [](const Parameter& parameter) { return kind_name(parameter.kind); });
  nb::class_<Operation>(module, "Operation")
      .def_ro("name", &Operation::name)
      .def_ro("summary", &Operation::summary)
      .def_ro("example", &Operation::example)
      .def_ro("operands", &Operation::operands)
      .def_ro("variadic", &Operation::variadic)
      .def_ro("results", &Operation::results)
      .def_ro("result_per_operand", &Operation::result_per_operand)
      .def_ro("options", &Operation::options)
      .def_prop_ro("min_operands", &Operation::min_operands)
      .def_prop_ro("may_be_unknown", &needs_factors)
      .def_prop_ro("data_set", &takes_data_set);
  module.def("operations", [] { return std::vector(operations().begin(), operations().end()); });
  module.def("search_options", [] { return search_options(); });
  module.def("version", &version);
}

}  // namespace
}  // namespace polybatch::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace polybatch::python;
  // What an abandoned call still reads is left to the end of the process on purpose.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  bind_table(module);
  bind_rows(module);
  bind_job(module);
  bind_session(module);
  bind_gpu(module);
}
