"""Every row of the table is a function, with a true example."""

import doctest
import inspect
import shlex
from pathlib import Path

import polybatch as pb
import pytest
from polybatch import _core

ROOT = Path(__file__).parents[2]


def run_examples(name, text):
    test = doctest.DocTestParser().get_doctest(text, {"pb": pb}, name, name, 0)
    return doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)


@pytest.mark.parametrize("name", ["", *pb.__all__])
def test_docstrings(name):
    member = getattr(pb, name) if name else pb
    failed, attempted = run_examples(name, inspect.getdoc(member))
    assert failed == 0 and (attempted > 0 or inspect.isclass(member))


PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if ">>> " in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_manual(page):
    failed, attempted = run_examples(page.name, page.read_text().replace("```", ""))
    assert failed == 0 and attempted > 0


def fields_of(value):
    """As the program writes it."""
    if isinstance(value, pb.Factorisation):
        powers = [f"({f})" + f"^{e}" * (e > 1) for f, e in zip(value.factors, value.multiplicities)]
        return [" * ".join([str(value.unit)] * (value.unit != 1) + powers)]
    if isinstance(value, pb.Component):
        return [
            *fields_of(pb.Factorisation(1, [value.factor], [value.multiplicity])),
            str(value.basis.tolist()),
        ]
    if isinstance(value, dict):
        return [" ".join(f"{root}:{multiplicity}" for root, multiplicity in value.items())]
    if isinstance(value, list) and isinstance(value[0], int):
        return [" ".join(map(str, value))]
    if isinstance(value, tuple | list):
        return [field for item in value for field in fields_of(item)]
    return [str(value).lower()]


@pytest.mark.parametrize("operation", _core.operations(), ids=lambda operation: operation.name)
def test_examples_agree_with_the_program(program, operation):
    """The build writes each example's result with this same package, so the doctests alone would prove little."""
    (example,) = doctest.DocTestParser().get_examples(getattr(pb, operation.name).__doc__)
    printed = program(operation.name, *shlex.split(operation.example))
    assert fields_of(eval(example.source)) == [field for line in printed for field in line]
