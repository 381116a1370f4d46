"""Sequences, matrices and the other operands of registers, against galois and by their definitions."""

import galois
import numpy as np
import polybatch as pb
import pytest

FIBONACCI = [1, 1, 2, 3, 5, 8, 13]


def test_sequences():
    assert pb.lfsr(FIBONACCI, p=101) == pb.lfsr("1, 1, 2, 3, 5, 8, 13", p=101) == (2, "x^2 + 100*x + 100")
    assert pb.lfsr(np.array(FIBONACCI), p=101) == (2, "x^2 + 100*x + 100")
    assert pb.lfsr(["1001011", [0, 0, 1], "", (1, 1)]) == (
        [3, 3, 0, 1],
        ["x^3 + x + 1", "x^3 + 1", "1", "x + 1"],
    )
    assert pb.lfsr([2**64 - 60, 1, 2**64 - 60, 1], p=2**64 - 59) == (1, "x + 1")
    assert pb.lfsr(["01"] * 300 + ["0" * 9999 + "1"])[0][-2:] == [2, 10000]


@pytest.mark.parametrize(("p", "degree"), [(2, 31), (2, 70), (7, 5)])
def test_a_register_is_found_from_its_output(p, degree):
    polys = pb.search(degree, p=p, random=6, seed=1)
    taps = (pb.unpack(polys) if p == 2 else polys)[:, :-1].astype(int)
    terms = np.zeros((6, 2 * degree + 3), np.int16)
    terms[:, 0] = 1
    for i in range(degree, terms.shape[1]):
        terms[:, i] = -(taps * terms[:, i - degree : i]).sum(axis=1) % p
    for batch in terms, np.asfortranarray(terms), terms.tolist():
        complexity, recurrence = pb.lfsr(batch, p=p)
        assert list(complexity) == [degree] * 6 and pb.format(recurrence, p=p) == pb.format(polys, p=p)


@pytest.mark.parametrize("p", [2, 7])
def test_matrices_against_galois(p):
    field = galois.GF(p, compile="python-calculate" if p > 2 else None)
    matrices = np.random.default_rng(p).integers(0, p, (4, 3, 3))
    expected = [field(matrix).characteristic_poly() for matrix in matrices]
    assert pb.to_galois(pb.charpoly(matrices, p=p), p=p) == expected
    assert pb.charpoly([field(matrix) for matrix in matrices]) == expected
    assert pb.charpoly(field(matrices[0])) == expected[0]
    assert pb.charpoly(matrices[0].tolist(), p=p) == pb.format(expected[0])


@pytest.mark.parametrize(("p", "n"), [(2, 70), (7, 6)])
def test_components_span_their_kernels(p, n):
    matrices = np.random.default_rng(n).integers(0, p, (2, n, n))
    for matrix, components in zip(matrices, pb.decompose(list(matrices), p=p), strict=True):
        assert sum(len(component.basis) for component in components) == n
        for factor, multiplicity, basis in components:
            image = np.zeros((n, len(basis)), int)
            for coefficient in eval(pb.format(pb.mul(1, *[factor] * multiplicity, p=p), "coeffs", p=p)):
                image = (matrix @ image + coefficient * basis.T.astype(int)) % p
            assert not image.any()


def test_sizes_may_differ_within_a_list():
    assert pb.charpoly([[[1]], "[[0, 1], [1, 1]]", np.eye(65, dtype=bool)], to="int") == [
        "3",
        "7",
        str(3 * (2**64 + 1)),
    ]


def test_orders_of_residues():
    assert pb.order(0x11B) == pb.order(2, 0x11B) == 51
    assert pb.order(["x + 1", "0"], 0x11B) == [255, None]
    assert pb.order(np.array([3, 1]), 0x11B).tolist() == [255, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pb.lfsr(["01", [0, 1, 1], [0, 2]]), r"row 2: an element is not in 0\.\.1"),
        (lambda: pb.lfsr(np.array([[0, 1], [-1, 0]]), p=7), r"row 1: an element is not in 0\.\.6"),
        (lambda: pb.lfsr([[0, 1], [0.5, 1]]), "row 1: an element is not an integer"),
        (lambda: pb.lfsr(["01", "0x1"]), "row 1: the text is not a sequence"),
        (lambda: pb.lfsr(5), r"row 0: a sequence has shape \(terms,\)"),
        (lambda: pb.charpoly([[[1]], [[1, 0]]]), r"row 1: a matrix has shape \(n, n\), not \(1, 2\)"),
        (lambda: pb.charpoly([[1, 0], [1]]), "row 0: the rows are not equally long"),
        (lambda: pb.charpoly(np.zeros((2, 3, 4), int)), r"shape \(records, n, n\)"),
        (lambda: pb.charpoly(np.zeros((1, 0, 0), int)), "row 0: "),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(pb.InputError, match=message):
        call()
