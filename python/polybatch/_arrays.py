"""Arrays of any layout and integer type, as the rows of 64-bit words that the library reads."""

import contextlib
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _core, _galois
from ._types import Array, Error, InputError, InputTypeError, Words


def refuse_rows(bad: Array, cause: str) -> None:
    """`bad` marks elements, and its first axis is that of the records."""
    if bad.any():
        raise InputError(f"row {np.argmax(bad.reshape(len(bad), -1).any(axis=1))}: {cause}")


@contextlib.contextmanager
def renumbered(rows: list[int]) -> Iterator[None]:
    """For work on these rows of a batch: an error then names its row in the whole."""
    try:
        yield
    except Error as error:
        if error.row is not None:
            error.args = (f"row {rows[error.row]}:{str(error).partition(':')[2]}",)
        raise


def host_array(value: Any) -> Array:
    if "numpy.ma" in sys.modules and np.ma.isMaskedArray(value):
        refuse_rows(np.atleast_1d(np.ma.getmaskarray(value)), "a value is masked")
    return np.asarray(value) if hasattr(value, "__array__") else np.from_dlpack(value)


def element_array(value: Any) -> Array:
    """NumPy's own choice of type for a list would round integers of 64 bits."""
    if not isinstance(value, list | tuple | range):
        return host_array(value) if hasattr(value, "__array__") else np.array(value, object)
    try:
        array = np.array(value)
    except ValueError:
        raise InputError("the rows are not equally long") from None
    return array if array.dtype.kind in "iub" else np.array(value, object)


def require_integers(array: Array, kinds: str = "iu") -> None:
    if array.dtype.kind not in kinds and array.size:
        raise InputTypeError(f"an array must hold integers, not {array.dtype}")


def words_of(array: Array) -> Words:
    """A matrix of non-negative integers. It is copied only if the library cannot read it where it lies."""
    if array.shape[1] == 0:
        return np.zeros((len(array), 1), np.uint64)
    flags = array.flags
    if (
        array.dtype.kind in "iu"
        and array.itemsize == 8
        and array.dtype.isnative
        and flags.c_contiguous
        and flags.aligned
    ):
        return array.view(np.uint64)
    return array.astype(np.uint64, order="C")


def check_shape(shape: tuple[int, ...], p: int) -> None:
    if p == 2 and len(shape) not in (1, 2):
        raise InputError(f"an array over GF(2) has shape (records,) or (records, words), not {shape}")
    if p != 2 and len(shape) != 2:
        hint = (
            "; give one polynomial as a[None], and values at x = p as a.tolist()" if len(shape) == 1 else ""
        )
        raise InputError(f"an array over Z_p has shape (records, width), not {shape}{hint}")


def polynomial_rows(array: Array, p: int) -> _core.Rows:
    if _galois.is_field_array(array):
        raise InputTypeError(
            "a galois.FieldArray could list either end first: give galois.Poly(a), or pb.pack(a, p=p) for rows "
            "that have the lowest degree first"
        )
    require_integers(array)
    check_shape(array.shape, p)
    if array.ndim == 1:
        array = array[:, None]
    if array.dtype.kind == "i" and array.size and array.min() < 0:
        remedy = "for the bits of an int64, give a.view(np.uint64)" if p == 2 else "give a % p"
        refuse_rows(array < 0, f"a value is negative; {remedy}")
    words = array.dtype.kind == "u" and array.itemsize == 8
    if p == 2 and not words and array.shape[1] > 1 and array.size and array.max() == 1:
        raise InputError(
            "over GF(2) an element holds 64 coefficients, but these are all 0 or 1: give pb.pack(a) if they are "
            "coefficients, or a.astype(np.uint64) if they are words"
        )
    return _core.borrow(words_of(array), b"", ())


def integer_rows(array: Array) -> _core.Rows:
    require_integers(array)
    if array.ndim != 1:
        raise InputError(
            f"an array of integers has shape (records,), not {array.shape}; give larger ones in a list"
        )
    if array.dtype.kind != "i" or not array.size or array.min() >= 0:
        return _core.borrow(words_of(array[:, None]), b"", ())
    # The magnitude of -2^63 wraps to itself, which is right as an unsigned word.
    return _core.borrow(words_of(np.abs(array.astype(np.int64))[:, None]), (array < 0).tobytes(), ())


def packed_elements(array: Array, p: int) -> Words:
    """Field elements along the last axis, packed like coefficients. The first axis is that of the records."""
    if array.dtype.kind == "O":
        whole = np.frompyfunc(lambda value: isinstance(value, int | np.integer), 1, 1)(array)
        refuse_rows(~whole.astype(bool), "an element is not an integer")
    else:
        require_integers(array, "iub")
    if array.size and (int(array.min()) < 0 or int(array.max()) >= p):
        refuse_rows((array < 0) | (array >= p), f"an element is not in 0..{p - 1}")
    if p != 2:
        return array.astype(np.uint64, order="C", copy=False)
    octets = np.zeros((*array.shape[:-1], -(-array.shape[-1] // 64) * 8), np.uint8)
    packed = np.packbits(array.astype(np.uint8, copy=False), axis=-1, bitorder="little")
    octets[..., : packed.shape[-1]] = packed
    return octets.view(np.uint64)


def array_of(rows: _core.Rows, flat: bool) -> Words:
    array = rows.array().view(np.uint64)
    return array[:, 0] if flat and rows.width == 1 else array
