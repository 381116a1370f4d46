"""The recipes of docs/python.md, on a cluster of two processes."""

import dask.array as da
import numpy as np
import polybatch as pb
import pytest
from distributed import Client, LocalCluster


@pytest.fixture(scope="module")
def client():
    # The workers of a loaded machine must not be taken for dead, and nothing listens beyond this machine.
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            death_timeout=300,
        ) as cluster,
        Client(cluster, timeout=300) as client,
    ):
        yield client


def test_map_blocks(client):
    pairs = np.random.default_rng(3).integers(0, 2**64, (2, 40_000), np.uint64)
    f, g = (da.from_array(operand, chunks=5_000) for operand in pairs)
    assert (da.map_blocks(pb.gcd, f, g, dtype=np.uint64, threads=1).compute() == pb.gcd(*pairs)).all()
    assert (f.map_blocks(pb.irreducible, dtype=bool).compute() == pb.irreducible(pairs[0])).all()

    odd = np.random.default_rng(4).integers(0, 7, (4_000, 6))
    verdicts = da.from_array(odd, chunks=(500, -1)).map_blocks(pb.primitive, p=7, dtype=bool, drop_axis=1)
    assert (verdicts.compute() == pb.primitive(odd, p=7)).all()


def test_sharded_search(client):
    shards = [client.submit(pb.search, 22, shard=(i + 1, 8), threads=1) for i in range(8)]
    assert (np.concatenate(client.gather(shards)) == pb.search(22)).all()
    assert list(client.run(pb.count, 16).values()) == [2048, 2048]


def test_errors_and_results_cross_processes(client):
    assert client.submit(pb.factor, "x^2 + 1").result() == pb.Factorisation(1, ["x + 1"], [2])
    with pytest.raises(pb.InputError, match="row 1: division by zero"):
        client.submit(pb.divmod, 3, [1, 0]).result()
