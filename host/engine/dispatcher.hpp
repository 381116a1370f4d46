// One thread's backends, and the choice between them for each call.
#pragma once
#include <functional>
#include <memory>
#include <utility>

#include "host/engine/devices.hpp"
#include "host/engine/route.hpp"

namespace polybatch {

class Dispatcher {
 public:
  using Covers = std::function<bool(const kernels::Backend&)>;
  using Work = std::function<void(kernels::Backend&)>;

  Dispatcher(Devices& devices, unsigned worker);

  const kernels::InstructionSet& instruction_set() const;
  const kernels::Backend& cpu() const { return *cpu_; }
  bool forced() const;
  kernels::DeviceTimes times() const;
  void add_route(Route route) { routes_ |= route; }
  unsigned take_routes() { return std::exchange(routes_, 0); }

  /// Does work on `count` problems of `width` words on the GPU, if that is in use and `covers` it, and
  /// otherwise on the CPU, which must cover it. Under `automatic`, work that fails on the GPU is done again
  /// on the CPU.
  void run(std::size_t count, std::size_t width, const Covers& covers, const Work& work);

 private:
  bool try_gpu(const Covers& covers, const Work& work);

  Devices::State& shared_;
  unsigned worker_, routes_ = 0;
  std::unique_ptr<kernels::Backend> cpu_, gpu_;
};

}  // namespace polybatch
