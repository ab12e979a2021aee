"""Topologies and targets, judged by shortest paths and recounts."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest
from helpers import graphs

import partita
from partita import Topology

MACHINES = [
    Topology.hypercube(3),
    Topology.mesh(2, 4),
    Topology.torus(8),
    Topology.hierarchy([2, 4], [2.5, 1]),
    Topology(np.add.outer(np.arange(8), np.arange(8))),
]


def hops(network):
    return nx.floyd_warshall_numpy(network, sorted(network))


def test_costs_are_shortest_paths():
    assert np.array_equal(Topology.hypercube(4).to_numpy(), hops(nx.hypercube_graph(4)))
    assert np.array_equal(Topology.mesh(3, 5).to_numpy(), hops(nx.grid_2d_graph(3, 5)))
    assert np.array_equal(Topology.torus(4, 5).to_numpy(), hops(nx.grid_2d_graph(4, 5, True)))
    assert Topology.hypercube(0).to_numpy().tolist() == [[0]]


def test_the_outermost_level_that_differs_counts():
    costs = Topology.hierarchy([2, 3, 2], [10, 0, 1]).to_numpy()
    assert costs[0].tolist() == [0, 1, 0, 0, 0, 0, *[10] * 6]


@pytest.mark.parametrize("scale", [1, 0.25])
@pytest.mark.parametrize("topology", MACHINES, ids=repr)
def test_the_cost_is_weight_times_distance(topology, scale):
    matrix = graphs.with_random_edge_weights(graphs.grid(9, 9), 9) * scale
    labels, edges = np.random.default_rng(0).integers(0, 7, 81), matrix.tocoo()
    expected = edges.data @ topology.to_numpy()[labels[edges.row], labels[edges.col]] / 2
    for given in (topology, topology.to_numpy().tolist()):
        result = partita.evaluate(matrix, labels, topology=given)
        assert (result.k, result.cost) == (8, expected)
    assert "cost" in result.summary()


def test_a_cost_past_64_bits_is_exact():
    graph = partita.Graph.from_edges([[0, 1]], [2**61 + 1])
    cost = partita.evaluate(graph, [0, 1], topology=[[0, 2**60 + 1], [2**60 + 1, 0]]).cost
    assert cost == (2**61 + 1) * (2**60 + 1)


def test_a_large_machine_needs_no_matrix():
    n = 2**17
    result = partita.evaluate(graphs.path(n), np.arange(n), topology=Topology.hypercube(17))
    assert result.cost == 2 * n - 2 - 17


def test_the_array_is_copied():
    costs = np.ones((2, 2))
    topology = Topology(costs)
    assert costs.all()
    costs[:] = topology.to_numpy()[:] = 5
    assert topology.to_numpy().tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Topology([[0, 1], [2, 0]]), r"symmetric, but \[0, 1\] is 1"),
        (lambda: Topology([[0, -1], [-1, 0]]), r"at least 0, but \[0, 1\] is -1"),
        (lambda: Topology([[0, np.nan], [np.nan, 0]]), "finite"),
        (lambda: Topology([1, 2]), "shape"),
        (lambda: Topology("hypercube"), "numbers"),
        (lambda: Topology.mesh(), "dims"),
        (lambda: Topology.torus(3, 0), "at least 1"),
        (lambda: Topology.hypercube(10**12), "below 31"),
        (lambda: Topology.hierarchy([2, 2], [1]), "one cost per level"),
    ],
)
def test_a_bad_topology_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 2, "topology": Topology.mesh(3)}, "3 parts, but k = 2"),
        ({"k": 2, "targets": [1, 1, 1]}, "shape"),
        ({"targets": [1, 1], "topology": Topology.mesh(3)}, "shape"),
        ({"targets": 2}, "shape"),
        ({"targets": []}, "an entry per part"),
        ({"targets": [0, 0]}, "all be 0"),
        ({"targets": [1, -1]}, "part 1 has -1"),
        ({"targets": [np.inf, 1]}, "part 0 has inf"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        partita.evaluate(graphs.path(4), [0, 0, 1, 1], **options)


def sized(sizes, **options):
    labels = np.repeat(np.arange(len(sizes)), sizes)
    return partita.evaluate(graphs.path(len(labels)), labels, **options)


def test_targets_set_each_limit_exactly():
    assert sized([10, 20, 70], targets=[0.1, 0.2, 0.7], imbalance=0).balanced
    # In doubles, 0.07 * 100 rounds up to 8.
    assert not sized([8, 92], targets=[0.07, 0.93], imbalance=0).balanced
    assert sized([115, 285], targets=[1, 3], imbalance=0.15).balanced
    over = sized([116, 284], targets=[1, 3], imbalance=0.15)
    assert (over.balanced, over.imbalance) == (False, 0.16)
    assert "limit 115 for part 0" in over.summary()


def test_a_target_of_zero_allows_nothing():
    assert sized([3, 0, 3], targets=[1, 0, 1]).balanced
    over = sized([3, 1, 3], targets=[1, 0, 1])
    assert (over.balanced, over.imbalance) == (False, math.inf)


def test_each_constraint_has_its_own_targets():
    graph = partita.Graph(graphs.path(2), vertex_weights=[[10, 0.3], [30, 0.1]])
    assert partita.evaluate(graph, [0, 1], targets=[[1, 3], [3, 1]], imbalance=0).balanced
    assert partita.evaluate(graph, [0, 1], targets=[1, 3]).imbalance == pytest.approx(2)


@pytest.mark.parametrize("topology", MACHINES, ids=repr)
def test_topologies_and_targets_survive_pickling(topology):
    result = sized(range(1, 9), targets=range(1, 9), topology=topology)
    stored = pickle.dumps(result)
    assert pickle.loads(stored).summary() == result.summary()
    assert b"_topology" not in stored


def test_a_stored_topology_of_format_1_stays_readable():
    topology = Topology.__new__(Topology)
    topology.__setstate__({"format": 1, "kind": "torus", "shape": (4,), "costs": np.empty(0)})
    assert topology.to_numpy()[0].tolist() == [0, 1, 2, 1]


def test_a_cost_that_no_float_holds_is_counted_exactly():
    cost = 2**60 + 1
    result = partita.evaluate(graphs.path(4), [0, 1, 0, 1], topology=[[0, cost], [cost, 0]])
    assert result.cost == 3 * cost
