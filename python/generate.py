"""Writes _table.py and _table.pyi into the package: a function and its types for each row of the table.

The build runs this, as `generate.py PACKAGE_FOLDER`, so neither can fall behind the library.
"""

import importlib
import shlex
import sys
import textwrap
import types
from pathlib import Path
from typing import Any

HEADER = "# Written by the build, from the library's table of operations.\n"
MODULE = """
from ._compute import FUNCTIONS as _functions
from ._results import RAISE as _RAISE
"""
STUB = """
import os
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeVar, Unpack, overload

import numpy as np
from numpy.typing import NDArray

from ._types import (
    Array, CommonKeywords, Component, DeviceArray, Factorisation, GaloisPoly, Keywords, Single, Words,
)

_Poly = TypeVar("_Poly", bound=GaloisPoly)
_Device = TypeVar("_Device", bound=DeviceArray)
"""

# The types of an option's value, by what --help calls it.
OPTION_TYPES = {
    "": "bool",
    "F": "Single | None",
    "FILE": "str | os.PathLike[str] | None",
    "I/N": "str | tuple[int, int] | None",
    "LIST": "str | Iterable[int] | None",
}
# For each kind of result: what it is, its type for one record with P for a polynomial, and its type for arrays.
RESULTS = {
    "polynomial": ("a polynomial", "P", "Words"),
    "integer": ("an integer", "int", "NDArray[Any]"),
    "verdict": ("a bool", "bool", "NDArray[np.bool_]"),
    "factorisation": ("a Factorisation", "Factorisation[list[P]]", "list[Factorisation[Words]]"),
    "roots": ("a dict of multiplicities", "dict[int, int]", "list[dict[int, int]]"),
    "bound": ("an integer", "int", "NDArray[Any]"),
    "bounds": ("a list of integers", "list[int]", "list[list[int]]"),
    "components": ("a list of Component", "list[Component[P]]", "list[list[Component[Any]]]"),
}
# For each kind of operand but polynomials: the type of one, and of a list.
OPERANDS = {
    "integer": ("int", "Sequence[int]"),
    "sequence": ("str | Sequence[int]", "Sequence[str | Sequence[int]]"),
    "matrix": ("str | Sequence[Sequence[int]]", "Sequence[str | Sequence[Sequence[int]]]"),
}


def load(folder: Path, module: str) -> Any:
    """A module of the package, without its __init__.py, which needs what this script writes."""
    if "polybatch" not in sys.modules:
        sys.modules["polybatch"] = types.ModuleType("polybatch")
        sys.modules["polybatch"].__path__ = [str(folder)]
    return importlib.import_module(f"polybatch.{module}")


def keyword(name: str) -> str:
    return "from_" if name == "from" else name.replace("-", "_")


def example_call(operation: Any) -> str:
    """The row's example, which is a command line, as a call."""
    flags = {option.name for option in operation.options if not option.value} | {"filter"}
    words, records, keywords = iter(shlex.split(operation.example)), [], []
    for word in words:
        name = word.lstrip("-")
        if name == "e":
            records.append([field.strip() for field in next(words).split(";")])
        elif name in flags:
            keywords.append(f"{keyword(name)}=True")
        else:
            value = next(words)
            number = value.replace("^", "**") if value[0].isdigit() else repr(value)
            keywords.append(f"{keyword(name)}={number}")
    operands = []
    for k, fields in enumerate(zip(*records, strict=True)):
        kind = operation.operands[min(k, len(operation.operands) - 1)].kind
        items = [
            field.replace("^", "**") if kind == "integer" else field if field.startswith("[") else repr(field)
            for field in fields
        ]
        operands.append(items[0] if len(items) == 1 else f"[{', '.join(items)}]")
    return f"pb.{operation.name}({', '.join(operands + keywords)})"


