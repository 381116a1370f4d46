// The GPU path's tuning constants. They follow from instruction counts and the hardware's documented
// limits; none has been timed.
#pragma once
#include "kernels/common.hpp"

namespace polybatch::kernels::gpu {

inline constexpr int kWarp = 32;

/// Warp instructions that one launch may give a multiprocessor, and that one thread may take. That is
/// under half a second on any card, where a display's watchdog allows two.
inline constexpr u64 kLaunchInstructions = u64{1} << 26;

/// The streams of a GPU: one piece goes up while another is computed and a third comes back.
inline constexpr int kStreams = 3;

/// What a piece holds for each multiprocessor: bytes of rows, numbers in a list of candidates, and blocks of
/// the unordered search. Each gives it 8 warps or more in the kernel that dominates, also after the first
/// trials have rejected most candidates. Larger pieces would only begin to overlap later.
inline constexpr std::size_t kPieceBytes = 256 << 10;
inline constexpr u64 kPieceNumbers = 1 << 18, kPieceBlocks = 512;
/// Pieces grow no further than for this many multiprocessors, which bounds the host's memory.
inline constexpr int kMostMultiprocessors = 128;

/// Pinned memory, in pieces: the most for each GPU, and how much is pinned at a time.
inline constexpr std::size_t kPinnedPieces = 20, kSegmentPieces = 2;

/// The most device memory in one buffer: enough for the lists of the largest piece.
inline constexpr std::size_t kBufferBytes = 320 << 20;

/// How long idle GPUs wait for a thread that is expected to add to a piece, but is busy with something else.
inline constexpr int kPatienceMilliseconds = 250;

/// Operands that lie side by side in a record are read from there if each has this many bytes. Shorter ones
/// would waste most of each access.
inline constexpr std::size_t kLeastLentRowBytes = 64;

/// The warps of a compaction for each multiprocessor. They loop over the list, whose length the host never
/// learns.
inline constexpr u32 kCompactionWarps = 16;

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

/// The windows of a piece lie within one aligned run of at most this many candidates, so that 32 bits number
/// them.
inline constexpr u64 kStretchCandidates = 1 << 30;

/// No kernel takes a higher degree. Past it, a thread's share of one problem is too long for a launch.
inline constexpr int kMaxRingDegree = 1024;

}  // namespace polybatch::kernels::gpu
