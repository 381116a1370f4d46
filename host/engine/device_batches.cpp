#include "host/engine/device_batches.hpp"

#include <optional>

#include "host/engine/gpu_start.hpp"
#include "host/engine/trial_plan.hpp"
#include "polybatch/error.hpp"

namespace polybatch {
namespace {

using kernels::u8;

/// Makes the plans as the device asks for them.
class DevicePlans {
 public:
  DevicePlans(Field field, GroupOrders* groups) : field_(field), groups_(groups) {}

  kernels::ResidentBatches::Plans plans() {
    kernels::ResidentBatches::Plans all{[this](int n) { return irreducibility(n); }};
    if (groups_ != nullptr) all.primitivity = [this](int n) { return primitivity(n); };
    return all;
  }

 private:
  std::span<const kernels::Trial> irreducibility(int n) {
    TrialPlan& plan = plan_.emplace(field_, n);
    plan.add_irreducibility(0);
    return plan.trials();
  }

  kernels::Primitivity primitivity(int n) {
    const GroupOrder& group = groups_->of_degree(n);
    TrialPlan& plan = plan_.emplace(field_, n);
    primes_.clear();
    if (n > 1) plan.add_primitivity(n / 2, group);
    for (std::size_t k = 0; n == 1 && k < group.primes.size(); ++k)
      primes_.push_back(group.primes[k].get_ui());
    return {plan.trials(), primes_, static_cast<u8>(group.complete() ? Verdict::yes : Verdict::unknown)};
  }

  Field field_;
  GroupOrders* groups_;
  std::optional<TrialPlan> plan_;
  std::vector<Word> primes_;
};

}  // namespace

DeviceBatches::DeviceBatches(Field field, int gpu) : field_(field) {
  require_gpu(gpu);
  gpu_ = kernels::make_resident_batches(gpu);
}

void DeviceBatches::compute(kernels::Op op, std::size_t rows, std::span<const DeviceInput> operands,
                            std::span<const DeviceOutput> results, Verdict* exists, void* stream) {
  if (std::ssize(operands) != operands_of(op) ||
      std::ssize(results) != (op == kernels::Op::invmod ? 1 : results_of(op)))
    throw InputError("the operation takes another number of operands or of results");
  gpu_->compute(op, field_.p(), rows, operands, results, reinterpret_cast<u8*>(exists), stream);
}

void DeviceBatches::irreducible(std::size_t rows, DeviceInput polys, Verdict* verdicts, void* stream) {
  gpu_->test(field_.p(), rows, polys, DevicePlans(field_, nullptr).plans(), reinterpret_cast<u8*>(verdicts),
             stream);
}

void DeviceBatches::primitive(std::size_t rows, DeviceInput polys, GroupOrders& groups, Verdict* verdicts,
                              void* stream) {
  gpu_->test(field_.p(), rows, polys, DevicePlans(field_, &groups).plans(), reinterpret_cast<u8*>(verdicts),
             stream);
}

}  // namespace polybatch
