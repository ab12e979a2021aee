"""Edge weights of any range: the heavy ones are kept, and the others still count."""

import pickle

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import partita

SIDE, K = 40, 4
_IDS = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
EDGES = np.r_[
    np.c_[_IDS[1:].ravel(), _IDS[:-1].ravel()], np.c_[_IDS[:, 1:].ravel(), _IDS[:, :-1].ravel()]
]
SEEDS = range(6)


def is_cut(labels):
    return labels[EDGES[:, 0]] != labels[EDGES[:, 1]]


def drawn(seed, share=0.03, whole=False):
    """Ordinary weights, and the edges that will get others."""
    rng = np.random.default_rng(seed)
    weights = rng.lognormal(0, 1, len(EDGES))
    return np.ceil(weights) if whole else weights, rng.random(len(EDGES)) < share


def solved(weights, call=partita.partition, *arguments, **options):
    result = call(partita.Graph.from_edges(EDGES, weights), *arguments, K, **options)
    assert result.balanced
    assert result.cut == pytest.approx(weights[is_cut(result.labels)].sum(), rel=1e-12, abs=0)
    return result


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(
    "tiers", [[1e12], [1e15], [1e20], [1e300], [1e20, 1e40], 10.0 ** np.arange(20, 300, 30)]
)
def test_heavy_edges_do_not_erase_the_others(tiers, whole):
    heavy = moderate = 0
    for seed in SEEDS:
        weights, chosen = drawn(seed, whole=whole)
        heavy += solved(np.where(chosen, np.resize(tiers, len(EDGES)), weights)).cut
        moderate += solved(np.where(chosen, 1e4, weights)).cut
    assert heavy <= 1.08 * moderate


@pytest.mark.parametrize(
    "options",
    [
        {"fixed": np.r_[0, np.full(SIDE * SIDE - 2, -1), 1]},
        {"contiguous": True},
        {"fewer_neighbors": True},
        {"topology": partita.Topology.mesh(K)},
    ],
    ids=lambda options: next(iter(options)),
)
@pytest.mark.parametrize("weight", [5e16, 1e20])
def test_nor_under_constraints(options, weight):
    def total(weight):
        draws = (drawn(seed, share=0.02, whole=True) for seed in SEEDS)
        return sum(solved(np.where(chosen, weight, rest), **options).cut for rest, chosen in draws)

    assert total(weight) <= 1.1 * total(1e4)


def test_tiny_edges_do_not_disturb_the_others():
    def total(weight):
        return sum(solved(np.where(chosen, weight, rest)).cut for rest, chosen in map(drawn, SEEDS))

    assert total(1e-30) <= 1.08 * total(1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_tiny_edges_are_told_apart_if_only_they_are_cut(seed):
    links = np.random.default_rng(seed).uniform(1, 9, 100) * 1e-30
    weights = np.c_[np.ones(100), links].ravel()[:-1]
    path = partita.Graph.from_edges(np.c_[:199, 1:200], weights)
    assert partita.partition(path, 2, imbalance=0.05).cut == links[47:52].min()


@pytest.mark.parametrize("orders", [40, 200])
def test_a_smooth_range_is_cut_as_well_as_with_a_well_chosen_cap(orders):
    ratios = []
    for seed in SEEDS:
        weights = 10 ** np.random.default_rng(seed).uniform(0, orders, len(EDGES))
        cut = solved(weights).cut
        capped = solved(np.clip(weights, cut / 1e6, cut * 1e2))
        ratios.append(cut / weights[is_cut(capped.labels)].sum())
    assert np.median(ratios) <= 1.5


@pytest.mark.parametrize("weight", [1e15, 1e20, 1e300])
def test_few_heavy_edges_are_cut_if_some_must_be(weight):
    """Each row is a heavy chain, and the rows are too few to share out whole."""
    ids = np.arange(600).reshape(3, 200)
    along = np.c_[ids[:, 1:].ravel(), ids[:, :-1].ravel()]
    across = np.c_[ids[1:].ravel(), ids[:-1].ravel()]
    weights = np.r_[np.full(len(along), weight), np.ones(len(across))]
    result = partita.partition(partita.Graph.from_edges(np.r_[along, across], weights), 2)
    assert result.balanced
    assert np.count_nonzero(np.diff(result.labels[along])) == 1


@pytest.mark.parametrize("cost", [0.05, 1, 1e6])
@pytest.mark.parametrize("weight", [5e16, 1e20, 1e300])
def test_migration_is_priced_against_the_ordinary_edges(weight, cost):
    previous = (_IDS.ravel() * K // _IDS.size).astype(np.int32)

    def total(weight):
        draws = (drawn(seed, share=0.02, whole=True) for seed in SEEDS)
        results = [
            solved(
                np.where(chosen, weight, rest), partita.repartition, previous, migration_cost=cost
            )
            for rest, chosen in draws
        ]
        return sum(result.cut + cost * result.migrated for result in results)

    assert total(weight) <= 1.1 * total(1e4 * max(cost, 1))


@pytest.mark.parametrize("seed", SEEDS)
def test_refine_mends_heavy_edges_and_light_ones(seed):
    weights, chosen = drawn(seed)
    start = _IDS.ravel() * K // _IDS.size
    result = solved(np.where(chosen, 1e20, weights), partita.refine, start)
    assert result.cut < weights[is_cut(start)].sum()


def test_every_source_takes_vast_whole_weights(tmp_path):
    chosen = drawn(0)[1]
    weights = np.where(chosen, 1e20, 1.0)
    graph = partita.Graph.from_edges(EDGES, weights)
    integers = [10**20 if heavy else 1 for heavy in chosen]
    network = nx.empty_graph(_IDS.size)
    network.add_weighted_edges_from(zip(*EDGES.T.tolist(), integers, strict=True))
    copies = [
        partita.Graph.from_edges(EDGES, integers),
        partita.Graph.from_networkx(network),
        pickle.loads(pickle.dumps(graph)),
    ]
    for name in "g.graph", "g.mtx", "g.npz", "g.edges":
        partita.write_graph(tmp_path / name, graph)
        copies.append(partita.read_graph(tmp_path / name))
    expected = partita.partition(graph, K)
    assert expected.cut < 4 * SIDE
    for copy in copies:
        assert np.array_equal(partita.partition(copy, K).labels, expected.labels)
    halves = _IDS.ravel() % 2
    quotient = partita.evaluate(graph, halves).quotient()
    assert partita.partition(quotient, 2).cut == pytest.approx(weights[is_cut(halves)].sum())


def test_repeated_entries_add_up_past_the_integers():
    matrix = sparse.csr_array(([2**62] * 6, [1, 1, 1, 0, 0, 0], [0, 3, 6]))
    assert partita.evaluate(matrix, [0, 1]).cut == 3.0 * 2**62
