// Runs the threads of a block as fibers, each until it has to wait for others.
#pragma once
#include <array>
#include <cstdint>
#include <functional>

#include "tests/cuda/shim/cuda_runtime_api.h"

namespace shim {

inline constexpr unsigned kMaxThreads = 256;
inline constexpr std::size_t kMaxSharedBytes = 48 << 10;

inline thread_local constinit dim3 threadIdx, blockIdx, blockDim;

/// Calls `thread` once for each of blockDim threads.
void run_block(std::size_t shared_bytes, const std::function<void()>& thread);

void meet_block();
/// Waits for all 32 lanes, and returns the value that each brought.
const std::array<std::uint64_t, 32>& meet_warp(std::uint64_t value);

}  // namespace shim
