// Sends one thread's work to its CPU kernels, to the GPUs, or to both.
#pragma once
#include <memory>
#include <utility>

#include "host/engine/devices.hpp"
#include "host/engine/route.hpp"
#include "host/engine/work.hpp"

namespace polybatch {

class Dispatcher {
 public:
  explicit Dispatcher(Devices& devices);

  const kernels::InstructionSet& instruction_set() const { return devices_.instruction_set(); }
  const kernels::Backend& cpu() const { return *cpu_; }
  const Devices& devices() const { return devices_; }
  bool forced() const;
  void add_route(Route route) { routes_ |= route; }
  unsigned take_routes() { return std::exchange(routes_, 0); }

  /// Appends the results of all the work, which the CPU must have a kernel for, to the output. Returns the
  /// range that both a GPU and the CPU were given, if any. Throws VerificationError if they differ on it.
  template <class Kind>
  ItemRange run(Kind kind, typename Kind::Output& output) {
    if (kind.count() == 0) return {};
    kernels::Feeder* const feeder = feeder_in_use();
    if (feeder != nullptr) {
      WorkOf<Kind> work(kind, output);
      return share(work, kind.count(), kind.cost(instruction_set()), *feeder, kind.suits(*feeder));
    }
    const Stopwatch watch;
    kind.compute(*cpu_, {0, kind.count()}, output);
    note_cpu_time(watch.seconds());
    return {};
  }

 private:
  friend class SharedCall;

  kernels::Feeder* feeder_in_use();
  ItemRange share(Work& work, Word count, const WorkCost& cost, kernels::Feeder& feeder, bool suits);
  void note_cpu_time(double seconds);

  Devices& devices_;
  Devices::State& shared_;
  unsigned routes_ = 0;
  Word samples_ = 0;  // taken so far
  std::unique_ptr<kernels::Backend> cpu_;
};

}  // namespace polybatch
