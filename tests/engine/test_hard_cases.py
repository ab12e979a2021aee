"""Inputs of the kinds that graph partitioners are known to get wrong."""

import numpy as np
import pytest
from helpers import graphs, recount
from scipy import sparse

import partita


def test_path_of_three_in_two(preset):
    result = partita.partition(graphs.path(3), 2, preset=preset)
    assert sorted(np.bincount(result.labels)) == [1, 2]
    assert result.cut == 1


def test_one_edge_with_unequal_ends(preset):
    graph = partita.Graph(graphs.path(2), vertex_weights=[1, 2])
    assert sorted(partita.partition(graph, 2, preset=preset).labels) == [0, 1]


def test_small_grid_in_many_parts(preset):
    sizes = np.bincount(partita.partition(graphs.grid(6, 6), 16, preset=preset).labels)
    assert len(sizes) == 16
    assert set(sizes) <= {1, 2, 3}


@pytest.mark.parametrize(
    ("matrix", "k", "size"), [(graphs.path(273), 91, 3), (graphs.triangle_cells(16, 24), 12, 64)]
)
def test_exact_balance_gives_equal_parts(matrix, k, size, preset):
    result = partita.partition(matrix, k, imbalance=0, preset=preset)
    assert np.bincount(result.labels).tolist() == [size] * k


def test_more_parts_than_vertices():
    with pytest.raises(ValueError, match=r"(?=.*\b10\b)(?=.*\b4\b)"):
        partita.partition(graphs.path(4), 10)


@pytest.mark.parametrize("matrix", [graphs.edgeless(1), graphs.clique(5), graphs.mesh(5000)])
def test_one_part(matrix, preset):
    result = partita.partition(matrix, 1, preset=preset)
    assert result.labels.tolist() == [0] * matrix.shape[0]
    assert result.cut == 0


def test_no_edges(preset):
    matrix = graphs.edgeless(100)
    recount.assert_valid(partita.partition(matrix, 7, preset=preset), matrix, 7)


def test_huge_star(preset):
    matrix = graphs.star(100_000)
    result = partita.partition(matrix, 8, preset=preset)
    recount.assert_valid(result, matrix, 8)
    # At best the centre's part is full.
    assert result.cut <= 1.01 * (100_001 - recount.limit(100_001, 8))


def test_a_vertex_heavier_than_the_limit_is_named(preset):
    matrix, weights = graphs.grid(10, 10), np.where(np.arange(100) == 37, 500, 1)
    with pytest.warns(partita.BalanceWarning, match=r"vertex 37\b"):
        result = partita.partition(partita.Graph(matrix, vertex_weights=weights), 4, preset=preset)
    assert not result.balanced
    recount.assert_measures(result, matrix, 4, weights)


def test_an_edge_in_one_direction_is_named():
    dense = graphs.path(9).toarray()
    dense[3, 7] = 1
    with pytest.raises(partita.GraphError, match=r"(?=.*\b3\b)(?=.*\b7\b)"):
        partita.partition(sparse.csr_array(dense), 2)


def test_the_diagonal_changes_nothing():
    matrix = graphs.mesh(1000)
    plain = partita.partition(matrix, 5)
    with_diagonal = partita.partition(matrix + 9 * sparse.identity(1000), 5)
    assert np.array_equal(with_diagonal.labels, plain.labels)
    assert with_diagonal.cut == plain.cut


def test_fractional_weights_keep_their_units():
    graph = partita.Graph(graphs.path(12) * 0.5, vertex_weights=np.full(12, 0.25))
    result = partita.partition(graph, 2)
    assert result.cut == 0.5
    assert result.part_weights.tolist() == [1.5, 1.5]


def test_a_cut_past_32_bits_is_exact(preset):
    matrix = graphs.star(1000) * 10**7
    result = partita.partition(matrix, 2, preset=preset)
    recount.assert_valid(result, matrix, 2)
    assert isinstance(result.cut, int)
    assert result.cut > 2**32


def test_a_weight_array_that_is_too_long():
    with pytest.raises(partita.GraphError, match=r"(?=.*\b13\b)(?=.*\b12\b)"):
        partita.Graph(graphs.path(12), vertex_weights=np.ones(13))


@pytest.mark.parametrize(
    ("name", "k", "imbalance", "seeds", "bound"),
    [("fe_body", 8, 0.03, 10, 1400), ("3elt", 64, 0, 1, 1700)],
    ids=["disconnected mesh", "exact balance in many parts"],
)
def test_real_meshes_are_cut_well(*, tmp_path, name, k, imbalance, seeds, bound):
    graph = partita.read_graph(graphs.unpack_real_graph(name, tmp_path))
    for seed in range(seeds):
        result = partita.partition(graph, k, imbalance=imbalance, seed=seed)
        recount.assert_valid(result, graph.to_scipy(), k, imbalance)
        assert result.cut < bound


def test_real_weights_over_a_wide_range(tmp_path):
    graph = partita.read_graph(graphs.unpack_real_graph("ct2010", tmp_path))
    result = partita.partition(graph, 64)
    recount.assert_valid(result, graph.to_scipy(), 64, vertex_weights=graph.vertex_weights)
