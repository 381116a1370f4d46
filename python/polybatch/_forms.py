"""From one form of polynomials to another."""

from collections.abc import Sequence
from typing import Any, overload

import numpy as np

from . import _arrays, _core, _galois
from ._operands import SINGLE, Dialect, classify, field_among
from ._options import whole_number
from ._sessions import Lease
from ._types import Array, InputError, Single, Words

Batch = Sequence[Single] | Array


def _converted(polys: object, p: int | None, like: object, to: str | None = None, **keywords: Any) -> Any:
    """To items like `like`. Where that is None, a batch becomes an array and a single polynomial an int."""
    form, value = classify(polys)
    dialect = Dialect(p, field_among([(form, value)]), to, keywords)
    with Lease(dialect.p, {}) as lease:
        rows: _core.Rows = dialect.read(lease.session, form, value)
        if like is None and form != SINGLE:
            return _arrays.array_of(rows, flat=dialect.p == 2)
        items = dialect.write(lease.session, rows, 0 if like is None else like)
    return items[0] if form == SINGLE else items


@overload
def parse(polys: Single, notation: str = ..., *, p: int | None = ..., width: int | None = ...) -> int: ...  # type: ignore[overload-overlap]
@overload
def parse(polys: Batch, notation: str = ..., *, p: int | None = ..., width: int | None = ...) -> Words: ...
def parse(polys: object, notation: str = "auto", *, p: int | None = None, width: int | None = None) -> Any:
    """A list of polynomials as an array, or one polynomial as its value at x = p.

    `notation` is that of strings, as in `--from`, and `width` the degree that "normal" and "reversed" leave out.

    >>> pb.parse(["8,4,3,2", "3,1"], "taps")
    array([285,  11], dtype=uint64)
    >>> pb.parse(["3x^2 + 1", "x"], p=7)
    array([[1, 0, 3],
           [0, 1, 0]], dtype=uint64)
    >>> hex(pb.parse(0x1021, "normal", width=16))
    '0x11021'
    """
    return _converted(polys, p, None, from_=notation, width=width)


@overload
def format(polys: Single, notation: str = ..., *, p: int | None = ..., width: int | None = ...) -> str: ...  # type: ignore[overload-overlap]
@overload
def format(
    polys: Batch, notation: str = ..., *, p: int | None = ..., width: int | None = ...
) -> list[str]: ...
def format(polys: object, notation: str = "poly", *, p: int | None = None, width: int | None = None) -> Any:
    """Polynomials as strings in a notation of `--to`.

    >>> pb.format(pb.search(4))
    ['x^4 + x + 1', 'x^4 + x^3 + 1']
    >>> pb.format(0x11D, "taps")
    '8,4,3,2'
    """
    return _converted(polys, p, "", notation, width=width)


@overload
def to_ints(polys: Single, *, p: int | None = ...) -> int: ...  # type: ignore[overload-overlap]
@overload
def to_ints(polys: Batch, *, p: int | None = ...) -> list[int]: ...
def to_ints(polys: object, *, p: int | None = None) -> Any:
    """Polynomials as their values at x = p, which may be of any size.

    >>> pb.to_ints(pb.search(64, limit=1))
    [18446744073709551643]
    """
    return _converted(polys, p, 0)


def to_galois(polys: Single | Batch, *, p: int | None = None) -> Any:
    """Polynomials as a `galois.Poly`, or a list of them.

    >>> pb.to_galois(pb.search(4))
    [Poly(x^4 + x + 1, GF(2)), Poly(x^4 + x^3 + 1, GF(2))]
    """
    return _converted(polys, p, _galois)


def pack(coefficients: Array | Sequence[Sequence[int]], *, p: int = 2) -> Words:
    """A batch from a matrix with a coefficient in each element, lowest degree first.

    >>> pb.pack([[1, 1, 0, 1], [0, 1, 0, 0]])
    array([11,  2], dtype=uint64)
    """
    p = whole_number(p, "p", 2, 64)
    matrix = _arrays.element_array(coefficients)
    if matrix.ndim != 2:
        raise InputError(f"coefficients have shape (records, width), not {matrix.shape}")
    words = _arrays.words_of(_arrays.packed_elements(matrix, p))
    return words[:, 0] if p == 2 and words.shape[1] == 1 else words


def unpack(polys: Batch, width: int | None = None) -> "np.ndarray[Any, np.dtype[np.uint8]]":
    """A batch over GF(2) as a matrix with a coefficient in each element, lowest degree first.

    It has `width` columns, or as many as the highest degree needs.

    >>> pb.unpack(pb.search(3))
    array([[1, 1, 0, 1],
           [1, 0, 1, 1]], dtype=uint8)
    """
    words = parse(polys, p=2)
    if not isinstance(words, np.ndarray):
        raise InputError("unpack takes a batch; give one polynomial as [f]")
    octets = (words[:, None] if words.ndim == 1 else words).view(np.uint8)
    needed = int.from_bytes(np.bitwise_or.reduce(octets, axis=0).tobytes(), "little").bit_length()
    width = needed if width is None else whole_number(width, "width", 0, 31)
    if width < needed:
        too_long = np.unpackbits(octets, axis=1, bitorder="little")[:, width:]
        _arrays.refuse_rows(too_long, f"the polynomial has more than {width} coefficients")
    return np.unpackbits(octets, axis=1, count=width, bitorder="little")
