"""Millions of polynomials over GF(2) and Z_p at once, on every core or on GPUs.

>>> import polybatch as pb
>>> pb.gcd("x^4 + 1", "x^3 + 1")
'x + 1'
>>> pb.primitive([0x11D, 0x11B])
[True, False]
>>> polys = pb.search(16, weight=5)
>>> polys.shape, int(pb.order(polys).min())
((52,), 65535)

Every batch command of the program is a function of the same name. Its polynomials come back in the form in
which the operands were given:

- a `str`, an `int` (the value at x = p) or a `galois.Poly`;
- a list of those;
- an array of integers, lowest degree first. Over GF(2) it has shape (records,) or (records, words), with 64
  coefficients in each element. Over Z_p it has shape (records, width), with one in each;
- such an array on a GPU, where it stays.

A single operand serves every record of a batch. `Keywords` lists the keywords that all these functions take.
"""

from . import _core, _table
from ._forms import format, pack, parse, to_galois, to_ints, unpack
from ._search import count, search, search_batches
from ._table import *
from ._types import (
    AtLeast,
    Component,
    Error,
    Factorisation,
    InputError,
    Keywords,
    Progress,
    RunError,
    TooLargeError,
    UnknownError,
    VerificationError,
)

__version__: str = _core.version()

__all__ = [
    "AtLeast",
    "Component",
    "Error",
    "Factorisation",
    "InputError",
    "Keywords",
    "Progress",
    "RunError",
    "TooLargeError",
    "UnknownError",
    "VerificationError",
    "count",
    "format",
    "pack",
    "parse",
    "search",
    "search_batches",
    "to_galois",
    "to_ints",
    "unpack",
]
__all__ += _table.__all__
