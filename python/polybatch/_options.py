"""Keywords, as the settings of a context and the options of the command line."""

import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._types import InputError, InputTypeError, Keywords

# device, threads, verify, isa, factors
Settings = tuple[str, int, str, str, tuple[str, ...]]
COMMON = frozenset(Keywords.__annotations__)


def keyword_of(option: _core.Option) -> str:
    return "from_" if option.name == "from" else option.name.replace("-", "_")


def whole_number(value: Any, name: str, least: int = 0, bits: int | None = None) -> int:
    """A float such as 1e6 counts, up to where floats skip integers."""
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputTypeError(f"{name} must be an integer, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise InputError(f"{name} must be at least {least}")
    if bits is not None and number >> bits:
        raise InputError(f"{name} must be below 2^{bits}")
    return number


def text(value: object, name: str) -> str:
    if not isinstance(value, str) or not value.isascii():
        raise InputTypeError(f"{name} must be a name, not {value!r}")
    return value


def settings_of(keywords: Mapping[str, Any]) -> Settings:
    if not keywords:
        return "auto", 0, "sample", "", ()
    threads, factors = keywords.get("threads"), keywords.get("factors", ())
    if isinstance(factors, str | bytes) or not isinstance(factors, Iterable):
        raise InputTypeError(f"factors must be a list of primes, not {factors!r}")
    return (
        text(keywords.get("device", "auto"), "device"),
        0 if threads is None else whole_number(threads, "threads", 1, 31),
        text(keywords.get("verify", "sample"), "verify"),
        text(keywords.get("isa") or "", "isa"),
        tuple(str(whole_number(factor, "a factor", 2)) for factor in factors),
    )


def refuse_unknown(function: str, keywords: Iterable[str], known: Iterable[str]) -> None:
    for keyword in keywords:
        if keyword not in known:
            import difflib

            near = difflib.get_close_matches(keyword, known, 1)
            hint = f"; did you mean {near[0]!r}?" if near else ""
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")


def _option_text(option: _core.Option, value: Any) -> str:
    name = keyword_of(option)
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, range) and value.step == 1 and value:
        return f"{whole_number(value[0], name)}..{value[-1]}"
    if isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0:
        separator = "/" if option.value == "I/N" else ","
        return separator.join(str(whole_number(item, name)) for item in value)
    return str(whole_number(value, name))


def options_of(given: Iterable[tuple[_core.Option, Any]]) -> list[tuple[str, str]]:
    options = []
    for option, value in given:
        if value is None:
            continue
        if option.value:
            options.append((option.name, _option_text(option, value)))
        elif value not in (False, True):
            raise InputTypeError(f"{keyword_of(option)} must be True or False, not {value!r}")
        elif value:
            options.append((option.name, ""))
    return options
