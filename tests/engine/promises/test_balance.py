"""Every result is balanced, or says why not, and has no empty part."""

import warnings

import numpy as np
import pytest
from helpers import graphs, recount

import partita

SHAPES = {
    "mesh": graphs.mesh(3000),
    "hubs": graphs.hub_network(2000),
    "star": graphs.star(999),
    "tree": graphs.binary_tree(1023),
    "clique": graphs.clique(70),
    "edgeless": graphs.edgeless(500),
    "pieces": graphs.disjoint(graphs.grid(30, 30), graphs.clique(20), graphs.edgeless(41)),
    "heavy edges": graphs.with_random_edge_weights(graphs.grid(30, 30), 10**9),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("k", "imbalance"), [(2, 0), (3, 0.03), (13, 0), (64, 0.03), (17, 0.9)])
def test_unit_weights_are_always_balanced(shape, k, imbalance, preset):
    result = partita.partition(SHAPES[shape], k, imbalance=imbalance, preset=preset)
    recount.assert_valid(result, SHAPES[shape], k, imbalance)


@pytest.mark.parametrize("imbalance", [0, 0.9])
def test_no_part_is_empty_for_any_k(imbalance, preset):
    matrix = graphs.disjoint(graphs.grid(4, 5), graphs.star(6), graphs.edgeless(3))
    for k in range(1, 31):
        result = partita.partition(matrix, k, imbalance=imbalance, preset=preset)
        recount.assert_valid(result, matrix, k, imbalance)


@pytest.mark.parametrize("k", [1000, 1999, 2000])
def test_no_part_is_empty_when_k_is_near_n(k):
    recount.assert_valid(partita.partition(SHAPES["hubs"], k), SHAPES["hubs"], k)


@pytest.mark.parametrize("weighty", [0, 3])
def test_no_part_is_empty_when_most_vertices_weigh_nothing(weighty, preset):
    matrix, weights = graphs.grid(20, 20), (np.arange(400) < weighty).astype(int)
    result = partita.partition(partita.Graph(matrix, vertex_weights=weights), 8, preset=preset)
    recount.assert_valid(result, matrix, 8, vertex_weights=weights)


@pytest.mark.parametrize("k", [-1, 0, 10, 2**40, 2**70])
def test_any_other_k_is_refused(k):
    with pytest.raises(ValueError, match=str(k)):
        partita.partition(graphs.path(9), k)


WEIGHTS = {
    "uniform": lambda rng, n: rng.integers(0, 100, n),
    "long tail": lambda rng, n: np.minimum(rng.pareto(1.0, n) * 10, 3000).astype(np.int64) + 1,
    "few giants": lambda rng, n: np.where(np.arange(n) < 23, rng.integers(900, 1000, n), 1),
    "past 32 bits": lambda rng, n: rng.integers(2**33, 2**36, n),
}


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("shape", ["mesh", "hubs", "clique"])
@pytest.mark.parametrize("k", [2, 7, 32])
def test_weights_are_balanced_whenever_heaviest_first_fits(kind, shape, k, preset):
    matrix = SHAPES[shape]
    weights = WEIGHTS[kind](np.random.default_rng(k), matrix.shape[0])
    load, average = recount.heaviest_first_load(weights, k), recount.limit(weights.sum(), k, 0)
    # The least imbalance, to six decimals, at which the promise applies.
    imbalance = -((average - load) * 10**6 // average) / 10**6
    graph = partita.Graph(matrix, vertex_weights=weights)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "imbalance")
        result = partita.partition(graph, k, imbalance=imbalance, preset=preset)
    recount.assert_valid(result, matrix, k, imbalance, weights)


def test_fractional_weights_are_balanced(preset):
    weights = np.random.default_rng(0).random(3000)
    graph = partita.Graph(SHAPES["mesh"], vertex_weights=weights)
    result = partita.partition(graph, 9, imbalance=0.01, preset=preset)
    recounted = recount.part_weights(result.labels, 9, weights)
    assert result.balanced
    assert result.part_weights == pytest.approx(recounted)
    assert recounted.max() <= 1.01 * weights.sum() / 9 * (1 + 1e-9)


def test_a_result_over_the_limit_says_so():
    matrix, weights = graphs.path(3), np.array([10, 10, 10])
    with pytest.warns(partita.BalanceWarning):
        result = partita.partition(partita.Graph(matrix, vertex_weights=weights), 2)
    assert not result.balanced
    assert issubclass(partita.BalanceWarning, partita.ConstraintWarning)
    recount.assert_measures(result, matrix, 2, weights)


@pytest.mark.parametrize(("heaviest", "balanced"), [(115, True), (116, False)])
def test_the_limit_comes_from_the_decimal_value(heaviest, balanced):
    # In doubles, 1.15 * 100 is just under 115.
    labels = (np.arange(200) >= heaviest).astype(int)
    assert partita.evaluate(graphs.path(200), labels, imbalance=0.15).balanced == balanced


@pytest.mark.parametrize("imbalance", [1, 1.03, 3])
def test_an_imbalance_that_looks_like_a_percentage_warns(imbalance):
    with pytest.warns(Warning, match="imbalance"):
        result = partita.partition(SHAPES["mesh"], 4, imbalance=imbalance)
    recount.assert_valid(result, SHAPES["mesh"], 4, imbalance)
