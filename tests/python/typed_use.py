"""What calls return, for scripts/lint to check against the stubs. It is never run."""

from typing import Any, assert_type

import numpy as np
import polybatch as pb
from numpy.typing import NDArray

Words = np.ndarray[Any, np.dtype[np.uint64]]


class Poly:
    nonzero_degrees = ()


polys = assert_type(pb.search(16, weight=5, shard=(1, 2), threads=1), Words)
assert_type(pb.search(16, to="hex"), list[str])
assert_type(next(pb.search_batches(40, unordered=True)), Words)
assert_type(pb.gcd("x", "x", "x"), str)
assert_type(pb.gcd(5, 3), int)
assert_type(pb.gcd(Poly(), Poly()), Poly)
assert_type(pb.gcd([5, 7], 3), list[int])
assert_type(pb.gcd(polys, "x"), Words)
assert_type(pb.xgcd("x", "x", p=7, device="cuda"), tuple[str, str, str])
assert_type(pb.powmod("x", 5, "x^2 + 1"), str)
assert_type(pb.primitive(0x11D), bool)
assert_type(pb.primitive(polys), NDArray[np.bool_])
assert_type(pb.factor(["x"]), list[pb.Factorisation[list[str]]])
assert_type(pb.format(polys, "hex"), list[str])
pb.gcd(1.5, 2)  # type: ignore[call-overload]
pb.search(8, wieght=3)  # type: ignore[call-overload]
