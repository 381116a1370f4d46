"""Gives results the form of the operands."""

from typing import Any

import numpy as np

from . import _arrays, _core
from ._operands import ARRAY, Dialect
from ._types import Array, AtLeast, Component, Factorisation, UnknownError

_NO, _YES, _UNKNOWN = range(3)


class _Raise:
    def __repr__(self) -> str:
        return "<raise UnknownError>"


RAISE: Any = _Raise()


def refuse_unknown(row: int) -> None:
    raise UnknownError(
        f"row {row}: the answer hangs on a factor of p^n - 1 that could not be found; give the primes as "
        "factors=[...], or a value for such answers as unknown=..."
    )


def _with_unknown(array: Array, answers: bytes, unknown: Any) -> Array:
    """The array keeps its type if that can hold the value."""
    if array.dtype == bool:
        fits = isinstance(unknown, bool | np.bool_)
    else:
        fits = isinstance(unknown, int | np.integer) and 0 <= int(unknown) < 2**64
    array = array if fits else array.astype(object)
    array[np.frombuffer(answers, np.uint8) == _UNKNOWN] = unknown
    return array


def _integer_array(rows: _core.Rows) -> Array:
    words = _arrays.array_of(rows, flat=True)
    if words.ndim == 1:
        return words
    return np.array(rows.integers(), object) if words[:, 1:].any() else words[:, 0].copy()


class Shaper:
    """Turns each column into a list with an item for each record or, for operands in arrays, into an array."""

    __slots__ = ("arrays", "dialect", "form", "like", "session", "unknown")

    def __init__(self, session: _core.Session, dialect: Dialect, form: int, like: Any, unknown: Any) -> None:
        """`like` is an item of the operands or, for arrays, whether rows of one word are to have no axis."""
        self.session, self.dialect, self.like, self.unknown = session, dialect, like, unknown
        self.form, self.arrays = form, form == ARRAY

    def columns(self, columns: list[tuple[str, Any, bytes]]) -> list[Any]:
        shaped = []
        for kind, values, answers in columns:
            doubtful = _UNKNOWN in answers
            if doubtful and self.unknown is RAISE:
                refuse_unknown(answers.index(_UNKNOWN))
            if kind == "verdict":
                column: Any = (
                    np.frombuffer(answers, np.uint8) == _YES if self.arrays else [a == _YES for a in answers]
                )
            elif kind == "polynomial" and _NO in answers and self.dialect.target is not None:
                column = self._present_polynomials(values, answers)
            else:
                column = getattr(self, kind)(values)
                if _NO in answers and isinstance(column, list):
                    column = [None if a == _NO else value for a, value in zip(answers, column, strict=True)]
            if doubtful and isinstance(column, list):
                column = [
                    self.unknown if a == _UNKNOWN else value for a, value in zip(answers, column, strict=True)
                ]
            elif doubtful:
                column = _with_unknown(column, answers, self.unknown)
            if kind == "witnesses" and columns[0][0] == "bound":
                column = [witnesses[0] for witnesses in column]
            shaped.append(column)
        return shaped

    def _present_polynomials(self, rows: _core.Rows, answers: bytes) -> list[Any]:
        """A missing value is held as 0, which some notations cannot write. Another row's stands in for it."""
        if _YES not in answers:
            return [None] * len(answers)
        words = rows.array()
        words[np.frombuffer(answers, np.uint8) == _NO] = words[answers.index(_YES)]
        return [None if a == _NO else text for a, text in zip(answers, self.polynomial(rows), strict=True)]

    # One for each kind of result.

    def polynomial(self, rows: _core.Rows) -> Any:
        if self.arrays and self.dialect.target is None:
            return _arrays.array_of(rows, self.like)
        return self.dialect.write(self.session, rows, self.like)

    def integer(self, rows: _core.Rows) -> Any:
        return _integer_array(rows) if self.arrays else rows.integers()

    def factorisation(self, values: tuple[_core.Rows, list[tuple[int, list[int]]]]) -> list[Any]:
        factors, products, end = self.polynomial(values[0]), [], 0
        for unit, multiplicities in values[1]:
            start, end = end, end + len(multiplicities)
            products.append(Factorisation(unit, factors[start:end], multiplicities))
        return products

    def components(self, values: tuple[_core.Rows, list[list[tuple[int, _core.Rows]]]]) -> list[Any]:
        factors = iter(self.polynomial(values[0]))
        return [
            [Component(next(factors), power, _arrays.array_of(basis, flat=False)) for power, basis in record]
            for record in values[1]
        ]

    def roots(self, values: list[dict[int, int]]) -> list[dict[int, int]]:
        return values

    def bounds(self, values: list[list[tuple[int, bool, list[int]]]]) -> list[list[int]]:
        return [[value if exact else AtLeast(value) for value, exact, _ in record] for record in values]

    def bound(self, values: list[list[tuple[int, bool, list[int]]]]) -> Any:
        numbers = [record[0] for record in self.bounds(values)]
        if not self.arrays:
            return numbers
        return np.array(numbers, object if AtLeast in map(type, numbers) else np.uint64)

    def witnesses(self, values: list[list[tuple[int, bool, list[int]]]]) -> list[list[list[int] | None]]:
        return [[witness or None for _, _, witness in record] for record in values]
