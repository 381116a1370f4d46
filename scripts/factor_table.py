#!/usr/bin/env python3
"""Write host/factors/table.inc, the primes of the cyclotomic values Phi_d(p), and print what it covers.

The large primes come from Richard Brent's tables, which include the Cunningham project's, as Debian's
gap-factint ships them. Those leave out the small primes, the largest prime and the algebraic splits.
"""

import argparse
import functools
import gzip
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

# The exponents to cover: up to about 1200 bits, past which few values are completely factored, and the
# state sizes of larger generators.
EXPONENTS = {
    2: [*range(1, 1201), *range(1216, 4097, 64)],
    3: list(range(1, 801)),
    5: list(range(1, 551)),
    7: list(range(1, 501)),
    11: list(range(1, 351)),
    13: list(range(1, 331)),
}
# Past those, the source still finishes many even n, and they are kept where it does.
FURTHER = {11: range(352, 801, 2), 13: range(332, 801, 2)}
# The larger n up to the degree limit for which 2^n - 1 is prime.
MERSENNE = [1279, 2203, 2281, 3217, 4253, 4423, 9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243]
MERSENNE += [110503, 132049, 216091, 756839, 859433]
# Brent's tables list the primes above this.
TRIAL_LIMIT = 10**9
# Aurifeuille's identities Phi_k(x) = C(x)^2 - p x D(x)^2, as k and the coefficients of C and D.
AURIFEUILLE = {
    2: (4, [1, 1], [1]),
    3: (6, [1, 1], [1]),
    5: (5, [1, 3, 1], [1, 1]),
    7: (14, [1, 3, 3, 1], [1, 1, 1]),
    11: (22, [1, 5, -1, -1, 5, 1], [1, 1, -1, 1, 1]),
    13: (13, [1, 7, 15, 19, 15, 7, 1], [1, 3, 5, 5, 3, 1]),
}

HEADER = """\
// Written by scripts/factor_table.py, from the tables of Richard Brent and the Cunningham project.
// A line is p, d and the primes of Phi_d(p). It ends in * if what is left is a prime, or ? if composite.
"""


@dataclass
class Entry:
    primes: list[int]
    complete: bool


def divisors(n: int) -> list[int]:
    return [d for d in range(1, n + 1) if n % d == 0]


@functools.cache
def cyclotomic(p: int, d: int) -> int:
    return int(p**d - 1) // math.prod(cyclotomic(p, k) for k in divisors(d)[:-1])


def is_prime(n: int) -> bool:
    """Fermat's test, to bases other than those of the table. The project's tests are stricter."""
    if n < 10**6:
        return n > 1 and all(n % k for k in range(2, math.isqrt(n) + 1))
    return all(pow(base, n - 1, n) == 1 for base in (17, 19))


def brent_primes(folder: Path, p: int) -> dict[int, list[int]]:
    """Read a GAP list whose entry k, where there is one, holds primes of p^k - 1."""
    text = gzip.decompress((folder / f"brfac{p}.gz").read_bytes()).decode()
    body = re.sub(r"\\\n|\s", "", text).split("([", 1)[1]
    primes: dict[int, list[int]] = {}
    k = 1
    for token in re.findall(r"\[[\d,]*\]|,", body):
        if token == ",":
            k += 1
        else:
            primes[k] = [int(q) for q in re.findall(r"\d+", token)]
    return primes


def aurifeuillian_parts(p: int, d: int) -> list[int]:
    """Phi_d(p), in two parts if it has an Aurifeuillian factorisation."""
    value = cyclotomic(p, d)
    k, *pair = AURIFEUILLE[p]
    h, remainder = divmod(d, k)
    if remainder or h % 2 == 0:
        return [value]
    at_c, at_d = (sum(c * p ** (h * i) for i, c in enumerate(coefficients)) for coefficients in pair)
    part = math.gcd(value, at_c - p ** ((h + 1) // 2) * at_d)
    return [part, value // part]


def divide_out(n: int, q: int) -> int:
    while n % q == 0:
        n //= q
    return n


def factor(p: int, d: int, known: list[int]) -> Entry:
    primes: set[int] = set()
    complete = True
    for rest in aurifeuillian_parts(p, d):
        # A prime of Phi_d(p) divides 2d, or is 1 modulo both 2 and d.
        for q in [*filter(is_prime, divisors(2 * d)), *known]:
            if rest % q == 0:
                primes.add(q)
                rest = divide_out(rest, q)
        step = math.lcm(2, d)
        candidates = iter(range(step + 1, TRIAL_LIMIT, step))
        while rest > 1:
            q = rest if is_prime(rest) else next((q for q in candidates if rest % q == 0), 0)
            if q == 0:
                complete = False
                break
            primes.add(q)
            rest = divide_out(rest, q)
    return Entry(sorted(primes), complete)


def line(p: int, d: int, entry: Entry) -> str:
    """Leave out the largest prime, which one division restores, unless it is repeated."""
    words = [str(n) for n in (p, d, *entry.primes)]
    if not entry.complete:
        words.append("?")
    elif entry.primes and cyclotomic(p, d) % entry.primes[-1] ** 2:
        words[-1] = "*"
    return " ".join(words) + "\n"


def listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--brent", type=Path, default=Path("/usr/share/gap/pkg/factint/tables/brent"))
    parser.add_argument("--output", type=Path, default=Path(__file__).parents[1] / "host/factors/table.inc")
    arguments = parser.parse_args()

    lines = []
    for p, exponents in EXPONENTS.items():
        known = brent_primes(arguments.brent, p)
        everything = [q for primes in known.values() for q in primes]
        indices = sorted({d for n in exponents for d in divisors(n)})
        entries = {d: factor(p, d, everything) for d in indices}
        for n in FURTHER.get(p, ()):
            parts_complete = all(d in entries and entries[d].complete for d in divisors(n)[:-1])
            if parts_complete and (entry := factor(p, n, everything)).complete:
                entries[n] = entry
        lines += [line(p, d, entry) for d, entry in entries.items()]
        whole = {n for n in entries if all(entries[d].complete for d in divisors(n))}
        print(f"p = {p}, complete: {listed(sorted(whole))}")
        print(f"p = {p}, incomplete: {listed(n for n in indices if n not in whole)}", flush=True)
    lines += [f"2 {n} *\n" for n in MERSENNE]
    lines.sort(key=lambda text: [int(word) for word in text.split()[:2]])  # the program bisects them
    arguments.output.write_text(f'{HEADER}R"(\n{"".join(lines)})"\n')


if __name__ == "__main__":
    main()
