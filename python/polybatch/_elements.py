"""Sequences and matrices: operands that have a field element in each place, over GF(2) too."""

import json
from typing import Any

import numpy as np

from . import _arrays, _core
from ._operands import ARRAY, LIST, SINGLE, classify
from ._types import Array, InputError, InputTypeError, Words

AXES = {"sequence": 1, "matrix": 2}
_SHAPES = {"sequence": "(terms,)", "matrix": "(n, n)"}


def _depth(value: object) -> int:
    """How many axes it has, by its first items. A string counts as having enough."""
    if isinstance(value, list | tuple | range):
        return 1 + (_depth(value[0]) if value else 0)
    return 2 if isinstance(value, str) else getattr(value, "ndim", 0)


def classify_elements(kind: str, value: Any) -> tuple[int, Any]:
    form, items = classify(value)
    if form == ARRAY and items.ndim <= AXES[kind]:
        return SINGLE, (items,)
    if form == LIST and items and _depth(items) <= AXES[kind]:
        return SINGLE, (items,)
    return form, items


def _array_of(kind: str, item: object, p: int) -> Array:
    if isinstance(item, str):
        text = item.strip()
        if kind == "sequence" and p == 2 and not text.strip("01"):
            return np.frombuffer(text.encode(), np.uint8) - ord("0")
        try:
            item = json.loads(text if text.startswith("[") else f"[{text}]")
        except (ValueError, RecursionError):
            raise InputError(f"the text is not a {kind} of integers: {text[:40]!r}") from None
    array = _arrays.element_array(item)
    if array.ndim != AXES[kind] or array.shape[0] != array.shape[-1]:
        raise InputError(f"a {kind} has shape {_SHAPES[kind]}, not {array.shape}")
    return array


def _packed(batch: Array, p: int) -> Words:
    words = _arrays.packed_elements(batch, p)
    return _arrays.words_of(words.reshape(len(words), int(np.prod(words.shape[1:]))))


def read_elements(kind: str, form: int, value: Any, p: int) -> _core.Rows | list[int]:
    """The rows or, for a list whose sizes are far apart, the size of each item."""
    if form > ARRAY:
        raise InputTypeError(f"a {kind} cannot be on a GPU; copy it to the host")
    if form == ARRAY:
        batch = np.asarray(value)
        if batch.ndim != AXES[kind] + 1 or batch.shape[1] != batch.shape[-1]:
            raise InputError(
                f"an array has shape (records, {_SHAPES[kind][1:].replace(',)', ')')}, not {batch.shape}"
            )
        return _core.borrow(_packed(batch, p), b"", [batch.shape[1]])

    arrays = []
    for row, item in enumerate(value):
        try:
            arrays.append(_array_of(kind, item, p))
        except InputError as error:
            raise type(error)(f"row {row}: {error}") from None
    sizes = [array.size for array in arrays]
    if len(sizes) * max(sizes, default=0) > 4 * sum(sizes) + (1 << 20):
        return sizes
    alike: dict[tuple[int, Any], list[int]] = {}
    for row, array in enumerate(arrays):
        alike.setdefault((len(array), array.dtype), []).append(row)
    parts = []
    for rows in alike.values():
        with _arrays.renumbered(rows):
            parts.append(_packed(np.stack([arrays[row] for row in rows]), p))
    words = np.zeros((len(arrays), max((part.shape[1] for part in parts), default=1)), np.uint64)
    for rows, part in zip(alike.values(), parts, strict=True):
        words[rows, : part.shape[1]] = part
    return _core.borrow(words, b"", [len(array) for array in arrays] or [1])
