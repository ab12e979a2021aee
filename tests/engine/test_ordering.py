"""Vertex separators and nested dissection."""

import itertools
import re
import shutil

import networkx as nx
import numpy as np
import pytest
from helpers import graphs
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.linalg import splu

import partita
from partita.engine._ordering import factor_size

SHAPES = {
    "no vertex": graphs.edgeless(0),
    "one vertex": graphs.edgeless(1),
    "no edge": graphs.edgeless(500),
    "path": graphs.path(3000),
    "star": graphs.star(3000),
    "clique": graphs.clique(300),
    "tree": graphs.binary_tree(2000),
    "mesh": graphs.mesh(2000),
    "network": graphs.hub_network(1500),
    "components": graphs.disjoint(graphs.grid(20, 20), graphs.path(5), graphs.mesh(700)),
}


def random_graph(n, edges, seed):
    return graphs.from_pairs(n, *np.random.default_rng(seed).integers(n, size=(2, edges)))


def eliminated(matrix, perm):
    """The length of each column of the factor, by playing the elimination on sets."""
    permuted = sparse.csr_array(matrix[perm][:, perm])
    rows = np.split(permuted.indices, permuted.indptr[1:-1])
    later = [{int(u) for u in row if u > v} for v, row in enumerate(rows)]
    for column in later:
        if column:
            later[min(column)] |= column - {min(column)}
    return np.array([len(column) for column in later])


