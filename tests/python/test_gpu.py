"""Arrays on a GPU, or on an interpreter of PTX, against the same arrays on the host."""

import os

import numpy as np
import polybatch as pb
import pytest
import tiny_gpu
from tiny_gpu import array

pytestmark = pytest.mark.skipif(
    tiny_gpu.gpus() == 0 and "POLYBATCH_EXPECT_GPU" not in os.environ, reason="there is no GPU"
)
OPERANDS = {"gcd": 2, "xgcd": 2, "invmod": 2, "resultant": 2, "mulmod": 3, "irreducible": 1, "primitive": 1}


def assert_same(results, expected):
    if not isinstance(expected, tuple):
        results, expected = (results,), (expected,)
    for result, wanted in zip(results, expected, strict=True):
        assert type(result) is tiny_gpu.Array
        assert result.numpy().tolist() == wanted.tolist() and (result.dtype == bool) == (wanted.dtype == bool)
    assert not tiny_gpu.lent


@pytest.mark.parametrize("name", OPERANDS)
@pytest.mark.parametrize(
    ("p", "shape", "bound"), [(2, (50,), 2**20), (2, (20, 2), 2**64), (251, (50, 5), 251)]
)
def test_operations(name, p, shape, bound):
    operands = np.random.default_rng(p).integers(1, bound, (OPERANDS[name], *shape), np.uint64)
    function = getattr(pb, name)
    assert_same(function(*map(array, operands), p=p), function(*operands, p=p, device="cpu"))


def test_views_and_operands_from_the_host():
    pairs = np.random.default_rng(1).integers(0, 2**63, (40, 2))
    f, g = (array(pairs, lambda whole, k=k: whole[:, k]) for k in (0, 1))
    assert pb.gcd(f, g).dtype == np.int64
    assert_same(pb.gcd(f, g), pb.gcd(*pairs.T))
    assert_same(pb.gcd(f, pairs[:, 1]), pb.gcd(*pairs.T))
    assert_same(pb.powmod(f, 2**65 + 1, "x^8 + x^4 + 1"), pb.powmod(pairs[:, 0], 2**65 + 1, 0x111))
    assert_same(pb.powmod("x", array(np.arange(9, dtype=np.uint64)), 11), pb.powmod(2, np.arange(9), 11))
    assert_same(pb.irreducible(pb.gcd(f, g)), pb.irreducible(pb.gcd(*pairs.T)))
    assert pb.gcd(array(np.zeros(0, np.uint64)), 3).shape == (0,)


def test_results_are_freed():
    def free_bytes():
        free, total = tiny_gpu.c.c_size_t(), tiny_gpu.c.c_size_t()
        tiny_gpu.call("cudaMemGetInfo", tiny_gpu.c.byref(free), tiny_gpu.c.byref(total))
        return free.value

    f = array(np.arange(4096))
    pb.gcd(f, 3)
    before = free_bytes()
    for _ in range(3):
        pb.gcd(f, 3)
    assert free_bytes() >= before


@pytest.mark.filterwarnings("ignore:.*could not be factored")
def test_unknown_answers():
    p, f = 2**61 - 1, "x^11 + x + 46"
    polys = array(pb.parse(["x^2", f], p=p))
    with pytest.raises(pb.UnknownError, match="row 1: "):
        pb.primitive(polys, p=p)
    assert pb.primitive(polys, p=p, unknown=True).numpy().tolist() == [False, True]


def test_the_second_gpu():
    if tiny_gpu.gpus() < 2:
        pytest.skip("there is one GPU")
    f = array(np.array([5, 7]), device=1)
    d = pb.gcd(f, 3)
    assert d.device == 1 and d.numpy().tolist() == [3, 1]
    with pytest.raises(ValueError, match="different GPUs"):
        pb.gcd(f, array(np.array([5, 7])))


def test_host_arrays_on_the_gpu():
    f, g = np.random.default_rng(2).integers(0, 7, (2, 30, 4))
    assert np.array_equal(pb.xgcd(f, g, p=7, device="cuda"), pb.xgcd(f, g, p=7, device="cpu"))
    assert pb.search(10, device="cuda").tolist() == pb.search(10, device="cpu").tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pb.gcd(array([[1, 1], [1, 7]]), 1, p=7), "row 1: a coefficient is not below p"),
        (lambda: pb.gcd(array([[1, 1], [1, -1]]), 1, p=7), "row 1: a coefficient is not below p"),
        (lambda: pb.mulmod(2, 2, array([7, 0])), "row 1: division by zero"),
        (lambda: pb.gcd(array([1, 2]), array([1, 2, 3])), "2 rows and another 3"),
        (lambda: pb.gcd(array(np.ones(2, np.int32)), 1), "64-bit integers"),
        (lambda: pb.gcd(array(np.ones((2, 2), np.uint64), lambda whole: whole.T), 1), "contiguous"),
        (lambda: pb.gcd(array([[1, 0, 1]]), 1), "must be uint64"),
        (lambda: pb.powmod(2, array([-1]), 7), "must be uint64"),
        (lambda: pb.powmod(array([2]), -1, 7), "cannot be negative"),
        (lambda: pb.factor(array([2])), "copy the batch to the host"),
        (lambda: pb.gcd(array([2]), 1, device="cpu"), "is on GPU 0"),
        (lambda: pb.format(array([2])), "copy it to the host"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(pb.InputError, match=message):
        call()
