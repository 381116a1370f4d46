"""Lends each call a context of its own, and waits for long calls.

Contexts are kept from call to call, since they remember the primes of p^n - 1 and hold the GPUs open.
"""

import os
import sys
import time
import warnings
from collections.abc import Mapping
from typing import Any, Self, TypeVar

from . import _core
from ._options import Settings, settings_of
from ._types import InputError, InputTypeError, Progress, UnknownError

Result = TypeVar("Result")

_MOST_SETTINGS = 16
_REPORT_SECONDS = 0.1
_idle: dict[tuple[int, Settings], list[_core.Session]] = {}
# The threads that serve a context's GPUs stay in the parent.
os.register_at_fork(after_in_child=_idle.clear)


def _progress_line(progress: Progress) -> str:
    line = f"{progress.done:,} {progress.unit}, {progress.per_second:,.0f} a second"
    if progress.fraction is not None:
        line = f"{progress.fraction:4.0%}  {line}"
    if progress.seconds_left is not None:
        line += f", {progress.seconds_left:,.0f} s left"
    if progress.step:
        line += f", {progress.step}"
    return f"\r{line:<79.79}"


class Lease:
    """The use of a context for one call."""

    __slots__ = ("_drawn", "_job", "_key", "_progress", "_reported", "session")

    def __init__(self, p: int, keywords: Mapping[str, Any]) -> None:
        self._progress = keywords.get("progress")
        if self._progress not in (None, False, True) and not callable(self._progress):
            raise InputTypeError(f"progress must be True or a function, not {self._progress!r}")
        self._job: _core.Job[Any] | None = None
        self._drawn = False
        self._reported = 0.0
        self._key = p, settings_of(keywords)
        try:
            self.session = _idle[self._key].pop()
        except LookupError:
            self.session = _core.open_session(p, *self._key[1])
        if self._progress:
            self.session.take_progress()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._job is not None:
            self._job.cancel()
        elif self._progress and error is None:
            self._report()
        if self._drawn:
            print(file=sys.stderr, flush=True)
        notes = self.session.take_notes()
        if self._job is None and (error is None or isinstance(error, InputError | UnknownError)):
            self._give_back()
        for note in notes:
            if error is None:
                warnings.warn(note, RuntimeWarning, stacklevel=4)
            else:
                error.add_note(note)

    def wait(self, job: "_core.Job[Any]") -> None:
        """Until the job has ended or has a batch. It is cancelled if the lease ends before `finish`."""
        self._job = job
        while True:
            ready = job.wait(_REPORT_SECONDS / 2)
            if self._progress and time.monotonic() - self._reported >= _REPORT_SECONDS:
                self._report()
            if ready:
                return
            for note in self.session.take_notes():
                warnings.warn(note, RuntimeWarning, stacklevel=4)

    def finish(self, job: "_core.Job[Result]") -> Result:
        self.wait(job)
        self._job = None
        return job.result()

    def _report(self) -> None:
        report = self.session.take_progress()
        if report is None:
            return
        self._reported = time.monotonic()
        unit, done, fraction, seconds, rate, left, step = report
        progress = Progress(
            unit, done, fraction if fraction >= 0 else None, seconds, rate, left if left >= 0 else None, step
        )
        if callable(self._progress):
            self._progress(progress)
        else:
            self._drawn = True
            print(_progress_line(progress), end="", file=sys.stderr, flush=True)

    def _give_back(self) -> None:
        if len(_idle) >= _MOST_SETTINGS and self._key not in _idle:
            for oldest in list(_idle)[:1]:
                _idle.pop(oldest, None)
        _idle.setdefault(self._key, []).append(self.session)
