"""Times the Python package beside galois and python-flint, and beside the program, as a Markdown table.

After scripts/test: PYTHONPATH=build/python build/venv/bin/python bench/python_rows.py build/polybatch
Every result is compared before it is timed. All of it runs on one thread, and each figure but galois's is the best of several.
"""

import json
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Iterable
from typing import Any

import flint
import galois
import numpy as np
import polybatch as pb

RECORDS, FEW = 1 << 20, 16
P31 = 2**31 - 1


def best_seconds(work: Callable[[], object], at_least: float = 0.3) -> float:
    times: list[float] = []
    while len(times) < 3 or sum(times) < at_least:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    unit, scale = next(
        (unit, scale) for unit, scale in (("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if seconds >= scale
    )
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def draw(p: int, degree: int, records: int, seed: int) -> Any:
    """Monic polynomials."""
    source = np.random.default_rng(seed)
    if p == 2:
        return source.integers(2**degree, 2 ** (degree + 1), records, np.uint64)
    rows = source.integers(0, p, (records, degree + 1), np.uint64)
    rows[:, -1] = 1
    return rows


def compare(
    title: str,
    ours: Callable[..., Any],
    p: int,
    operands: list[Any],
    by_galois: Callable[..., Any],
    by_flint: Callable[..., Any],
) -> None:
    """The time for one record: from arrays, lists and single calls, and with the others on their own types."""

    def coefficients(polys: Any) -> list[Any]:
        return [json.loads(text) for text in pb.format(polys, "coeffs-asc", p=p)]

    def each(
        function: Callable[..., Any], columns: Iterable[Any], **keywords: Any
    ) -> Callable[[], list[Any]]:
        records = list(zip(*columns, strict=True))
        return lambda: [function(*record, **keywords) for record in records]

    lists = [pb.to_ints(operand[:4096], p=p) for operand in operands]
    # nmod_poly is the faster type, but has no test of irreducibility.
    ring = flint.fmpz_mod_poly_ctx(p) if ours is pb.irreducible else lambda row: flint.nmod_poly(row, p)
    for_flint = [[ring(row) for row in coefficients(operand[:256])] for operand in operands]
    with_flint = each(by_flint, for_flint)

    with_galois, fresh = (
        each(by_galois, [pb.to_galois(values[part], p=p) for values in lists])
        for part in (slice(FEW), slice(FEW, 256))
    )

    expected = ours(*(operand[:256] for operand in operands), p=p)
    if expected.dtype == bool:
        assert with_flint() == expected.tolist() and with_galois() == expected[:FEW].tolist()
    else:
        assert with_flint() == [ring(row) for row in coefficients(expected)]
        assert [f // f.coeffs[0] for f in with_galois()] == pb.to_galois(expected[:FEW], p=p)
    print_row(
        title,
        duration(best_seconds(lambda: ours(*operands, p=p, threads=1)) / len(operands[0])),
        duration(best_seconds(lambda: ours(*lists, p=p, threads=1)) / 4096),
        duration(best_seconds(each(ours, [values[:256] for values in lists], p=p)) / 256),
        duration(best_seconds(with_flint) / 256),
        # Once, since galois remembers its verdicts.
        duration(timeit.timeit(fresh, number=1) / (256 - FEW)),
    )


def beside_libraries() -> None:
    print_row("one record of", "array", "list of `int`", "single call", "python-flint", "galois")
    print_row(*["---"] * 6)
    pair = [draw(2, 63, RECORDS, seed) for seed in (1, 2)]
    compare("gcd, GF(2), degree 63", pb.gcd, 2, pair, galois.gcd, flint.nmod_poly.gcd)
    compare(
        "irreducible, GF(2), degree 63",
        pb.irreducible,
        2,
        [draw(2, 63, RECORDS // 8, 3)],
        galois.Poly.is_irreducible,
        flint.fmpz_mod_poly.is_irreducible,
    )
    pair = [draw(P31, 64, RECORDS // 64, seed) for seed in (4, 5)]
    compare("gcd, p = 2^31 − 1, degree 64", pb.gcd, P31, pair, galois.gcd, flint.nmod_poly.gcd)


def beside_program(program: str) -> None:
    def output(*command: str) -> str:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def engine_seconds() -> float:
        options = "--device cpu --operation gcd -p 2 -n 63 --milliseconds 20 --format json"
        rows = json.loads(output(program, "bench", *options.split()))["results"]
        return 1 / float(max(row["per_second"] for row in rows))

    def once(work: Callable[[], object], number: int = 1) -> float:
        return timeit.timeit(work, number=number) / number

    f, g = (draw(2, 63, RECORDS, seed) for seed in (1, 2))
    count = (program, "search", "-n", "28", "--count", "-j", "1", "--device", "cpu")
    assert len(pb.search(28)) == int(output(*count))
    # Taking turns gives each side the same moments of a machine whose speed varies.
    rounds = [
        (
            best_seconds(lambda: pb.gcd(f, g, threads=1), 0) / RECORDS,
            engine_seconds(),
            once(lambda: pb.search(28, threads=1)),
            once(lambda: output(*count)),
            once(lambda: pb.gcd("x^4 + 1", "x^3 + 1"), 1000),
            once(lambda: pb.primitive(0x11D), 1000),
        )
        for _ in range(15)
    ]
    gcd, engine, search, counted, small_gcd, small_test = map(min, zip(*rounds, strict=True))
    print_row("call", "time", "share of the program's rate")
    print_row(*["---"] * 3)
    print_row("`gcd` of degree 63 from arrays", duration(gcd), f"{engine / gcd:.0%}")
    print_row("`search(28)`", duration(search), f"{counted / search:.0%}")
    print_row('`gcd("x^4 + 1", "x^3 + 1")`', duration(small_gcd), "")
    print_row("`primitive(0x11d)`", duration(small_test), "")
    timed = "import numpy, time; start = time.perf_counter(); import polybatch; print(time.perf_counter() - start)"
    print_row(
        "`import polybatch`, after NumPy",
        duration(min(float(output(sys.executable, "-c", timed)) for _ in range(3))),
        "",
    )


if __name__ == "__main__":
    beside_program(sys.argv[1])
    print()
    beside_libraries()
