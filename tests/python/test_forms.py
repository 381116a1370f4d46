"""Operands of every form, and the form of their results."""

import random
import tracemalloc

import numpy as np
import polybatch as pb
import pytest

TYPES = [order + kind + size for order in "<>" for kind in "iu" for size in "1248"]
UNFACTORED = "x^1277 + x^18 + x^11 + x^10 + 1"  # irreducible, and no factor of 2^1277 - 1 is known


def same(array, expected):
    return type(array) is np.ndarray and array.dtype.type is np.uint64 and array.tolist() == expected


def test_single_operands():
    assert pb.gcd("x^4 + 1", "x^3 + 1") == "x + 1"
    assert pb.gcd(0b10001, "x^3 + 1") == 0b11
    assert pb.gcd(np.uint64(17), np.array(9)) == 3
    assert pb.primitive(0x11D) is True
    assert pb.xgcd("x^2 + 6", "2x + 5", p=7) == ("x + 6", "0", "4")
    assert pb.order("x^127 + x + 1") == 2**127 - 1
    assert pb.order("x") is None and pb.invmod(3, 5) is None
    assert pb.resultant("x^2 + 1", "x - 3", p=101) == 10
    assert pb.factor("6x^3 + 6x", p=7) == (6, ["x", "x^2 + 1"], [1, 1])
    assert pb.factor(0) == (0, [], [])
    assert pb.roots("x^3 - x^2 - x + 1", p=7) == {1: 2, 6: 1}


@pytest.mark.parametrize("p", [2, 3, 251, 2**64 - 59])
def test_integers_are_values_at_p(p):
    source = random.Random(p)
    for n in (1, 2, 41, 64, 65, 700):
        coefficients = [source.randrange(p) for _ in range(n)] + [1]
        value = sum(c * p**k for k, c in enumerate(coefficients))
        assert pb.format(value, "coeffs-asc", p=p) == str(coefficients)
        assert pb.to_ints(pb.pack([coefficients], p=p), p=p) == [value]


def test_lists_and_broadcasting():
    assert pb.gcd(["x^2 + 1", 7], "x + 1") == ["x + 1", "1"]
    assert pb.gcd("x + 1", (5, 7)) == [3, 1]
    assert pb.irreducible(range(8)) == [False, False, True, True, False, False, False, True]
    assert pb.powmod("x", [0, 3, -1], "x^3 + x + 1") == ["1", "x + 1", "x^2 + 1"]
    assert pb.invmod(["x", "x + 1"], "x^2 + 1") == ["x", None]
    assert pb.gcd(np.array(["x^2 + 1", "x"]), np.array([3, 2], object)) == ["x + 1", "x"]
    assert pb.xgcd([], []) == ([], [], [])
    assert pb.primitive([0x11B, 0x11D], filter=True) == [0x11D]
    assert pb.shared([9, 11, 5], pairs=True) == ([0], [2], [3])


def test_one_long_polynomial_does_not_pad_a_list():
    polys = ["x + 1"] * 50_000 + ["x^1000000", "x^2"]
    assert pb.derivative(polys, p=7)[-3:] == ["1", "x^999999", "2*x"]
    with pytest.raises(ValueError, match="row 50001: division by zero"):
        pb.divmod(polys, ["1"] * 50_001 + ["0"], p=7)


def test_nor_does_a_long_single_operand():
    gcds = pb.gcd([0, 3] + [1] * 2100, 2**500_000 + 1)
    assert gcds[:3] == [2**500_000 + 1, 3, 1] and len(gcds) == 2102
    with pytest.raises(ValueError, match="row 2200: division by zero"):
        pb.mulmod(2**500_000, 0, [1] * 2200 + [0])


def test_notations():
    assert pb.format(pb.parse(["8,4,3,2"], "taps"), "hex") == ["0x11d"]
    assert pb.convert(0x1021, from_="normal", width=16, to="koopman") == "0x8810"
    assert pb.primitive(["32,22,2,1", "32,22,2"], from_="taps") == [True, False]
    assert pb.gcd(np.array([17]), 9, to="poly") == ["x + 1"]
    assert pb.invmod(["x + 1", "x^2 + x + 1"], "x^3 + x^2 + x + 1", to="exponents") == [None, "1"]
    bits = np.random.default_rng(1).integers(0, 2, (5, 130))
    assert (pb.unpack(pb.pack(bits), 130) == bits).all()


@pytest.mark.parametrize("dtype", TYPES)
def test_any_layout(dtype):
    values = np.random.default_rng(2).integers(0, 7, (40, 2, 6))
    expected = pb.gcd(*(pb.format(values[:, k].astype(np.uint64), p=7) for k in (0, 1)), p=7)
    typed = values.astype(dtype)
    unaligned = np.frombuffer(b"\0" + typed[:, 0].tobytes(), dtype, offset=1).reshape(40, 6)
    for f in (
        typed[:, 0],
        typed[:, 0].copy(),
        np.asfortranarray(typed[:, 0]),
        typed[::-1, 0].copy()[::-1],
        unaligned,
    ):
        assert pb.format(pb.gcd(f, typed[:, 1], p=7), p=7) == expected
    assert same(pb.gcd(np.array([17, 0, 5, 0], dtype)[::2], np.broadcast_to(np.array(9, dtype), 2)), [3, 3])
    assert same(pb.powmod(2, np.array([3, 7], dtype), 11), [3, 1])


