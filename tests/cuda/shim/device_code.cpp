// The kernels, unchanged, for a C++ compiler.
// NOLINTBEGIN(bugprone-suspicious-include)
#include "kernels/cuda/compaction.cu"
#include "kernels/cuda/euclid.cu"
#include "kernels/cuda/generator.cu"
#include "kernels/cuda/modular.cu"
#include "kernels/cuda/sieve.cu"
#include "kernels/cuda/trials.cu"
// NOLINTEND(bugprone-suspicious-include)
