// The host's side of the GPU path, unchanged, on the shim's runtime.
// NOLINTBEGIN(bugprone-suspicious-include)
#include "kernels/cuda/backend.cpp"
#include "kernels/cuda/batches.cpp"
#include "kernels/cuda/generating.cpp"
#include "kernels/cuda/planes.cpp"
#include "kernels/cuda/runtime.cpp"
#include "kernels/cuda/scanning.cpp"
#include "kernels/cuda/sifting.cpp"
#include "kernels/cuda/slot.cpp"
#include "kernels/cuda/survivors.cpp"
#include "kernels/cuda/timeline.cpp"
// NOLINTEND(bugprone-suspicious-include)