class Row:
    """The text of one operation's function."""

    def __init__(self, operation: Any) -> None:
        self.operation, self.name = operation, operation.name
        self.names = [operand.name for operand in operation.operands]
        self.optional = operation.min_operands < len(self.names)
        kinds = {result.kind for result in operation.results}
        self.options = {keyword(option.name): option for option in operation.options}
        # Each with its default.
        self.keywords = {name: "None" if option.value else "False" for name, option in self.options.items()}
        if kinds & {"polynomial", "factorisation", "components"}:
            self.keywords["to"] = "None"
        if operation.may_be_unknown:
            self.keywords["unknown"] = "_RAISE"
        if "verdict" in kinds:
            self.keywords["filter"] = "False"

    def function(self, docstring: str = "") -> str:
        given = ", ".join(self.names + ["*more"] * self.operation.variadic)
        parameters, operands = given if self.operation.variadic else f"{given}, *", f"({given},)"
        if self.optional:
            *others, last = self.names
            parameters = f"{', '.join(others)}, {last}=None, /, *"
            operands = f"({', '.join(others)},) if {last} is None else ({given})"
        defaults = "".join(f", {name}={default}" for name, default in self.keywords.items())
        passed = f", ({''.join(f'{name}, ' for name in self.options)})" if self.options else ""
        for name, parameter in ("to", "to"), ("unknown", "unknown"), ("filter", "only_passing"):
            passed += f", {parameter}={name}" if name in self.keywords else ""
        return (
            f"\n\ndef {self.name}({parameters}, p=None{defaults}, **keywords):\n{docstring}"
            f"    return _functions[{self.name!r}]({operands}, p, keywords{passed})\n"
        )

    def docstring(self, functions: types.SimpleNamespace) -> str:
        results = ", ".join(
            f"`{result.name}`, {RESULTS[result.kind][0]}" for result in self.operation.results
        )
        notes = {name: option.help for name, option in self.options.items()}
        if "unknown" in self.keywords:
            notes["unknown"] = "The value of an answer that hangs on unknown primes, instead of UnknownError"
        if "filter" in self.keywords:
            notes["filter"] = "Return the polynomials that pass, instead of verdicts"
        notes["p"] = (
            "The prime: 2, unless an operand is of galois. `polybatch.Keywords` has the other keywords"
        )
        call = example_call(self.operation)
        lines = [
            f"{self.operation.summary}.",
            "",
            *textwrap.wrap(f"Returns, for each record: {results}.", 100),
            "",
            *(line for name, note in notes.items() for line in textwrap.wrap(f"{name}: {note}.", 100)),
            "",
            f">>> {call}",
            repr(eval(call, {"pb": functions})),
        ]
        return textwrap.indent('r"""' + "\n".join(lines) + '\n"""\n', "    ")

    def returns(self, poly: str, form: str, operands: int | None = None) -> str:
        """The type of the results. `form` is "one", "list" or "array"."""
        results = []
        for result in self.operation.results:
            _, one, array = RESULTS[result.kind]
            # The table does not say which results can be None, so the checker is told only of the usual type.
            one = one.replace("P]", f"{poly}]") if one != "P" else poly
            results.append(array if form == "array" else f"list[{one}]" if form == "list" else one)
        if self.operation.result_per_operand and operands is None:
            return "Any"
        return results[0] if len(results) == 1 else f"tuple[{', '.join(results)}]"

    def signature(
        self, poly: str, others: int | str, result: str, more: bool, keywords: dict[str, str]
    ) -> list[str]:
        """`others` is an index into OPERANDS' types or, for any, the type that arrays add."""
        typed = []
        for operand in self.operation.operands:
            if operand.kind == "polynomial":
                typed.append(f"{operand.name}: {poly}")
            elif isinstance(others, str):
                typed.append(f"{operand.name}: {' | '.join([*OPERANDS[operand.kind], others])}")
            else:
                choices = OPERANDS[operand.kind]
                typed.append(f"{operand.name}: {' | '.join(choices[: others + 1])}")
        tail = [f"*more: {poly}" if more else "*", "p: int | None = ..."]
        tail += [f"{name}: {kind} = ..." for name, kind in keywords.items()] + [
            "**keywords: Unpack[Keywords]"
        ]
        forms = [typed]
        if self.optional:
            forms = [[*typed[1:], "/"], [*typed, "/"]]
        return [f"def {self.name}({', '.join(form + tail)}) -> {result}:" for form in forms]

    def stub(self, docstring: str) -> str:
        """Calls whose keywords may change the results take the last signature, and so give Any."""
        more = self.operation.variadic and not self.operation.result_per_operand
        count = len(self.names)
        kinds = {operand.kind for operand in self.operation.operands}
        polys = ["str", "int", "_Poly"] if "polynomial" in kinds else ["str"]
        signatures = []
        for poly in polys:
            signatures += self.signature(poly, 0, self.returns(poly, "one", count), more, {})
        for poly in polys:
            signatures += self.signature(
                f"Sequence[{poly}] | {poly}", 1, self.returns(poly, "list", count), more, {}
            )
        if "polynomial" in kinds:
            signatures += self.signature(
                "Array | Single", "Array", self.returns("", "array", count), more, {}
            )
        keywords = {
            name: OPTION_TYPES.get(option.value, "int | str | None") for name, option in self.options.items()
        }
        keywords |= {
            name: kind
            for name, kind in (("to", "str | None"), ("unknown", "object"), ("filter", "bool"))
            if name in self.keywords
        }
        anything = "Single | Sequence[Single] | Array | DeviceArray"
        signatures += self.signature(
            anything, "Array | DeviceArray", "Any", self.operation.variadic, keywords
        )
        return "\n" + "".join(f"@overload\n{signature}\n{docstring}" for signature in signatures)


def search_keywords(options: dict[str, Any]) -> tuple[str, str]:
    """For the module and for the stub."""
    options = {name: option for name, option in options.items() if name != "degree"}
    lines = ["The keywords of a search, beside `p` and those of `Keywords`.", ""]
    lines += [f"{name}: {option.help}." for name, option in options.items()]
    head = "\n\nclass SearchKeywords(CommonKeywords, total=False):\n"
    head += textwrap.indent('r"""' + "\n".join(lines) + '\n"""\n', "    ")
    fields = [
        f"    {name}: {OPTION_TYPES.get(option.value, 'int | str | None')}\n"
        for name, option in options.items()
    ]
    return head, head + "".join(fields)


def main(folder: Path) -> None:
    rows = [Row(operation) for operation in load(folder, "_core").operations()]
    scope: dict[str, Any] = {"__package__": "polybatch"}
    exec(MODULE + "".join(row.function() for row in rows), scope)  # noqa: S102
    docstrings = [row.docstring(types.SimpleNamespace(**scope)) for row in rows]
    names = f"\n__all__ = {['SearchKeywords', *(row.name for row in rows)]!r}\n"
    keywords, typed_keywords = search_keywords(load(folder, "_search").OPTIONS)
    functions = "".join(row.function(text) for row, text in zip(rows, docstrings, strict=True))
    stubs = "".join(row.stub(text) for row, text in zip(rows, docstrings, strict=True))
    (folder / "_table.py").write_text(
        HEADER + MODULE + "from ._types import CommonKeywords\n" + names + keywords + functions
    )
    # A str is a Sequence[str], and a list fits where one polynomial does: the first signature that matches counts.
    relaxed = '# mypy: disable-error-code="overload-overlap"\n'
    (folder / "_table.pyi").write_text(HEADER + relaxed + STUB + names + typed_keywords + stubs)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
