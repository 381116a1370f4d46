# The extension, whose source is in python/binding.
import builtins
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeAlias, TypeVar

from ._types import Words

_Result = TypeVar("_Result")
_Options: TypeAlias = Sequence[tuple[str, str]]
# The kind, the values in a form that depends on it, and for each record 0 (no), 1 (yes) or 2 (unknown).
_Column: TypeAlias = tuple[str, Any, bytes]

class Option:
    name: str
    value: str
    help: str

class Parameter:
    name: str
    kind: str

class Operation:
    name: str
    summary: str
    example: str
    operands: list[Parameter]
    min_operands: int
    variadic: bool
    results: list[Parameter]
    result_per_operand: bool
    options: list[Option]
    may_be_unknown: bool
    data_set: bool

class Rows:
    width: int
    def __len__(self) -> int: ...
    def integers(self) -> list[int]: ...
    def array(self) -> Words: ...

class Job(Generic[_Result]):
    def wait(self, seconds: float, /) -> bool: ...
    def take(self) -> Rows | None: ...
    def result(self) -> _Result: ...
    def cancel(self) -> None: ...

class Session:
    def compute(
        self, name: str, operands: builtins.list[Rows], options: _Options, /
    ) -> builtins.list[_Column] | Job[builtins.list[_Column]]: ...
    def list(self, options: _Options, /) -> Job[Rows]: ...
    def count(self, options: _Options, /) -> Job[int]: ...
    def count_by_formula(self, options: _Options, /) -> Job[int]: ...
    def stream(self, options: _Options, /) -> Job[int]: ...
    def take_progress(self) -> tuple[str, int, float, float, float, float, str] | None: ...
    def take_notes(self) -> builtins.list[str]: ...

def version() -> str: ...
def operations() -> list[Operation]: ...
def search_options() -> list[Option]: ...
def open_session(
    p: int, device: str, threads: int, verify: str, isa: str, factors: Sequence[str], /
) -> Session: ...
def borrow(words: Words, negative: bytes, lengths: Sequence[int], /) -> Rows: ...
def read_polys(
    session: Session,
    items: tuple[object, ...],
    notation: str,
    width: int,
    convert: Callable[[object, int], str | int],
    may_split: bool,
    /,
) -> Rows | list[int]: ...
def read_integers(items: tuple[object, ...], /) -> Rows: ...
def texts(session: Session, rows: Rows, notation: str, width: int, /) -> list[str]: ...
def values(session: Session, rows: Rows, /) -> list[int]: ...

class GpuRows:
    signed: bool
    width: int
    axes: int

def borrow_from_gpu(capsule: object, /) -> GpuRows: ...
def compute_on_gpu(
    session: Session, name: str, operands: list[Rows | GpuRows], flat: bool, signed: bool, unknown: bool, /
) -> Job[tuple[list[object], int | None]]: ...
