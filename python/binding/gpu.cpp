// Arrays on a GPU, in and out by DLPack. python/polybatch/_gpu.py deals with their frameworks.
#include "python/binding/job.hpp"

namespace polybatch::python {
namespace {

/// An operand on a GPU. Its framework gets it back when this ends.
struct GpuRows {
  nb::ndarray<nb::ro> array;

  bool is_signed() const { return array.dtype() == nb::dtype<std::int64_t>(); }
  std::size_t width() const { return array.ndim() == 1 ? 1 : array.shape(1); }
  std::size_t stride() const { return array.shape(0) > 1 ? array.stride(0) : 0; }
};

GpuRows borrow_from_gpu(const nb::ndarray<nb::ro>& array) {
  GpuRows rows{array};
  if (!rows.is_signed() && array.dtype() != nb::dtype<Word>())
    throw InputError("an array on a GPU must hold 64-bit integers; convert it there");
  if (array.ndim() != 1 && array.ndim() != 2) throw InputError("an array on a GPU must have one axis or two");
  if ((array.shape(0) > 1 && array.stride(0) < 0) || (rows.width() > 1 && array.stride(1) != 1) ||
      reinterpret_cast<std::uintptr_t>(array.data()) % sizeof(Word) != 0)
    throw InputError(
        "the rows of an array on a GPU must be contiguous and ascend; make a contiguous copy there");
  return rows;
}

GpuBatch gpu_batch_of(const nb::list& operands) {
  GpuBatch batch{.rows = 1, .gpu = -1};
  const auto add = [&](std::size_t rows, const GpuOperand& operand) {
    if (rows != 1 && batch.rows != 1 && rows != batch.rows)
      throw InputError("one batch has " + std::to_string(batch.rows) + " rows and another " +
                       std::to_string(rows) + "; they must be equal");
    if (rows != 1) batch.rows = rows;
    batch.operands.push_back(operand);
  };
  for (const nb::handle operand : operands) {
    if (nb::isinstance<Rows>(operand)) {
      const Rows& rows = nb::cast<const Rows&>(operand);
      if (std::ranges::count(rows.negative, 1) > 0)
        throw InputError("on a GPU an exponent cannot be negative; take invmod first");
      const std::size_t count = rows.polys.size(), width = rows.polys.width;
      add(count, {rows.polys.words.data(), width, count > 1 ? width : 0, true});
      continue;
    }
    const GpuRows& rows = nb::cast<const GpuRows&>(operand);
    if (batch.gpu >= 0 && batch.gpu != rows.array.device_id())
      throw InputError("the arrays are on different GPUs");
    batch.gpu = rows.array.device_id();
    add(rows.array.shape(0), {static_cast<const Word*>(rows.array.data()), rows.width(), rows.stride()});
  }
  return batch;
}

nb::object exported(const std::shared_ptr<void>& memory, const std::vector<std::size_t>& shape,
                    nb::dlpack::dtype type, int gpu) {
  const nb::capsule owner(new std::shared_ptr<void>(memory),
                          [](void* held) noexcept { delete static_cast<std::shared_ptr<void>*>(held); });
  return nb::cast(nb::ndarray<nb::array_api>(memory.get(), shape.size(), shape.data(), owner, nullptr, type,
                                             nb::device::cuda::value, gpu));
}

/// Its result is an array for each of the operation's results, and the first row that is unknown. It works in
/// the legacy default stream, which the operands' frameworks have been told to wait in.
Job compute_on_gpu(Session& session, const std::string& name, const nb::list& operands, bool flat,
                   bool is_signed, bool unknown) {
  const GpuBatch batch = gpu_batch_of(operands);
  const auto finish = [=](const GpuResults& results) {
    nb::list arrays;
    const bool integer = operation_named(name).results[0].kind == ValueKind::integer;
    for (std::size_t k = 0; k < results.values.size(); ++k) {
      std::vector<std::size_t> shape{batch.rows, results.values[k].width};
      if (shape[1] == 1 && (flat || integer)) shape.pop_back();
      arrays.append(exported(results.memory[k], shape,
                             is_signed ? nb::dtype<std::int64_t>() : nb::dtype<Word>(), batch.gpu));
    }
    if (results.values.empty())
      arrays.append(exported(results.memory[0], {batch.rows}, nb::dtype<bool>(), batch.gpu));
    return nb::make_tuple(arrays, results.first_unknown);
  };
  const auto work = [=](Context& context, const Job::Deliver&) -> Job::Finish {
    return [=, results = context.results_on_gpu(name, batch, unknown ? Answer::yes : Answer::no)] {
      return finish(results);
    };
  };
  return {session.shared_from_this(), work, nb::tuple(operands)};
}

}  // namespace

void bind_gpu(nb::module_& module) {
  nb::class_<GpuRows>(module, "GpuRows")
      .def_prop_ro("signed", &GpuRows::is_signed)
      .def_prop_ro("width", &GpuRows::width)
      .def_prop_ro("axes", [](const GpuRows& rows) { return rows.array.ndim(); });
  module.def("borrow_from_gpu", &borrow_from_gpu);
  module.def("compute_on_gpu", &compute_on_gpu);
}

}  // namespace polybatch::python
