"""The results against those of galois, on seeded input."""

import random

import galois
import numpy as np
import polybatch as pb
import pytest

# Compiling each field's arithmetic would take galois longer than these tests do.
FIELDS = [
    galois.GF(2),
    galois.GF(7, compile="python-calculate"),
    galois.GF(2**61 - 1, primitive_element=37, verify=False),
]
GF2, GF7 = FIELDS[:2]
each_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: field.name)


def draw(field, seed, count=12, most=None):
    """Non-zero polynomials, which over GF(2) lie on both sides of a word's end."""
    source, most = random.Random(seed), most or (140 if field.order == 2 else 9)
    return [
        galois.Poly.Int(source.randrange(1, field.order ** source.randint(1, most)), field)
        for _ in range(count)
    ]


def monic(f):
    return f // f.coeffs[0]


@each_field
def test_euclid(field):
    common = draw(field, 0, most=5)
    f, g = ([a * c for a, c in zip(draw(field, seed), common)] for seed in (1, 2))
    assert pb.gcd(f, g) == [monic(galois.gcd(a, b)) for a, b in zip(f, g)]
    assert pb.lcm(f, g) == [monic(galois.lcm(a, b)) for a, b in zip(f, g)]
    assert list(zip(*pb.xgcd(f, g))) == [galois.egcd(a, b) for a, b in zip(f, g)]
    d, u, v, w = pb.xgcd(f[0], g[0], g[1])
    assert d == u * f[0] + v * g[0] + w * g[1] == pb.gcd(f[0], g[0], g[1])


@each_field
def test_arithmetic(field):
    f, g, m = (draw(field, seed) for seed in (3, 4, 5))
    assert pb.add(f, g) == [a + b for a, b in zip(f, g)]
    assert pb.mul(f, g, m) == [a * b * c for a, b, c in zip(f, g, m)]
    assert list(zip(*pb.divmod(f, g))) == [divmod(a, b) for a, b in zip(f, g)]
    assert pb.mulmod(f, g, m) == [a * b % c for a, b, c in zip(f, g, m)]
    assert pb.powmod(f[:3], 2**70 + 5, m[0]) == [pow(a, 2**70 + 5, m[0]) for a in f[:3]]
    assert pb.derivative(f) == [a.derivative() for a in f]
    for a, c, inverse in zip(f, m, pb.invmod(f, m)):
        assert (inverse is None) == (galois.gcd(a, c).degree > 0)
        assert inverse is None or (a * inverse - field(1)) % c == 0


@pytest.mark.parametrize("field", [GF2, GF7], ids=lambda field: field.name)
def test_properties(field):
    polys = [monic(f) for f in draw(field, 6, 40, 12 if field is GF2 else 5) if f.degree > 1]
    assert pb.irreducible(polys) == [f.is_irreducible() for f in polys]
    assert pb.primitive(polys) == [f.is_primitive() for f in polys]
    for f, (unit, factors, multiplicities) in zip(polys, pb.factor(polys)):
        assert (unit, factors, multiplicities) == (1, *f.factors())
    for f, roots in zip(polys, pb.roots(polys)):
        assert list(roots) == [
            value for value in range(field.order) if f % galois.Poly([1, -value % field.order], field) == 0
        ]


def test_searches():
    assert pb.to_galois(pb.search(8)) == list(galois.primitive_polys(2, 8))
    assert pb.to_galois(pb.search(2, p=7, irreducible=True), p=7) == list(galois.irreducible_polys(7, 2))
    assert pb.to_galois(pb.search(9, weight=3)) == list(galois.primitive_polys(2, 9, terms=3))
    assert pb.order(galois.primitive_polys(2, 4)) == [15, 15]
    assert pb.search(2, start=galois.Poly([1, 6, 0], GF7)).tolist() == [[3, 6, 1]]


def test_fields_must_agree():
    f, g = galois.Poly([1, 1], GF2), galois.Poly([1, 1], GF7)
    assert pb.gcd(g, "x^2 - 1") == g
    with pytest.raises(ValueError, match=r"row 1: an operand is over GF\(7\), but p is 2"):
        pb.irreducible([f, g])
    with pytest.raises(ValueError, match=r"over GF\(7\), but p is 5"):
        pb.irreducible(g, p=5)
    with pytest.raises(ValueError, match=r"GF\(2\^2\) is not supported"):
        pb.irreducible(galois.Poly([1, 1], galois.GF(4, compile="python-calculate")))
    with pytest.raises(ValueError, match="either end"):
        pb.irreducible(GF2([[1, 0, 1, 1]]))
    with pytest.raises(ValueError, match="row 0: the degree is past the limit"):
        pb.irreducible(galois.Poly.Degrees([2**20 + 1, 0]))
    assert pb.pack(GF2([[1, 0, 1, 1]])) == np.uint64(13)


def test_galois_is_optional(script):
    script("""
        import sys
        assert pb.gcd([6], ["x + 1"]) == [3] and pb.order(pb.search(4)).tolist() == [15, 15]
        assert "galois" not in sys.modules
    """)
