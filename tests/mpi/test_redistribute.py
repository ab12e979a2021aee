"""`partita.mpi.redistribute`, judged by slices of the whole graph and its arrays."""

import functools

import numpy as np
import pytest
from helpers import graphs
from helpers.ranks import HAS_MPI, Call, run_calls, spread

pytestmark = pytest.mark.skipif(not HAS_MPI, reason="needs MPI")

COUNT = 300
RANDOM = np.random.default_rng(0)
MATRIX = graphs.with_random_edge_weights(graphs.mesh(COUNT), 9)
WEIGHTS = RANDOM.integers(0, 9, COUNT)
DATA = {
    "points": np.asfortranarray(RANDOM.random((COUNT, 3), np.float32)),
    "flags": RANDOM.random(COUNT) < 0.5,
    "names": np.array([f"cell {v}" for v in range(COUNT)]),
    "times": np.arange(COUNT).astype("datetime64[s]"),
    "records": np.rec.fromarrays([np.arange(COUNT), RANDOM.random(COUNT)]).view(np.ndarray),
    "nothing": np.zeros((COUNT, 0)),
}
VTXDIST = np.array([0, 200, 200, COUNT])
# The matrix, the labels, and the rank of each part.
CASES = {
    "blocks": (MATRIX, np.arange(COUNT)[::-1] // 100, [0, 1, 2]),
    "scattered": (MATRIX * 0.25, RANDOM.integers(0, 3, COUNT), [0, 1, 2]),
    "more parts": (graphs.mesh(COUNT), np.arange(COUNT) // 50, [0, 0, 1, 1, 2, 2]),
    "fewer parts": (MATRIX, np.arange(COUNT) // 150, [0, 1]),
}
FAULTS = {
    "labels must be between": {"labels": np.full(100, -1)},
    "the names in data must be the same": {"data": {}},
    "has shape (3,) for 100 vertices": {"data": {"a": np.ones(3)}},
    "holds Python objects": {"data": {"a": np.full(100, None)}},
    "rows of different shapes": {"data": {"a": np.ones((100, 2))}},
    "has different types": {"data": {"a": np.full(100, "x")}},
}


def call(matrix, labels, data, /, **last_rank):
    arguments = spread(matrix, VTXDIST, WEIGHTS)
    for given, own in zip(arguments, map(slice, VTXDIST, VTXDIST[1:]), strict=True):
        # The empty rank knows neither the types nor the shapes.
        arrays = {name: array[own] if len(labels[own]) else [] for name, array in data.items()}
        given |= {"labels": labels[own], "data": arrays}
    arguments[-1] |= last_rank
    return Call(arguments, "redistribute")


@functools.cache
def outcomes():
    calls = {name: call(matrix, labels, DATA) for name, (matrix, labels, _) in CASES.items()}
    for message, changes in FAULTS.items():
        calls[message] = call(*CASES["blocks"][:2], {"a": np.ones(COUNT)}, **changes)
    return {name: [each.value for each in found] for name, found in run_calls(3, calls).items()}


@pytest.mark.parametrize("name", CASES)
def test_each_rank_holds_its_vertices_and_their_ghosts(name):
    matrix, labels, rank_of_part = CASES[name]
    owners, subdomains = np.array(rank_of_part)[labels], outcomes()[name]
    for rank, subdomain in enumerate(subdomains):
        owned, local = np.flatnonzero(owners == rank), subdomain.local_to_global
        ghosts = np.setdiff1d(matrix[owned].indices, owned)
        assert subdomain.part == rank and local.dtype == np.int64
        assert subdomain.owned.tolist() == owned.tolist()
        assert subdomain.ghosts.tolist() == sorted(ghosts, key=owners.__getitem__)
        assert np.array_equal(subdomain.ghost_owners, owners[subdomain.ghosts])
        assert np.array_equal(np.diff(subdomain.vtxdist), np.bincount(owners, minlength=3))
        expected = matrix[local][:, local].toarray()
        expected[len(owned) :, len(owned) :] = 0
        assert np.array_equal(subdomain.graph.to_scipy().toarray(), expected)
        assert np.array_equal(subdomain.graph.vertex_weights, WEIGHTS[local])
        assert np.array_equal(subdomain.labels, labels[local])
        for key, array in DATA.items():
            assert subdomain.data[key].dtype == array.dtype
            assert np.array_equal(subdomain.data[key], array[local])
        assert set(subdomain.send) == set(subdomain.receive) == set(owners[ghosts])
        for other, slots in subdomain.receive.items():
            sender = subdomains[other]
            assert np.array_equal(local[slots], sender.local_to_global[sender.send[rank]])
            assert len(slots) == np.count_nonzero(owners[ghosts] == other)


@pytest.mark.parametrize("message", FAULTS)
def test_all_ranks_raise_the_same_error(message):
    (text,) = set(map(str, outcomes()[message]))
    assert message in text
