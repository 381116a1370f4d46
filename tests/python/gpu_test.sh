#!/usr/bin/env bash
# gpu_test.sh PYTEST...: runs test_gpu.py on an interpreter of PTX, which PTXRUN names as for scripts/check-gpu.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
ptxrun=${PTXRUN:-$here/../../../shared/ptxrun/ptxrun}
PATH=$PATH:/usr/local/cuda/bin
[ -x "$ptxrun" ] || { echo "skipped: there is no interpreter of PTX at $ptxrun" && exit 77; }
POLYBATCH_EXPECT_GPU=1 exec "$ptxrun" --devices 2 "$@" "$here/test_gpu.py"
