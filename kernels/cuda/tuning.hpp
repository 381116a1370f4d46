// The GPU path's tuning constants. They follow from instruction counts and the hardware's documented
// limits; none has been timed.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels::gpu {

inline constexpr int kWarp = 32;

/// Warp instructions that one launch may give a multiprocessor, and that one thread may take. That is
/// under half a second on any card, where a display's watchdog allows two.
inline constexpr u64 kLaunchInstructions = u64{1} << 26;

/// Pinned bytes that the workers of one GPU together fill for a transfer, and the least for one worker.
/// Larger pieces fill the device better; smaller ones begin to overlap sooner.
inline constexpr std::size_t kTransferBytes = 16 << 20, kLeastTransferBytes = 1 << 20;

/// The most device memory in one buffer: enough for a whole window of the ascending search.
inline constexpr std::size_t kBufferBytes = 160 << 20;

/// Work modulo a polynomial over GF(2) is bit-sliced up to this degree, and packed above it, where the slices
/// would outgrow the registers.
inline constexpr int kWidestSlices = 64;

/// A ring keeps its residues in shared memory if this many warps, two for each scheduler, still fit.
inline constexpr std::size_t kLeastResidentWarps = 8;

/// The shared memory that any card gives a block without being asked, less a kernel's static arrays.
inline constexpr std::size_t kBlockSharedBytes = 47 << 10;

/// A segment of the GF(2) sieve is at most 2^this polynomials, whose places fill 32 KiB of shared memory.
/// It has a word of places at least, if the degree has that many.
inline constexpr int kSegmentBits = 20, kLeastSegmentBits = 7;

/// The Z_p sieve keeps a remainder of this degree in registers, a product within 32 bits, and a bit for
/// each of a run of p^degree candidates in 32 KiB of shared memory.
inline constexpr int kOddSieveDepth = 6;
inline constexpr u64 kOddSievePrimes = 1 << 16, kOddSieveRun = 1 << 18;

/// Candidates, and blocks of the unordered search, that one piece holds at most. Within a piece, 32 bits
/// number everything.
inline constexpr u64 kPieceCandidates = 1 << 24, kPieceBlocks = 1 << 16;

/// No kernel takes a higher degree. Past it, a thread's share of one problem is too long for a launch.
inline constexpr int kMaxRingDegree = 1024;

}  // namespace polybatch::kernels::gpu