def test_arrays_are_read_in_place():
    f = np.arange(1, 1 << 20, dtype=np.uint64)
    f.flags.writeable = False
    tracemalloc.start()
    d = pb.gcd(f, f.view(np.int64))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (d == f).all() and d.flags.writeable and peak < f.nbytes / 4


def test_large_results_do_not_share_memory():
    f = np.arange(1, 1 << 20, dtype=np.uint64)
    pb.add(f, 0)
    kept = [pb.add(f, k) for k in (1, 2)]
    assert (kept[0] == f ^ 1).all() and (kept[1] == f ^ 2).all()


def test_shapes_follow_from_shapes():
    f = np.array([5, 7], np.uint64)
    assert same(pb.gcd(f, 3), [3, 1])
    assert same(pb.gcd(f[:, None], 3), [[3], [1]])
    assert same(pb.mul(f, f), [[17, 0], [21, 0]])
    assert same(pb.invmod(np.array([3, 2]), 5), [0, 2])
    assert same(pb.powmod(2, np.array([-1, -(2**63)]), 11), [5, 5])
    assert same(pb.order(np.array([[1, 1, 0], [0, 1, 0], [1, 0, 1]]), p=3), [2, 0, 4])
    assert pb.order(pb.parse(["x^127 + x + 1"])).tolist() == [2**127 - 1]
    assert pb.irreducible(f).tolist() == [False, True] and same(pb.irreducible(f, filter=True), [7])
    assert same(pb.factor(f)[0].factors, [3])
    assert pb.gcd(f[:0], f[:0]).shape == (0,) and pb.gcd(np.zeros((0, 3), int), "x", p=7).shape == (0, 3)
    assert pb.search(8, weight=3).shape == (0,) and pb.search(64, limit=2).shape == (2, 2)


def test_distances():
    assert pb.distance(0x107) == [119, 119]
    assert pb.distance(0x107, length=120, witness=True) == (2, [127, 0])
    assert same(pb.distance(np.array([0x107]), length=119), [4])
    assert pb.AtLeast in map(type, pb.distance(0x142F0E1EBA9EA3693, effort=1000))


@pytest.mark.filterwarnings("ignore:.*could not be factored")
def test_unknown_answers():
    polys = ["x^2 + x + 1", UNFACTORED]
    with pytest.raises(pb.UnknownError, match="row 1: ") as caught:
        pb.primitive(polys)
    assert caught.value.row == 1
    assert pb.primitive(polys, unknown=None) == [True, None]
    assert pb.primitive(pb.parse(polys), unknown=False).tolist() == [True, False]
    assert pb.order(pb.parse(polys), unknown=None).tolist() == [3, None]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pb.gcd(["x", "x^"], "x"), "row 1: "),
        (lambda: pb.gcd(["x", "\ud800"], "x"), "row 1: the text is not valid"),
        (lambda: pb.gcd([1, 2, -3], 1), "row 2: .* negative"),
        (lambda: pb.gcd([1, 2.0], 1), "row 1: .* not float"),
        (lambda: pb.gcd([1, True], 1), "row 1: .* not bool"),
        (lambda: pb.gcd([1, None], 1), "row 1: .* not NoneType"),
        (lambda: pb.gcd([[1, 1]], 1), "row 0: .* pb.pack"),
        (lambda: pb.gcd([1, 1 << (1 << 21)], 1), "row 1: the degree is past"),
        (lambda: pb.gcd([1, 2], [1, 2, 3]), "2 rows and another 3"),
        (lambda: pb.gcd(np.array([1, -1]), 1), "row 1: a value is negative"),
        (lambda: pb.gcd(np.array([[1, 1], [1, 7]]), 1, p=7), "row 1: a coefficient is not below p"),
        (lambda: pb.gcd(np.ma.array([1, 2], mask=[0, 1]), 1), "row 1: a value is masked"),
        (lambda: pb.gcd(np.array([1.0]), 1), "not float64"),
        (lambda: pb.gcd(np.array([1, 1]), 1, p=7), r"\(records, width\)"),
        (lambda: pb.gcd(np.ones((1, 1, 1), int), 1), r"not \(1, 1, 1\)"),
        (lambda: pb.gcd(np.array([[1, 0, 1]], np.uint8), 1), "pb.pack"),
        (lambda: pb.gcd(np.array([0x8E]), 1, from_="koopman"), "every term"),
        (lambda: pb.gcd(3, 1, from_="taps"), "written as a str"),
        (lambda: pb.gcd(3, 1, width=8), "width goes with"),
        (lambda: pb.gcd(3, 1, p=6), "not prime"),
        (lambda: pb.gcd(3, 1, p=2**64 + 13), r"below 2\^64"),
        (lambda: pb.gcd(3, 1, device="gpu0"), "gpu0"),
        (lambda: pb.gcd(3, 1, threads=-1), "at least 1"),
        (lambda: pb.powmod(2, [1, 1.5], 7), "row 1: expected an integer"),
        (lambda: pb.mulmod(2, 2, np.array([7, 7, 0])), "row 2: division by zero"),
        (lambda: pb.format([3, 2], "koopman"), "row 1: "),
        (lambda: pb.pack([[0, 1], [2, 1]]), r"row 1: an element is not in 0\.\.1"),
        (lambda: pb.unpack([1, 9], 3), "row 1: .* more than 3"),
        (lambda: pb.distance(7, witness="no"), "True or False"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(pb.InputError, match=message):
        call()
    assert pb.gcd(5, 3) == 3


def test_misspelt_keyword():
    with pytest.raises(TypeError, match="did you mean 'threads'"):
        pb.gcd(1, 1, thread=2)
