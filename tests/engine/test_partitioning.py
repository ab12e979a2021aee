"""`partition`, `refine`, `evaluate` and `coarsen`, and the presets."""

import itertools

import numpy as np
import pytest
from helpers import graphs, recount

import partita

MESH = graphs.mesh(6000)


def test_labels_are_a_read_only_int32_array():
    result = partita.partition(MESH, 4)
    assert result.labels.dtype == np.int32
    assert not result.labels.flags.writeable
    assert np.array_equal(np.asarray(result), result.labels)


def test_a_ring_of_cliques_is_cut_between_the_cliques(preset):
    firsts = 12 * np.arange(8)
    links = graphs.from_pairs(96, firsts, np.roll(firsts, 1) + 1)
    ring = graphs.disjoint(*[graphs.clique(12)] * 8) + links
    assert partita.partition(graphs.shuffled(ring), 8, preset=preset).cut == 8


def test_equal_components_are_not_cut(preset):
    matrix = graphs.shuffled(graphs.disjoint(*[graphs.grid(20, 20)] * 4))
    assert partita.partition(matrix, 4, preset=preset).cut == 0


@pytest.mark.parametrize(("k", "straight_lines"), [(2, 1), (4, 2), (16, 6)])
def test_a_grid_is_cut_nearly_as_well_as_by_straight_lines(k, straight_lines, preset):
    assert partita.partition(graphs.grid(64, 64), k, preset=preset).cut <= 1.3 * 64 * straight_lines


def test_heavy_edges_are_avoided(preset):
    edges = graphs.grid(8, 100).tocoo()
    along_a_row = abs(edges.row - edges.col) == 1
    matrix = graphs.from_pairs(800, edges.row, edges.col, np.where(along_a_row, 1000, 1))
    assert partita.partition(matrix, 2, preset=preset).cut == 100


@pytest.mark.parametrize("seed", range(5))
def test_strong_finds_the_best_bisection_of_a_tiny_graph(seed):
    matrix = graphs.with_random_edge_weights(graphs.mesh(12, seed), 9, seed)
    halves = itertools.combinations(range(12), 6)
    best = min(recount.cut(matrix, np.isin(np.arange(12), half)) for half in halves)
    assert partita.partition(matrix, 2, imbalance=0, preset="strong").cut == best


def test_stronger_presets_cut_less():
    fast, default, strong = (
        sum(partita.partition(MESH, 16, preset=preset, seed=seed).cut for seed in range(8))
        for preset in ("fast", "default", "strong")
    )
    assert fast > default > strong


def test_slack_buys_a_lower_cut():
    tight, loose = (partita.partition(MESH, 16, imbalance=value).cut for value in (0, 0.3))
    assert loose < tight


def test_refine_mends_a_ragged_border_and_leaves_its_input_alone(preset):
    matrix, start = graphs.grid(40, 40), np.arange(1600, dtype=np.int32) // 800
    start[760:800:4], start[802:840:4] = 1, 0
    given = start.copy()
    result = partita.refine(matrix, given, preset=preset)
    recount.assert_valid(result, matrix, 2)
    # A straight border cuts 40. A local search may leave a few steps in it.
    assert result.cut <= 1.15 * 40 < recount.cut(matrix, start) / 1.5
    assert np.array_equal(given, start)
    assert given.flags.writeable


def test_refine_never_worsens_a_good_partition(preset):
    good = partita.partition(MESH, 8, preset="strong")
    result = partita.refine(MESH, good, preset=preset)
    recount.assert_valid(result, MESH, 8)
    assert result.cut <= good.cut


def test_refine_fills_empty_parts(preset):
    recount.assert_valid(partita.refine(MESH, np.zeros(6000, int), 5, preset=preset), MESH, 5)


def test_evaluate_measures_labels_as_they_are():
    result = partita.evaluate(graphs.star(5), [0, 0, 0, 0, 2, 2])
    assert (result.k, result.cut, result.volume) == (3, 2, 3)
    assert result.part_weights.tolist() == [4, 0, 2]
    assert (result.imbalance, result.balanced) == (1, False)


def test_each_level_is_the_contraction_of_the_one_before():
    hierarchy = partita.coarsen(MESH, coarse_size=100)
    assert hierarchy.graphs[0].num_vertices == 6000
    assert hierarchy.graphs[-1].num_vertices <= 100
    levels = zip(itertools.pairwise(hierarchy.graphs), hierarchy.maps, strict=True)
    for (fine, coarse), clusters in levels:
        edges = fine.to_scipy().tocoo()
        expected = np.zeros((coarse.num_vertices,) * 2)
        np.add.at(expected, (clusters[edges.row], clusters[edges.col]), edges.data)
        np.fill_diagonal(expected, 0)
        assert coarse.num_vertices < fine.num_vertices
        assert np.array_equal(coarse.to_scipy().toarray(), expected)
        assert np.array_equal(coarse.vertex_weights, np.bincount(clusters, fine.vertex_weights))


@pytest.mark.parametrize("heaviest_edge", [1, 9, 2**40])
def test_a_large_scattered_mesh_keeps_its_numbering(heaviest_edge):
    # The engine renumbers a mesh this large. A slip on the way back would cut most edges.
    pieces = graphs.disjoint(graphs.grid(450, 450), graphs.edgeless(3), graphs.path(50))
    matrix = graphs.with_random_edge_weights(graphs.shuffled(pieces), heaviest_edge)
    weights = np.random.default_rng(0).integers(1, 4, matrix.shape[0])
    graph = partita.Graph(matrix, vertex_weights=weights)
    result = partita.partition(graph, 4, preset="fast", threads=1)
    recount.assert_valid(result, matrix, 4, vertex_weights=weights)
    assert result.cut < 1500 * heaviest_edge
    assert np.array_equal(partita.partition(graph, 4, preset="fast", threads=3), result)
    assert partita.refine(graph, result, preset="fast").cut <= result.cut
