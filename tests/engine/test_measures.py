"""What a `Partition` and a `Hierarchy` report, judged by dense NumPy arrays."""

import math

import numpy as np
import pytest

import partita


def random_graph(seed, unit, constraints=1, n=40):
    rng = np.random.default_rng(seed)
    table = np.triu(rng.integers(1, 9, (n, n)) * (rng.random((n, n)) < 0.15), 1) * unit
    weights = (rng.integers(0, 9, (n, constraints)) * unit).squeeze()
    sizes = rng.integers(0, 9, n) * unit
    return table + table.T, partita.Graph(
        table + table.T, vertex_weights=weights, vertex_sizes=sizes
    )


@pytest.mark.parametrize("unit", [1, 10**12, 0.37])
@pytest.mark.parametrize("constraints", [1, 3])
def test_measures_agree_with_matrix_products(unit, constraints):
    table, graph = random_graph(constraints, unit, constraints)
    labels = np.random.default_rng(0).integers(0, 5, 40)
    member = np.eye(6, dtype=int)[labels]
    between = member.T @ table @ member * (1 - np.eye(6, dtype=int))
    messages = ((table @ member > 0) & (member == 0)).sum(axis=1)
    result = partita.evaluate(graph, labels, 6)
    assert result.cost == result.cut == pytest.approx(between.sum() / 2, rel=1e-14)
    assert type(result.cut) is type(result.volume) is type(unit)
    assert result.volume == pytest.approx(messages @ graph.vertex_sizes, rel=1e-14)
    assert result.part_weights == pytest.approx(member.T @ graph.vertex_weights, rel=1e-14)
    assert result.quotient().to_scipy().toarray() == pytest.approx(between, rel=1e-14)
    assert np.array_equal(result.quotient().vertex_weights, result.part_weights)


def test_the_volume_is_exact_past_64_bits():
    star = partita.Graph.from_edges([[0, v] for v in range(1, 6)], vertex_sizes=[2**62] + [0] * 5)
    assert partita.evaluate(star, range(6)).volume == 5 * 2**62


@pytest.mark.parametrize("seed", range(20))
def test_the_imbalance_is_the_least_that_is_met(seed):
    _, graph = random_graph(seed, 1 if seed % 2 else 0.37)
    labels = np.random.default_rng(seed).permutation(40) % 3
    least = partita.evaluate(graph, labels).imbalance
    assert partita.evaluate(graph, labels, imbalance=least).balanced
    if least > 0:
        assert not partita.evaluate(graph, labels, imbalance=least * (1 - 1e-5)).balanced


def test_each_constraint_has_its_own_limit():
    graph = partita.Graph.from_edges([[0, 1]], vertex_weights=[[11, 15], [9, 5]])
    assert partita.evaluate(graph, [0, 1], imbalance=[0.1, 0.5]).balanced
    assert not partita.evaluate(graph, [0, 1], imbalance=np.array([0.5, 0.1])).balanced
    assert partita.partition(graph, 2, imbalance=[0.1, 0.5]).balanced
    with pytest.warns(partita.BalanceWarning, match="15 under constraint 1"):
        partita.partition(graph, 2, imbalance=[0.5, 0.1])


@pytest.mark.parametrize("weight", [0.1, 1 / 3, 1e-300, 5e-324])
def test_equal_fractions_can_be_balanced_exactly(weight):
    edges = np.c_[np.arange(299), np.arange(1, 300)]
    graph = partita.Graph.from_edges(edges, [weight] * 299, vertex_weights=[weight] * 300)
    result = partita.partition(graph, 3, imbalance=0)
    assert np.bincount(result.labels).tolist() == [100] * 3
    assert (result.balanced, result.imbalance) == (True, 0)


def test_light_edges_still_count_beside_a_far_heavier_one():
    ring = [[v, (v + 1) % 8] for v in range(8)]
    graph = partita.Graph.from_edges(ring, [1e9, 3e-4, 2e-4, 3e-4, 3e-4, 3e-4, 2e-4, 3e-4])
    assert math.isclose(partita.partition(graph, 2, imbalance=0).cut, 4e-4)


@pytest.mark.parametrize("seed", range(10))
def test_refine_loses_nothing_to_rounding(seed):
    graph = partita.Graph.from_edges([[0, 1], [1, 2], [2, 3], [3, 0]], [1, 1 + 1e-13] * 2)
    assert partita.refine(graph, [0, 1, 1, 0], seed=seed).cut == 2


@pytest.mark.parametrize("constraints", [1, 2])
def test_coarse_levels_are_in_the_callers_units(constraints):
    _, graph = random_graph(0, 0.37, constraints, n=120)
    hierarchy = partita.coarsen(graph, coarse_size=20)
    coarsest = hierarchy.graphs[-1]
    coarse = partita.evaluate(coarsest, np.arange(coarsest.num_vertices) % 3)
    fine = partita.evaluate(graph, hierarchy.project(coarse))
    assert coarsest.num_vertices < 120
    assert coarse.cut == pytest.approx(fine.cut, rel=1e-12)
    assert coarse.part_weights == pytest.approx(fine.part_weights, rel=1e-12)
