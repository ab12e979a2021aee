"""Bad input raises an ordinary exception that names the cause. It never crashes the process."""

import contextlib

import numpy as np
import pytest
from helpers import graphs, recount
from hypothesis import given
from hypothesis import strategies as st

import partita

GRID = graphs.grid(4, 4)
HALVES = np.arange(16) // 8


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("imbalance", -0.01),
        ("imbalance", float("nan")),
        ("imbalance", float("inf")),
        ("imbalance", "tight"),
        ("imbalance", [0.03, 0.03]),
        ("preset", "best"),
        ("preset", None),
        ("seed", -1),
        ("seed", 2**64),
        ("seed", 0.5),
        ("threads", 0),
        ("threads", -2),
        ("threads", 1.5),
        ("coarse_solver", "metis"),
        ("coarse_solver", 3),
        ("progress", "yes"),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises((ValueError, TypeError), match=name):
        partita.partition(GRID, 2, **{name: value})


@pytest.mark.parametrize("k", [2.5, "2", None])
def test_k_must_be_an_integer(k):
    with pytest.raises((ValueError, TypeError), match=r"\bk\b"):
        partita.partition(GRID, k)


@pytest.mark.parametrize("function", ["refine", "evaluate"])
@pytest.mark.parametrize(
    "labels",
    [HALVES[1:], HALVES - 2, HALVES * 2, HALVES * 2**32, HALVES / 2, HALVES.reshape(4, 4), []],
    ids=["short", "negative", "past k", "past 32 bits", "fractional", "two axes", "empty"],
)
def test_bad_labels_are_refused(function, labels):
    with pytest.raises((ValueError, TypeError), match="label"):
        getattr(partita, function)(GRID, labels, 2)


def test_a_negative_edge_weight_is_refused():
    with pytest.raises(partita.GraphError, match="negative"):
        partita.partition(graphs.from_pairs(3, [0, 1], [1, 2], [1, -1]), 2)


def test_a_graph_without_vertices_has_no_partition():
    with pytest.raises(ValueError, match=r"\b0\b"):
        partita.partition(graphs.edgeless(0), 1)


def test_the_largest_weights_do_not_overflow(preset):
    matrix, weights = GRID * (2**62 // GRID.nnz), np.full(16, 2**58)
    result = partita.partition(partita.Graph(matrix, vertex_weights=weights), 4, preset=preset)
    recount.assert_valid(result, matrix, 4, vertex_weights=weights)


@pytest.mark.filterwarnings("ignore:imbalance")
@pytest.mark.parametrize(
    "options",
    [{"threads": 10**6}, {"seed": 2**64 - 1}, {"imbalance": 1e300}, {"imbalance": 1e-300}],
)
def test_extreme_options_work(options):
    result = partita.partition(GRID, 3, **options)
    recount.assert_valid(result, GRID, 3, options.get("imbalance", 0.03))


NUMBERS = st.integers(-1, 20) | st.sampled_from([2**31, 2**32 + 1, 2**63 - 1, -(2**63)])


@given(st.sampled_from(["indptr", "indices", "data"]), st.integers(0, 47), NUMBERS)
def test_damaged_arrays_are_refused_or_partitioned(name, place, value):
    arrays = {key: getattr(GRID, key).astype(np.int64) for key in ("indptr", "indices", "data")}
    arrays[name][place % len(arrays[name])] = value
    with contextlib.suppress(partita.GraphError):
        graph = partita.Graph.from_csr(*arrays.values())
        recount.assert_valid(partita.partition(graph, 3), graph.to_scipy(), 3)


@given(st.integers(0, 200), st.integers(0, 4), st.binary(max_size=3) | NUMBERS.map(b"%d".__mod__))
def test_damaged_files_are_refused_or_partitioned(tmp_path_factory, place, length, replacement):
    file = graphs.write_metis(tmp_path_factory.getbasetemp() / "damaged.graph", GRID)
    text = file.read_bytes()
    place %= len(text)
    file.write_bytes(text[:place] + replacement + text[place + length :])
    try:
        graph = partita.read_graph(file)
    except partita.FormatError as error:
        assert file.name in str(error)
    else:
        recount.assert_valid(partita.partition(graph, 2), graph.to_scipy(), 2)
