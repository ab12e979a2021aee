"""Stored objects come back the same, in this release and in every later one."""

import pickle
import pickletools

import networkx as nx
import numpy as np
import pytest

import partita


def again(value):
    return pickle.loads(pickle.dumps(value))


def restored(kind, **state):
    value = kind.__new__(kind)
    value.__setstate__(state)
    return value


def test_a_graph_keeps_everything():
    graph = partita.Graph.from_edges(
        [[0, 1], [1, 2]],
        [0.1, -2],
        vertex_weights=[[1, 2], [3, 4], [5, 6]],
        vertex_sizes=[0.5, 1, 2],
        coordinates=np.eye(3),
    )
    copy = again(graph)
    assert (copy.to_scipy() != graph.to_scipy()).nnz == 0
    for name in ("vertex_weights", "vertex_sizes", "coordinates"):
        assert np.array_equal(getattr(copy, name), getattr(graph, name))
    assert again(partita.Graph.from_networkx(nx.path_graph("abc"))).names == ("a", "b", "c")


def test_results_keep_their_measures():
    source = nx.grid_2d_graph(9, 9)
    result, hierarchy = partita.partition(source, 4), partita.coarsen(source, coarse_size=9)
    assert again(result).summary() == result.summary()
    assert not again(result).labels.flags.writeable
    labels = np.arange(hierarchy.graphs[-1].num_vertices)
    assert np.array_equal(again(hierarchy).project(labels), hierarchy.project(labels))


def test_no_private_module_is_named():
    values = [partita.partition(nx.path_graph(4), 2), partita.coarsen(nx.path_graph(4))]
    words = {str(word) for _, word, _ in pickletools.genops(pickle.dumps(values))}
    assert {word for word in words if word.startswith("partita")} == {"partita"}


def test_format_1_stays_readable():
    graph = restored(
        partita.Graph,
        format=1,
        indptr=np.array([0, 1, 2]),
        indices=np.array([1, 0], np.int32),
        edge_weights=np.array([7, 7]),
        vertex_weights=np.array([3, 1]),
        vertex_sizes=None,
        coordinates=None,
        names=("a", "b"),
    )
    labels = np.array([0, 1], np.int32)
    result = restored(
        partita.Partition, format=1, graph=graph, labels=labels, k=2, imbalance=[(1, 2)]
    )
    assert (result.cut, result.part_weights.tolist(), result.balanced) == (7, [3, 1], True)
    hierarchy = restored(partita.Hierarchy, format=1, graphs=(graph, graph), maps=(labels,))
    assert hierarchy.project([5, 6]).tolist() == [5, 6]


def test_a_later_format_is_refused():
    with pytest.raises(pickle.UnpicklingError, match="later release"):
        restored(partita.Graph, format=1000)


def test_a_format_error_crosses_processes():
    assert str(again(partita.FormatError("bad", "a.graph", 3))) == "a.graph, line 3: bad"
