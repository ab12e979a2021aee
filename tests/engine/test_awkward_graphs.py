"""Awkward graphs through every public call. The watchdog catches a hang or quadratic time."""

import functools
import math
import pickle
import threading
import warnings

import numpy as np
import pytest
from benches.graphs.awkward_cases import CALLS, GRAPHS, PRESETS, Case
from helpers import graphs, recount

import partita

# These promise neither the default limit nor that no part is empty.
OWN_RULES = ("targets", "max_weights", "two weights", "fixed", "groups", "contiguous", "expand")


@functools.cache
def small(name):
    return GRAPHS[name](150 if name == "k = n" else 1200)


def assert_measured(result, graph):
    matrix, weights = graph.to_scipy(), graph.vertex_weights
    assert result.cut == pytest.approx(recount.cut(matrix, result.labels), rel=1e-9)
    if result.part_weights.ndim == 1:
        expected = recount.part_weights(result.labels, result.k, weights)
        assert np.allclose(result.part_weights, expected, rtol=1e-9, atol=0)


def assert_right(call, found, case):
    graph, matrix = case.graph, case.graph.to_scipy()
    if isinstance(found, partita.Partition):
        assert_measured(found, graph)
        if call not in OWN_RULES:
            assert np.array_equal(np.unique(found.labels), np.arange(case.k))
            assert found.balanced or graph.vertex_weights.max() > 1
    elif call.startswith("separator"):
        edges = matrix.tocoo()
        assert set(found) <= {0, 1, 2} and not (found[edges.row] + found[edges.col] == 1).any()
    elif call.startswith("dissection"):
        assert np.array_equal(np.sort(found), np.arange(case.count))
    elif call in ("quotient", "coarsen"):
        coarse = pickle.loads(pickle.dumps(found if call == "quotient" else found.graphs[-1]))
        assert coarse.vertex_weights.sum() == pytest.approx(graph.vertex_weights.sum())
    elif call == "subdomains":
        assert np.array_equal(np.concatenate([each.owned for each in found]), np.arange(case.count))
        local = found[-1].local_to_global
        assert (found[-1].graph.to_scipy() != matrix[local][:, local]).nnz == 0
    elif call in ("pickle", "files"):
        for copy in found if call == "files" else [found]:
            assert (copy.to_scipy() != matrix).nnz == 0
            assert np.array_equal(copy.vertex_weights, graph.vertex_weights)
    elif call == "pymetis":
        assert np.array_equal(np.unique(found[1]), np.arange(case.k))
    else:
        assert f"{case.count:,} vertices" in found


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("name", GRAPHS)
def test_every_call_gives_a_right_result(name, call):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", partita.ConstraintWarning)
        found = CALLS[call](small(name))
    assert_right(call, found, small(name))


@pytest.mark.parametrize("call", CALLS)
def test_a_single_vertex_gets_a_result(call):
    case = Case(partita.Graph(graphs.edgeless(1)), 1)
    assert_right(call, CALLS[call](case), case)


@pytest.mark.parametrize("call", CALLS)
def test_no_vertex_gets_an_empty_result_or_a_clear_refusal(call):
    case = Case(partita.Graph(graphs.edgeless(0)), 1)
    if call.split()[0] in ("separator", "dissection", "coarsen", "pickle", "files"):
        assert_right(call, CALLS[call](case), case)
    elif call == "pymetis":
        assert len(CALLS[call](case)[1]) == 0
    else:
        with pytest.raises(ValueError, match=r"n = 0|no vertices"):
            CALLS[call](case)


@pytest.mark.parametrize("name", ["path", "star", "components", "no edge"])
def test_a_million_need_neither_a_deep_stack_nor_quadratic_time(name):
    case, found = GRAPHS[name](1_000_000), {}
    calls = "partition default", "separator fast", "dissection fast", "subdomains"

    def work():
        found.update({call: CALLS[call](case) for call in calls})

    usual = threading.stack_size(256 << 10)
    (thread := threading.Thread(target=work, daemon=True)).start()
    threading.stack_size(usual)
    thread.join()
    for call in calls:
        assert_right(call, found[call], case)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_part_for_each_of_a_million_vertices(preset):
    graph = GRAPHS["grid"](1_000_000).graph
    assert partita.partition(graph, 1_000_000, preset=preset).cut == graph.num_edges


def test_the_hub_of_a_star_is_not_read_once_for_each_part():
    leaves = 50_000
    result = partita.evaluate(graphs.star(20 * leaves), np.arange(20 * leaves + 1) % leaves)
    assert [each.graph.num_edges for each in result.subdomains()[1:]] == [20] * (leaves - 1)


def test_a_large_clique_is_balanced():
    result = partita.partition(graphs.clique(1000), 8, imbalance=0, preset="fast")
    assert result.cut == math.comb(1000, 2) - 8 * math.comb(125, 2)


def test_a_light_vertex_stays_out_of_a_part_that_may_hold_nothing():
    graph = partita.Graph(graphs.path(6), vertex_weights=[1e-9, 1e18, 1e18, 1e-9, 1e-9, 1e-9])
    for labels in [0, 1, 2, 0, 0, 0], [1, 1, 2, 0, 0, 0]:
        assert 0 not in partita.refine(graph, labels, targets=[0, 1, 1]).labels


@pytest.mark.parametrize("suffix", ["graph", "npz"])
@pytest.mark.parametrize("kind", ["edge_weights", "vertex_weights"])
def test_no_file_is_written_that_could_not_be_read(kind, suffix, tmp_path):
    ring = [(v, (v + 1) % 20) for v in range(20)]
    graph = partita.Graph.from_edges(ring, **{kind: [0.5, 1e18] * 10})
    file = tmp_path / f"pairs.{suffix}"
    # Each half is lost in a sum, or lies within a pair.
    pairs = partita.evaluate(graph, np.arange(20) // 2).quotient()
    if kind == "edge_weights":
        partita.write_graph(file, pairs)
        assert partita.evaluate(partita.read_graph(file), range(10)).cut == 1e19
        return
    with pytest.raises(ValueError, match="vertex weights are whole floats"):
        partita.write_graph(file, pairs)
    assert not file.exists()


def test_a_fractional_graph_merged_to_one_vertex_is_written(tmp_path):
    graph = partita.Graph.from_edges([(0, 1)], edge_weights=[0.5], vertex_weights=[0.5, 1.5])
    partita.write_graph(tmp_path / "one.graph", partita.evaluate(graph, [0, 0]).quotient())
    assert partita.read_graph(tmp_path / "one.graph").vertex_weights.tolist() == [2]
