// Runs the rejection test on the CPU's vectors, on the GPUs, or on both. Devices try different errors, so
// they may pass different candidates that fall short. None rejects one that qualifies.
#pragma once
#include <span>

#include "host/engine/dispatcher.hpp"
#include "kernels/rejection.hpp"

namespace polybatch::crc {

/// Serves one thread.
class Rejector {
 public:
  explicit Rejector(Devices& devices) : dispatcher_(devices) {}

  /// Replaces `passed` by a 0 or a 1 for each candidate, in Koopman's notation. Throws VerificationError if a
  /// sample shows that a GPU rejects one that qualifies.
  void run(const kernels::Rejection& test, std::span<const Word> candidates,
           std::vector<kernels::u8>& passed);
  /// If a GPU had a part in that, gives those that passed the CPU's test too, which is far cheaper than the
  /// exact one. A GPU's is cut to the length of a launch, and to a multiple of 32 data bits.
  void retry_on_cpu(const kernels::Rejection& test, std::span<const Word> candidates,
                    std::vector<kernels::u8>& passed);

 private:
  Dispatcher dispatcher_;
};

/// The exact answer to what the test asks, for a few candidates: it finds each period by stepping.
bool qualifies(const kernels::Rejection& test, Word candidate);

}  // namespace polybatch::crc
