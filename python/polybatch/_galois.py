"""galois is optional and slow to import, so its objects are recognised only once the caller has imported it."""

import sys
from typing import Any

from ._types import InputError

_MOST_DEGREE = 1 << 20


def is_poly(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("galois"), "Poly", ()))


def is_field_array(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("galois"), "FieldArray", ()))


def field_of(value: object) -> Any:
    """That of a galois.Poly or a galois.FieldArray, and otherwise None."""
    if is_field_array(value):
        return type(value)
    return value.field if is_poly(value) else None  # type: ignore[attr-defined]


def prime_of(field: Any, p: int | None = None) -> int:
    if field.degree != 1:
        raise InputError(f"{field.name} is not supported: the field must be a prime one")
    if p not in (None, field.order):
        raise InputError(f"an operand is over {field.name}, but p is {p}")
    return int(field.order)


def value_of(poly: Any, p: int) -> int:
    prime_of(poly.field, p)
    if poly.degree > _MOST_DEGREE:
        raise InputError("the degree is past the limit of 2^20")
    return int(poly)


def polys_of(values: list[int], p: int, field: Any = None) -> list[Any]:
    import galois

    field = field or galois.GF(p)
    return [galois.Poly.Int(value, field) for value in values]
