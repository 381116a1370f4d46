#!/usr/bin/env python3
"""Draws the README's chart from the table of ratios: chart.py < docs/performance.md > docs/ratios.svg"""

import math
import sys

HEADLINES = {
    "search, all of n=32, unordered": "All primitives of degree 32, any order",
    "search, all of n=32, ascending": "All primitives of degree 32, ascending",
    "search, a window of n=64": "Primitives of degree 64, ascending",
    "gcd p=2 n=63": "gcd over GF(2), degree 63",
    "xgcd p=2 n=63": "Extended gcd over GF(2), degree 63",
    "irreducible p=2 n=63": "Irreducibility over GF(2), degree 63",
    "gcd p=65521 n=64": "gcd mod 65521, degree 64",
    "gcd p=2 n=1023": "gcd over GF(2), degree 1023",
    "gcd p=2147483647 n=64": "gcd mod 2^31 − 1, degree 64",
    "gcd p=2305843009213693951 n=64": "gcd mod 2^61 − 1, degree 64",
}
TITLE = "Times faster than the better of NTL and FLINT, on one thread with AVX2"
FONT = 'font-family="sans-serif" font-size="13"'
LEFT, TOP, ROW, DECADE = 270, 40, 24, 100


def read_ratios(text: str) -> dict[str, float]:
    """The ratio of each headline, from the first row that has its name."""
    ratios: dict[str, float] = {}
    for line in text.splitlines():
        cells = [cell.strip() for cell in line.split("|")]
        if len(cells) > 5 and cells[1] in HEADLINES:
            ratios.setdefault(cells[1], float(cells[5]))
    return ratios


def draw(ratios: dict[str, float]) -> str:
    width, bottom = LEFT + 4 * DECADE + 50, TOP + ROW * len(HEADLINES)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 30}" {FONT}>',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="10" y="22" font-weight="bold">{TITLE}</text>',
    ]
    for decade in range(5):
        x = LEFT + decade * DECADE
        parts.append(f'<path d="M{x} {TOP}V{bottom}" stroke="#ddd"/>')
        parts.append(f'<text x="{x}" y="{bottom + 18}" text-anchor="middle" fill="#666">{10**decade}</text>')
    for row, (name, label) in enumerate(HEADLINES.items()):
        y, length = TOP + row * ROW, round(DECADE * math.log10(ratios[name]))
        parts.append(f'<text x="{LEFT - 8}" y="{y + 16}" text-anchor="end">{label}</text>')
        parts.append(f'<rect x="{LEFT}" y="{y + 4}" width="{length}" height="16" fill="#2a6f97"/>')
        figure = f"{ratios[name]:.{1 if ratios[name] < 10 else 0}f}"
        parts.append(f'<text x="{LEFT + length + 6}" y="{y + 16}">{figure}×</text>')
    return "\n".join([*parts, "</svg>"])


if __name__ == "__main__":
    print(draw(read_ratios(sys.stdin.read())))
