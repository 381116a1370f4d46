"""Searches for primitive and irreducible polynomials, and for CRCs."""

from __future__ import annotations

import functools
from collections.abc import Generator, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack, overload

from . import _arrays, _core
from ._operands import SINGLE, Dialect, classify, field_among
from ._options import COMMON, keyword_of, options_of, refuse_unknown
from ._sessions import Lease
from ._types import InputError, InputTypeError, TooLargeError, Words

if TYPE_CHECKING:
    from ._table import SearchKeywords

Degrees = int | str | Iterable[int]
OPTIONS = {
    keyword_of(option): option for option in _core.search_options() if keyword_of(option) not in COMMON
}


class _Query:
    def __init__(
        self, function: str, degree: Degrees, p: int | None, to: str | None, keywords: Mapping[str, Any]
    ) -> None:
        refuse_unknown(function, keywords, COMMON | OPTIONS.keys())
        given = {"degree": degree} | {name: value for name, value in keywords.items() if name in OPTIONS}
        polys = {
            name: classify(value)
            for name, value in given.items()
            if OPTIONS[name].value == "F" and value is not None
        }
        self.dialect = Dialect(p, field_among(polys.values()), to, keywords)
        self.lease = functools.partial(Lease, self.dialect.p, keywords)
        for name, (form, value) in polys.items():
            given[name] = self._text(name, form, value)
        self.options = options_of((OPTIONS[name], value) for name, value in given.items())

    def _text(self, name: str, form: int, value: Any) -> str:
        if form != SINGLE:
            raise InputTypeError(f"{name} must be one polynomial: a str, an int or a galois.Poly")
        try:
            with Lease(self.dialect.p, {}) as lease:
                return _core.texts(lease.session, self.dialect.read(lease.session, form, value), "poly", 0)[0]
        except InputError as error:
            raise type(error)(f"{name}: {str(error).removeprefix('row 0: ')}") from None

    def refuse_checkpoint(self) -> None:
        if any(name == "checkpoint" for name, _ in self.options):
            raise InputError(
                "a checkpoint serves count(); to resume a list, give `start`, or use the program with -o"
            )

    def shaped(self, session: _core.Session, rows: _core.Rows) -> Any:
        if self.dialect.target is not None:
            return self.dialect.write(session, rows, "")
        return _arrays.array_of(rows, flat=self.dialect.p == 2)

    def batches(self) -> Generator[Any, None, None]:
        with self.lease() as lease:
            job = lease.session.stream(self.options)
            lease.wait(job)
            while (rows := job.take()) is not None:
                yield self.shaped(lease.session, rows)
                lease.wait(job)
            lease.finish(job)


@overload
def search(
    degree: Degrees, *, p: int | None = ..., to: None = ..., **keywords: Unpack[SearchKeywords]
) -> Words: ...
@overload
def search(
    degree: Degrees, *, p: int | None = ..., to: str, **keywords: Unpack[SearchKeywords]
) -> list[str]: ...
def search(degree: Degrees, *, p: int | None = None, to: str | None = None, **keywords: Any) -> Any:
    """The monic primitive polynomials of a degree, or of each of several, ascending by their values at x = p.

    They come as an array, or with `to` as strings in that notation. Over GF(2) its shape is (results,) up to
    degree 63. `SearchKeywords` lists the filters, which are the long options of `polybatch search`.

    >>> pb.search(16, limit=3, to="hex")
    ['0x1002d', '0x10039', '0x1003f']
    >>> pb.search(range(2, 6), weight="min", limit=1)
    array([ 7, 11, 19, 37], dtype=uint64)
    >>> pb.search(2, p=3, irreducible=True)
    array([[1, 0, 1],
           [2, 1, 1],
           [2, 2, 1]], dtype=uint64)
    """
    query = _Query("search", degree, p, to, keywords)
    query.refuse_checkpoint()
    with query.lease() as lease:
        try:
            rows = lease.finish(lease.session.list(query.options))
        except TooLargeError as error:
            raise TooLargeError(f"{error}; take them from search_batches(), or give a limit") from None
        return query.shaped(lease.session, rows)


@overload
def search_batches(
    degree: Degrees, *, p: int | None = ..., to: None = ..., **keywords: Unpack[SearchKeywords]
) -> Generator[Words, None, None]: ...
@overload
def search_batches(
    degree: Degrees, *, p: int | None = ..., to: str, **keywords: Unpack[SearchKeywords]
) -> Generator[list[str], None, None]: ...
def search_batches(
    degree: Degrees, *, p: int | None = None, to: str | None = None, **keywords: Any
) -> Generator[Any, None, None]:
    """The results of `search`, a batch of one degree at a time, in bounded memory.

    The search runs a little ahead of the loop, and ends when the iterator is closed or dropped. The sizes of the
    batches vary from run to run.

    >>> sum(len(batch) for batch in pb.search_batches(20))
    24000
    >>> pb.format(next(pb.search_batches(40))[0])
    'x^40 + x^5 + x^4 + x^3 + 1'
    """
    query = _Query("search_batches", degree, p, to, keywords)
    query.refuse_checkpoint()
    return query.batches()


def count(
    degree: Degrees, *, p: int | None = None, formula: bool = False, **keywords: Unpack[SearchKeywords]
) -> int:
    """How many polynomials `search` finds, over all its degrees. With `checkpoint`, the same call resumes.

    >>> pb.count(20), pb.count(20, irreducible=True), pb.count(32, weight=5)
    (24000, 52377, 178)

    With `formula`, which takes no filter, it is how many there are by Gauss's or Euler's formula, at once.

    >>> pb.count(127, formula=True) == (2**127 - 2) // 127
    True
    """
    query = _Query("count", degree, p, None, keywords)
    with query.lease() as lease:
        start = lease.session.count_by_formula if formula else lease.session.count
        return lease.finish(start(query.options))
