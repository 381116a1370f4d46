// The host's side of the GPU path, unchanged, on the shim's runtime.
// NOLINTBEGIN(bugprone-suspicious-include)
#include "kernels/cuda/backend.cpp"
#include "kernels/cuda/batches.cpp"
#include "kernels/cuda/generating.cpp"
#include "kernels/cuda/pipeline.cpp"
#include "kernels/cuda/planes.cpp"
#include "kernels/cuda/runtime.cpp"
#include "kernels/cuda/scanning.cpp"
#include "kernels/cuda/sifting.cpp"
// NOLINTEND(bugprone-suspicious-include)