def assert_separates(matrix, labels, weights=None, imbalance=3):
    weights = np.ones(len(labels), np.int64) if weights is None else weights
    edges = matrix.tocoo()
    assert labels.dtype == np.int32 and set(labels) <= {0, 1, 2}
    assert not ((labels[edges.row] == 0) & (labels[edges.col] == 1)).any()
    limit = (100 + imbalance) * -(-int(weights.sum()) // 2) // 100
    assert max(weights[labels == 0].sum(), weights[labels == 1].sum()) <= limit


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_is_ordered_and_separated(shape, preset):
    matrix = SHAPES[shape]
    perm = partita.nested_dissection(matrix, preset=preset)
    assert np.array_equal(np.sort(perm), np.arange(matrix.shape[0]))
    assert_separates(matrix, partita.vertex_separator(matrix, preset=preset))


@given(
    n=st.integers(1, 600),
    density=st.integers(0, 4),
    heaviest=st.sampled_from([1, 2, 50, 2**52]),
    imbalance=st.sampled_from([0, 3, 40]),
    preset=st.sampled_from(["fast", "default", "strong"]),
    seed=st.integers(0, 99),
)
def test_any_weighted_graph_is_ordered_and_separated(
    *, n, density, heaviest, imbalance, preset, seed
):
    matrix = random_graph(n, density * n, seed)
    weights = np.random.default_rng(seed).integers(heaviest, size=n)
    graph = partita.Graph(matrix, vertex_weights=weights)
    options = {"imbalance": imbalance / 100, "preset": preset, "seed": seed}
    assert_separates(matrix, partita.vertex_separator(graph, **options), weights, imbalance)
    perm = partita.nested_dissection(graph, **options)
    assert np.array_equal(np.sort(perm), np.arange(n))
    columns = eliminated(matrix, perm)
    assert factor_size(graph, perm) == (columns.sum(), (columns**2).sum())


def test_small_separators_are_near_the_best_by_brute_force():
    labellings = np.array(list(itertools.product(range(3), repeat=9)))
    fit = np.maximum((labellings == 0).sum(axis=1), (labellings == 1).sum(axis=1)) <= 5
    excess = []
    for seed in range(30):
        matrix = random_graph(9, 16, seed)
        edges = matrix.tocoo()
        apart = (labellings[:, edges.row] + labellings[:, edges.col] != 1).all(axis=1)
        best = (labellings[fit & apart] == 2).sum(axis=1).min()
        excess.append((partita.vertex_separator(matrix, preset="strong") == 2).sum() - best)
    assert min(excess) == 0 and np.mean(excess) <= 0.2


def test_a_grid_is_separated_across_its_short_side(preset):
    labels = partita.vertex_separator(graphs.grid(20, 200), preset=preset)
    assert (labels == 2).sum() == 20


def test_a_separator_prefers_light_vertices():
    weights = np.full((20, 100), 10)
    weights[:, 51] = 1
    graph = partita.Graph(graphs.grid(20, 100), vertex_weights=weights.ravel())
    labels = partita.vertex_separator(graph, imbalance=0.1, preset="strong")
    assert np.array_equal(labels == 2, weights.ravel() == 1)


def test_a_grid_fills_less_than_in_georges_dissection(preset):
    # George (1973) has 7.75 n log2(side) entries as the leading term.
    matrix = graphs.grid(64, 64)
    fill = eliminated(matrix, partita.nested_dissection(matrix, preset=preset)).sum()
    assert fill < 0.4 * 7.75 * 64**2 * 6


def test_superlu_fills_less_than_with_its_own_orderings():
    line = sparse.diags_array([-1.0, 2.1, -1.0], offsets=[-1, 0, 1], shape=(14, 14))
    matrix = sparse.csc_array(sparse.kronsum(sparse.kronsum(line, line), line))
    perm = partita.nested_dissection(matrix)
    ours = splu(sparse.csc_array(matrix[perm][:, perm]), "NATURAL").L.nnz
    assert ours < min(splu(matrix, method).L.nnz for method in ["COLAMD", "MMD_AT_PLUS_A"])


@pytest.mark.parametrize("matrix", [graphs.binary_tree(90), graphs.star(5000)])
def test_a_small_tree_and_a_large_star_do_not_fill(matrix, preset):
    perm = partita.nested_dissection(matrix, preset=preset)
    assert eliminated(matrix, perm).sum() == matrix.nnz // 2


def test_a_dense_row_comes_last_and_leaves_the_rest_as_it_was():
    mesh = graphs.mesh(3000)
    bordered = sparse.block_array([[mesh, np.ones((3000, 1))], [np.ones((1, 3000)), None]])
    expected = np.r_[partita.nested_dissection(mesh), 3000]
    assert np.array_equal(partita.nested_dissection(bordered), expected)


def test_the_unknowns_of_a_node_stay_together():
    blocks = sparse.kron(graphs.mesh(800) + sparse.eye_array(800), np.ones((3, 3)))
    nodes = (partita.nested_dissection(blocks) // 3).reshape(-1, 3)
    assert (nodes == nodes[:, :1]).all()


def test_components_are_ordered_one_after_the_other():
    perm = partita.nested_dissection(graphs.disjoint(graphs.mesh(900), graphs.grid(30, 30)))
    assert np.count_nonzero(np.diff(perm < 900)) == 1


@pytest.mark.parametrize("function", [partita.nested_dissection, partita.vertex_separator])
class TestBothFunctions:
    def test_threads_change_nothing_and_the_seed_does(self, function, preset):
        graph = partita.Graph(graphs.mesh(6000))
        one, *others = (function(graph, preset=preset, threads=count) for count in (1, 2, 5))
        assert all(np.array_equal(one, other) for other in others)
        assert not np.array_equal(one, function(graph, preset=preset, seed=1))

    def test_only_the_pattern_counts(self, function):
        matrix = graphs.mesh(500)
        weighted = graphs.with_random_edge_weights(matrix, 99)
        system = sparse.eye_array(500) - 1j * sparse.triu(weighted)
        network = nx.from_scipy_sparse_array(system.imag, create_using=nx.DiGraph)
        loops = matrix + sparse.eye_array(500)
        for form in loops, system, system.toarray(), partita.Graph(weighted), network:
            assert np.array_equal(function(form), function(matrix))

    @pytest.mark.parametrize(
        ("graph", "options", "message"),
        [
            (np.ones((2, 3)), {}, "square"),
            (np.ones((2, 2)), {"preset": "best"}, "preset"),
            (np.ones((2, 2)), {"imbalance": -1}, "imbalance"),
            (np.ones((2, 2)), {"seed": -1}, "seed"),
            (np.ones((2, 2)), {"threads": 0}, "threads"),
        ],
    )
    def test_bad_input_is_named(self, function, graph, options, message):
        with pytest.raises(ValueError, match=message):
            function(graph, **options)


def test_the_imbalance_of_a_dissection_is_below_one():
    with pytest.raises(ValueError, match="below 1"):
        partita.nested_dissection(graphs.path(3), imbalance=1)


def test_a_separator_takes_one_weight_per_vertex():
    with pytest.raises(ValueError, match="one weight per vertex"):
        partita.vertex_separator(partita.Graph(graphs.path(3), vertex_weights=np.ones((3, 2))))


@pytest.mark.skipif(not shutil.which("cmpfillin"), reason="needs METIS's programs")
def test_the_benchmark_counts_the_factor(capsys):
    from benches.engine import ordering

    ordering.Checks.main(["fill", "--graph", "delaunay-3000", "--seeds", "1"])
    found = re.search(r"default: nonzeros / ndmetis *\| *([\d.]+)", capsys.readouterr().out)
    assert 0.8 < float(found[1]) < 1
