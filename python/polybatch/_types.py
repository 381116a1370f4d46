"""The exceptions, the structured results, and the types of operands and keywords."""

import re
from collections.abc import Callable, Iterable
from typing import Any, Generic, NamedTuple, Protocol, TypeAlias, TypedDict, TypeVar

import numpy as np

Words: TypeAlias = np.ndarray[Any, np.dtype[np.uint64]]
Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
Polys = TypeVar("Polys")


class GaloisPoly(Protocol):
    """A galois.Poly, described without galois, which is optional."""

    @property
    def nonzero_degrees(self) -> Any: ...


class DeviceArray(Protocol):
    """An array that DLPack can hand over, such as one of CuPy, PyTorch or JAX."""

    def __dlpack_device__(self) -> Any: ...


Single: TypeAlias = str | int | np.integer[Any] | GaloisPoly


class Error(Exception):
    """The base of polybatch's exceptions."""

    @property
    def row(self) -> int | None:
        """The record at fault, from 0, if the message names one."""
        found = re.match(r"row (\d+): ", str(self))
        return int(found[1]) if found else None


class InputError(Error, ValueError):
    """A bad operand or option.

    >>> pb.divmod(["x", "x^2"], ["x + 1", "0"])
    Traceback (most recent call last):
    polybatch.InputError: row 1: division by zero: the last operand of 'f; g' must not be 0
    """


class InputTypeError(InputError, TypeError):
    """An operand or option of the wrong type."""


class UnknownError(Error, ArithmeticError):
    """An answer hangs on a factor of p^n - 1 that could not be found. Give `factors=` or `unknown=`."""


class RunError(Error, RuntimeError):
    """A device or a file cannot be used, or has failed."""


class TooLargeError(RunError, MemoryError):
    """The results of a search would not fit in memory. `search_batches` streams them."""


class VerificationError(Error, RuntimeError):
    """A result disagreed with the reference path."""


class Progress(NamedTuple):
    """How far a call has come. `fraction` and `seconds_left` are None while they are not known.

    `step` is empty, or says what one record or degree is taking long over.
    """

    unit: str
    done: int
    fraction: float | None
    seconds: float
    per_second: float
    seconds_left: float | None
    step: str


class Factorisation(NamedTuple, Generic[Polys]):
    """The unit times the product of the monic factors, each to its multiplicity. Zero has the unit 0."""

    unit: int
    factors: Polys
    multiplicities: list[int]


class Component(NamedTuple, Generic[Polys]):
    """A power q^e in the minimal polynomial of A, and rows that span the vectors v with q(A)^e v = 0."""

    factor: Polys
    multiplicity: int
    basis: Words


class AtLeast(int):
    """A number that was proven only up to here when the `effort` ran out. The program writes it as N+."""

    def __repr__(self) -> str:
        return f"AtLeast({int(self)})"


class CommonKeywords(TypedDict, total=False):
    device: str
    threads: int | None
    verify: str
    isa: str | None
    factors: Iterable[int]
    progress: bool | Callable[[Progress], object] | None
    from_: str
    width: int | None


class Keywords(CommonKeywords, total=False):
    """The keywords of every batch function, beside `p` and those of its own.

    device: "auto", "cpu", "cuda", "cuda:0,2" or "reference".
    threads: By default, one for each core that the process may use.
    verify: "sample", "all" or "none": the results that the reference path checks.
    isa: "portable", "avx2", "avx512" or "neon", instead of the best that this CPU has.
    factors: Known prime factors of p^n - 1.
    progress: True for a line on standard error, or a function that takes a `Progress`.
    from_, width: The notation of the operands, as in `parse`.
    to: A notation. The resulting polynomials are then strings, whatever the operands are.
    """


for _public in (
    *(Error, InputError, UnknownError, RunError, TooLargeError, VerificationError),
    *(Progress, Factorisation, Component, AtLeast, Keywords),
):
    _public.__module__ = "polybatch"
