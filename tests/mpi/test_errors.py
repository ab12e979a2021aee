"""Bad input on one rank raises the same error on all, and the next call works."""

import functools

import numpy as np
import pytest
from helpers import graphs, processes
from helpers.ranks import HAS_MPI, Call, run_calls, spread

from partita import GraphError

pytestmark = pytest.mark.skipif(not HAS_MPI, reason="needs MPI")

# On rank 1 of three, which owns vertices 3, 4 and 5 of a path of nine.
FAULTS = {
    "neighbour": (
        {"indices": [2, 4, 3, 5, 4, 2**40]},
        GraphError,
        f"vertex 5 has neighbour {2**40}",
    ),
    "negative id": ({"indices": [-1, 4, 3, 5, 4, 6]}, GraphError, "vertex 3 has neighbour -1"),
    "one way": (
        {"indices": [0, 2, 4, 3, 5, 4, 6], "indptr": [0, 3, 5, 7]},
        GraphError,
        "edge (3, 0) is given in one direction only",
    ),
    "one way back": (
        {"indices": [4, 3, 5, 4, 6], "indptr": [0, 1, 3, 5]},
        GraphError,
        "edge (2, 3) is given in one direction only",
    ),
    "unequal": ({"edge_weights": [1, 1, 1, 1, 1, 7]}, GraphError, "edge (5, 6) weighs 7 in one"),
    "negative edge": ({"edge_weights": [1, -2, -2, 1, 1, 1]}, GraphError, "(3, 4) has a negative"),
    "nan edge": ({"edge_weights": [1, np.nan, 1, 1, 1, 1]}, GraphError, "(3, 4) weighs NaN"),
    "edge total": (
        {"edge_weights": [1, *[1e308] * 4, 1]},
        GraphError,
        "edge weights sum past the largest float",
    ),
    "negative vertex": ({"vertex_weights": [1, -1, 1]}, GraphError, "vertex 4 has weight -1"),
    "vertex total": ({"vertex_weights": [2**62, 0, 0]}, GraphError, "vertex weights sum past 2^62"),
    "float total": ({"vertex_weights": [1e308, 1e308, 0.5]}, GraphError, "past the largest float"),
    "weight count": (
        {"vertex_weights": [1, 1]},
        GraphError,
        "rank 1: there are 2 vertex weights for 3",
    ),
    "two weights": ({"vertex_weights": np.ones((3, 2))}, GraphError, "a vertex has one weight"),
    "row count": ({"indptr": [0, 6]}, GraphError, "rank 1: indptr has 2 entries for the 3"),
    "global indptr": ({"indptr": [5, 7, 9, 11]}, GraphError, "rank 1: indptr starts at 5"),
    "text": ({"indices": "abc"}, GraphError, "rank 1: indices must be an array"),
    "other vtxdist": ({"vtxdist": [0, 3, 6, 10]}, ValueError, "vtxdist must be the same on all"),
    "short vtxdist": ({"vtxdist": [0, 9]}, GraphError, "needs 4 for 3 ranks"),
    "from one": ({"vtxdist": [1, 4, 7, 10]}, GraphError, "numbered from 0"),
    "falling": ({"vtxdist": [0, 6, 3, 9]}, GraphError, "falls from 6 to 3 at rank 1"),
    "other k": (
        {"k": 3},
        ValueError,
        "k must be the same on all ranks, but ranks 0 and 1 differ",
    ),
    "other seed": ({"seed": 1}, ValueError, "seed must be the same"),
    "other targets": ({"targets": [1, 2]}, ValueError, "targets must be the same"),
    "large k": ({"k": 10}, ValueError, "k = 10 is not between 1 and the number of vertices, n = 9"),
    "preset": ({"preset": "best"}, ValueError, "rank 1: preset must be"),
    "threads": ({"threads": 1.5}, TypeError, "rank 1: threads must be an integer"),
}


@functools.cache
def outcomes():
    calls = {}
    for name, (changes, *_) in FAULTS.items():
        arguments = spread(graphs.path(9), 3, k=2)
        arguments[1] |= changes
        calls[name] = Call(arguments)
    huge = {"vtxdist": [0, 0, 2**33, 2**33], "indptr": [0], "indices": []}
    calls["huge"] = Call([huge] * 3)
    calls["interrupt"] = Call(spread(graphs.mesh(2000), 3, k=2), twist="interrupt")
    loops = graphs.path(9).tolil()
    loops.setdiag(1)
    calls["loops"] = Call(spread(loops.tocsr(), 3, k=2))
    return run_calls(3, calls)


@pytest.mark.parametrize("name", FAULTS)
def test_all_ranks_raise_the_same_error(name):
    ((kind, text),) = {(type(each.value), str(each.value)) for each in outcomes()[name]}
    assert kind is FAULTS[name][1]
    assert FAULTS[name][2] in text


def test_a_share_past_32_bits_is_refused():
    assert all("use more ranks" in str(each.value) for each in outcomes()["huge"])


def test_ctrl_c_on_one_rank_ends_the_call_on_all():
    assert all(isinstance(each.value, KeyboardInterrupt) for each in outcomes()["interrupt"])


def test_a_call_works_after_all_those_errors_and_ignores_loops():
    assert [each.value.cut for each in outcomes()["loops"]] == [1, 1, 1]


def test_mpi_starts_only_when_it_is_used():
    processes.run_python("""
        import sys, partita, pytest
        partition = partita.mpi.partition
        assert "mpi4py" not in sys.modules
        from mpi4py import MPI
        for comm in None, MPI.COMM_NULL:
            with pytest.raises(TypeError, match="intracommunicator"):
                partition(comm, [0, 1], [0, 0], [])
    """)
