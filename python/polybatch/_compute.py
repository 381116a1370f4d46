"""What every function of the table of operations does."""

import itertools
from collections.abc import Mapping
from typing import Any

from . import _arrays, _core, _galois, _gpu
from ._elements import AXES, classify_elements, read_elements
from ._operands import ARRAY, DEVICE, LIST, SINGLE, Dialect, classify, field_among
from ._options import COMMON, options_of, refuse_unknown
from ._results import RAISE, Shaper
from ._sessions import Lease
from ._types import InputError

Operands = list[tuple[int, Any]]
_MOST_PADDED_WORDS = 1 << 24


def _passing(operand: tuple[int, Any], verdicts: Any) -> Any:
    form, value = operand
    return value[verdicts.astype(bool)] if form == ARRAY else list(itertools.compress(value, verdicts))


def _by_size(sizes: list[int]) -> list[list[int]]:
    """The rows of a list in parts of like sizes, lest one long polynomial pad all the others."""
    parts: dict[int, list[int]] = {}
    for row, size in enumerate(sizes):
        parts.setdefault(size.bit_length(), []).append(row)
    return list(parts.values())


def _slices(operands: list[_core.Rows]) -> list[list[int]]:
    """Parts of a list, if a long single operand would make the matrix of its results huge."""
    records = max(map(len, operands))
    if records == 1:
        return []
    step = 1 + _MOST_PADDED_WORDS // max([1] + [rows.width for rows in operands if len(rows) == 1])
    return (
        [list(range(start, min(start + step, records))) for start in range(0, records, step)]
        if step < records
        else []
    )


class Function:
    """A row of the table. generate.py wraps each in a function that has its signature."""

    def __init__(self, operation: _core.Operation) -> None:
        self.name, self.options, self.data_set = operation.name, operation.options, operation.data_set
        self.kinds = [operand.kind for operand in operation.operands]

    def __call__(
        self,
        given: tuple[Any, ...],
        p: object,
        keywords: Mapping[str, Any],
        own: tuple[Any, ...] = (),
        to: object = None,
        unknown: Any = RAISE,
        only_passing: bool = False,
    ) -> Any:
        if keywords:
            refuse_unknown(self.name, keywords, COMMON)
        options = options_of(zip(self.options, own, strict=True)) if own else []
        # An operand that may be left out is the first, and those that may be added are like the last.
        kinds = self.kinds[-len(given) :] + self.kinds[-1:] * (len(given) - len(self.kinds))
        operands = [
            classify_elements(kind, value) if kind in AXES else classify(value)
            for kind, value in zip(kinds, given)
        ]
        dialect = Dialect(p, field_among(operands), to, keywords)
        form, like = self._form(kinds, operands, dialect.p)
        if form == DEVICE and only_passing:
            raise InputError("on a GPU, index the array with the verdicts in the place of filter")
        with Lease(dialect.p, keywords) as lease:
            if form == DEVICE:
                columns = _gpu.compute(self.name, lease, dialect, kinds, operands, unknown)
            else:
                shaper = Shaper(lease.session, dialect, form, like, unknown)
                columns = self._compute(lease, shaper, kinds, operands, options)
        if only_passing:
            return _passing(operands[0], columns[0])
        if form == SINGLE and not (self.data_set and len(columns) > 1):
            columns = [column[0] for column in columns]
        return columns[0] if len(columns) == 1 else tuple(columns)

    @staticmethod
    def _form(kinds: list[str], operands: Operands, p: int) -> tuple[int, Any]:
        """That of the results, and what `Shaper` calls `like`: an item of the first list, or else of any operand."""
        like: Any = ""
        form, like_form = SINGLE, -1
        for kind, (own, value) in zip(kinds, operands):
            form = max(form, own)
            # Sequences and matrices give strings, unless they are of galois.
            if (
                like_form < own <= LIST
                and value
                and (kind == "polynomial" or _galois.is_field_array(value[0]))
            ):
                like, like_form = value[0], own
        if form == ARRAY:
            like = p == 2 and (
                kinds[0] in AXES or all(own <= LIST or len(value.shape) == 1 for own, value in operands)
            )
        return form, like

    def _compute(
        self,
        lease: Lease,
        shaper: Shaper,
        kinds: list[str],
        operands: Operands,
        options: list[tuple[str, str]],
    ) -> list[Any]:
        session, may_split = lease.session, shaper.form == LIST and not self.data_set
        rows = []
        read: _core.Rows | list[int]
        for kind, (form, value) in zip(kinds, operands):
            if kind == "integer":
                read = _core.read_integers(value) if form <= LIST else _arrays.integer_rows(value)
            elif kind in AXES:
                read = read_elements(kind, form, value, shaper.dialect.p)
            else:
                read = shaper.dialect.read(session, form, value, may_split)
            if isinstance(read, list):
                return self._compute_in_parts(lease, shaper, kinds, operands, options, _by_size(read))
            rows.append(read)
        if may_split and len(rows) > 1 and (parts := _slices(rows)):
            return self._compute_in_parts(lease, shaper, kinds, operands, options, parts)
        outcome = session.compute(self.name, rows, options)
        raw = outcome if isinstance(outcome, list) else lease.finish(outcome)
        columns = shaper.columns(raw)
        if self.data_set:
            # Its integers are records' numbers, which the program counts from 1.
            for k, (kind, _, _) in enumerate(raw):
                if kind == "integer":
                    columns[k] = columns[k] - 1 if shaper.arrays else [number - 1 for number in columns[k]]
        return columns

    def _compute_in_parts(
        self,
        lease: Lease,
        shaper: Shaper,
        kinds: list[str],
        operands: Operands,
        options: list[tuple[str, str]],
        parts: list[list[int]],
    ) -> list[Any]:
        records = sum(map(len, parts))
        for _, items in operands:
            if len(items) not in (1, records):
                raise InputError(f"one batch has {records} rows and another {len(items)}; they must be equal")
        columns: list[Any] = []
        for rows in parts:
            part = [
                (form, items if len(items) == 1 else tuple(items[row] for row in rows))
                for form, items in operands
            ]
            with _arrays.renumbered(rows):
                results = self._compute(lease, shaper, kinds, part, options)
            columns = columns or [[None] * records for _ in results]
            for column, values in zip(columns, results, strict=True):
                for row, value in zip(rows, values, strict=True):
                    column[row] = value
        return columns


FUNCTIONS = {operation.name: Function(operation) for operation in _core.operations()}
