// The machine that the shim pretends to be, and the faults that a test can give it.
#pragma once
#include <cstddef>
#include <string>

namespace shim {

struct Machine {
  int driver = 13000;  // 0: none
  int devices = 1;
  int architecture = 75;
  bool kernel_image = true, prohibited = false;
  int busy = -1;  // another process holds this device
  int multiprocessors = 2;
  std::size_t memory = std::size_t{256} << 20;

  /// Call number `fail_at`, from 1, among those whose name begins with `failing`, fails. A launch fails as
  /// it runs, and its device keeps reporting that. cudaMalloc goes by the name cudaMallocDevice.
  std::string failing;
  long fail_at = 0;
  /// This copy to the host, from 1, has a wrong bit. The environment's
  /// POLYBATCH_SHIM_CORRUPT presets it.
  long corrupt = 0;
};

/// Replaces the machine, and forgets its errors and counts.
void reset(const Machine& machine = {});

/// While it is held, every call of the runtime waits, as if the device were endlessly slow.
void hold(bool held);

/// How many calls could have failed since the reset.
long failing_calls();
long launches(int device);
/// The bytes that have been copied to the host.
long downloaded();
/// Allocations, streams and events that have not been released.
long resources();

}  // namespace shim
