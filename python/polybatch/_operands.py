"""Sorts operands by their form, and turns them into rows."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from . import _arrays, _core, _galois
from ._options import text, whole_number
from ._types import InputError, InputTypeError

# The forms of an operand. The results take the last in this order that any operand has.
SINGLE, LIST, ARRAY, DEVICE = range(4)
# Notations that are written as a number, and in which an int can therefore be given.
_HEX = ("koopman", "normal", "reversed", "reflected")
_PLAIN = ("auto", "int", "hex", "bin", "oct")
_NEEDS_WIDTH = ("normal", "reversed", "reflected")
_DLPACK_HOST = (1, 3)


def classify(value: Any) -> tuple[int, Any]:
    """Its form, and the value as a tuple of items or as an array."""
    if isinstance(value, (str, int)):
        return SINGLE, (value,)
    if isinstance(value, (list, tuple, range)):
        return LIST, tuple(value)
    if type(value) is not np.ndarray:
        if _galois.is_field_array(value) and value.ndim:
            return ARRAY, value
        if hasattr(value, "__dlpack_device__"):
            if value.__dlpack_device__()[0] not in _DLPACK_HOST:
                return DEVICE, value
        elif not hasattr(value, "__array__") or _galois.is_poly(value):
            return (LIST, tuple(value)) if isinstance(value, Iterator) else (SINGLE, (value,))
        value = _arrays.host_array(value)
    if value.ndim == 0:
        return SINGLE, (value.item(),)
    if value.ndim == 1 and value.dtype.kind in "OUT":
        return LIST, tuple(value.tolist())
    return ARRAY, value


def field_among(operands: Iterable[tuple[int, Any]]) -> Any:
    """The galois field of the first operand that begins with an object of galois, or None."""
    for form, value in operands:
        if form <= LIST:
            if not value or isinstance(value[0], (str, int)):
                continue
            value = value[0]
        if (field := _galois.field_of(value)) is not None:
            return field
    return None


class Dialect:
    """How the polynomials of one call are written: the field, and the notations of strings."""

    __slots__ = ("field", "p", "source", "source_width", "target", "target_width")

    def __init__(self, p: object, field: Any, to: object, keywords: Mapping[str, Any]) -> None:
        prime = None if p is None else whole_number(p, "p", 2, 64)
        self.field = field
        self.p = (prime or 2) if field is None else _galois.prime_of(field, prime)
        self.source = text(keywords["from_"], "from_") if "from_" in keywords else "auto"
        self.target = None if to is None else text(to, "to")
        self.source_width = self.target_width = 0
        if keywords.get("width") is not None:
            width = whole_number(keywords["width"], "width", 1, 31)
            if self.source in _NEEDS_WIDTH:
                self.source_width = width
            if self.target == "reflected" or (self.target in _NEEDS_WIDTH and not self.source_width):
                self.target_width = width
            if not self.source_width and not self.target_width:
                raise InputError("width goes with the notations 'normal', 'reversed' and 'reflected'")

    def read(self, session: _core.Session, form: int, value: Any, may_split: bool = False) -> Any:
        """The rows of a polynomial operand. If `may_split`, a very ragged list gives the words of each instead."""
        if form <= LIST:
            return _core.read_polys(session, value, self.source, self.source_width, self._plain, may_split)
        if form == DEVICE:
            raise InputTypeError("this takes no array on a GPU; copy it to the host")
        self.require_every_term()
        return _arrays.polynomial_rows(value, self.p)

    def require_every_term(self) -> None:
        if self.source not in _PLAIN:
            raise InputError(f"an array holds every term; give a.tolist() to have it read as {self.source!r}")

    def _plain(self, item: Any, row: int) -> str | int:
        if _galois.is_poly(item):
            try:
                return _galois.value_of(item, self.p)
            except InputError as error:
                raise InputError(f"row {row}: {error}") from None
        if not isinstance(item, int | np.integer) or isinstance(item, bool):
            hint = (
                "; give lists of coefficients to pb.pack"
                if isinstance(item, list | tuple | np.ndarray)
                else ""
            )
            raise InputTypeError(
                f"row {row}: a polynomial is a str, an int or a galois.Poly, not {type(item).__name__}{hint}"
            )
        value = operator.index(item)
        if self.source in _PLAIN or value < 0:
            return value
        if self.source not in _HEX:
            raise InputTypeError(f"row {row}: the notation {self.source!r} is written as a str, not an int")
        return hex(value)

    def write(self, session: _core.Session, rows: _core.Rows, like: object) -> list[Any]:
        """Polynomials of the same kind as the item `like`."""
        if self.target is not None or isinstance(like, str):
            return _core.texts(session, rows, self.target or "poly", self.target_width)
        values = _core.values(session, rows)
        return values if isinstance(like, (int, np.integer)) else _galois.polys_of(values, self.p, self.field)
