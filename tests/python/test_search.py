"""Searches, against the program and against counting formulas."""

import numpy as np
import polybatch as pb
import pytest


@pytest.mark.parametrize(
    ("degree", "keywords", "arguments"),
    [
        (16, {"weight": 5}, "-n 16 --weight 5"),
        (range(60, 68), {"limit": 2}, "-n 60..67 --limit 2"),
        ([3, 5], {"p": 3, "irreducible": True}, "-n 3,5 -p 3 --irreducible"),
        (14, {"shard": (2, 3), "no_reciprocals": True}, "-n 14 --shard 2/3 --no-reciprocals"),
        (14, {"unordered": True, "limit": 1e2}, "-n 14 --unordered --limit 100"),
        (12, {"start": 0x1400, "stop": "x^12 + x^11"}, "-n 12 --start 0x1400 --stop 0x1800"),
        (12, {"start": 0x400, "from_": "normal", "width": 12}, "-n 12 --start 0x1400"),
        (32, {"exponents": range(1, 8)}, "-n 32 --exponents 1..7"),
        (40, {"random": 5, "seed": 7}, "-n 40 --random 5 --seed 7"),
        (8, {"any": True, "length": 20, "best": True}, "-n 8 --any --length 20 --best"),
    ],
)
def test_options_are_those_of_the_program(program, degree, keywords, arguments):
    expected = [poly for (poly,) in program("search", *arguments.split())]
    p = keywords.get("p", 2)
    assert expected and pb.format(pb.search(degree, **keywords), p=p) == expected
    assert [poly for batch in pb.search_batches(degree, to="poly", **keywords) for poly in batch] == expected
    assert pb.count(degree, **keywords) == len(expected)


def test_complete_search():
    polys = pb.search(22)
    assert polys.dtype == np.uint64 and polys.shape == (120032,) and (polys[1:] > polys[:-1]).all()
    assert (np.concatenate(list(pb.search_batches(22))) == polys).all()


@pytest.mark.parametrize(
    ("degree", "keywords"),
    [
        (56, {}),
        (range(2, 65), {"unordered": True}),
        (2000, {"irreducible": True}),
        (4, {"p": 2**31 - 1}),
        (64, {"limit": 10**15}),
        (64, {"shard": (1, 8)}),
        (128, {"weight": 15}),
        (128, {"stop": 2**128 + 2**64}),
    ],
)
def test_too_large_is_refused(degree, keywords):
    with pytest.raises(MemoryError, match="do not fit in .* search_batches"):
        pb.search(degree, **keywords)


def test_small_parts_of_large_searches_are_not():
    assert len(pb.search(128, stop=2**128 + 2**10)) == len(pb.search(128, exponents=range(1, 10))) > 0
    assert len(pb.search(64, shard=(5, 2**50))) > 0
    assert len(pb.search(127, weight=3)) == 10


def test_memory_runs_out_during_a_search(script):
    script("""
        import resource
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + (300 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (size, size))
        try:
            pb.search(range(2, 7000), any=True, weight=3, start=1, threads=1)
        except MemoryError:
            assert pb.gcd(5, 3) == 3
        else:
            raise AssertionError
    """)


def test_a_count_resumes(tmp_path):
    class Enough(Exception):
        pass

    def stop(progress):
        if progress.done:
            raise Enough

    query = {"degree": 26, "checkpoint": tmp_path / "saved", "checkpoint_every": 0}
    with pytest.raises(Enough):
        pb.count(**query, progress=stop)
    assert pb.count(**query) == 1719900
    with pytest.raises(ValueError, match="serves count"):
        pb.search(**query)


def test_the_formula_agrees_with_the_search():
    for keywords in {}, {"irreducible": True}:
        assert pb.count(range(1, 8), p=3, formula=True, **keywords) == pb.count(range(1, 8), p=3, **keywords)
    with pytest.raises(ValueError, match="takes no --weight"):
        pb.count(8, formula=True, weight=3)


def test_bad_queries():
    for degree, keywords in (
        (0, {}),
        (8, {"shard": (9, 8)}),
        (8, {"limit": -1}),
        (8, {"start": "x^"}),
        ([], {}),
    ):
        with pytest.raises(pb.InputError):
            pb.search(degree, **keywords)
    with pytest.raises(TypeError, match="max_weight"):
        pb.search_batches(8, maxweight=3)
