"""The spectral coarse solver, judged by known optima, closed-form spectra and recounts."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.spatial import Delaunay

import partita
from partita.spectral import eigenvectors
from partita.spectral.assignment import SideLimits, best_sweep
from partita.spectral.piece import Piece
from partita.spectral.recursion import solve


def path(n, weights=1.0):
    upper = sparse.diags(np.broadcast_to(weights, n - 1).astype(float), 1, format="csr")
    return sparse.csr_matrix(upper + upper.T)


def grid(*sides):
    matrix = path(sides[0])
    for side in sides[1:]:
        matrix = sparse.kronsum(matrix, path(side), format="csr")
    return matrix


def clique(n):
    return sparse.csr_matrix(1 - np.eye(n))


def star(n):
    spokes = sparse.csr_matrix((np.ones(n - 1), (np.zeros(n - 1, int), np.arange(1, n))), (n, n))
    return spokes + spokes.T


def random_graph(rng, n, density):
    upper = np.triu((rng.random((n, n)) < density) * rng.integers(1, 9, (n, n)), 1)
    return sparse.csr_matrix(upper + upper.T)


def piece_of(matrix, vertex_weights):
    entries = matrix.tocoo()
    ends = entries.row.astype(np.intp), entries.col.astype(np.intp)
    return Piece(np.asarray(vertex_weights, float), *ends, entries.data.astype(float))


def split(matrix, k, *, weights=None, targets=None, imbalance=0.0, seed=0):
    shares = np.full(k, 1 / k) if targets is None else np.divide(targets, sum(targets))
    totals = matrix.shape[0] if weights is None else np.sum(weights, axis=0)
    limits = np.floor((1 + imbalance) * np.ceil(np.multiply.outer(shares, totals) - 1e-9))
    graph = partita.Graph(matrix, vertex_weights=weights)
    return solve(SimpleNamespace(graph=graph, k=k, targets=shares, max_weights=limits, seed=seed))


def cut(matrix, labels):
    entries = matrix.tocoo()
    return entries.data[labels[entries.row] != labels[entries.col]].sum() / 2


@pytest.mark.parametrize("n", [2, 3, 60, 900])
def test_a_path_has_its_closed_form_spectrum(n):
    modes = eigenvectors.lowest_modes(piece_of(path(n), np.ones(n)), 3, np.random.default_rng(0))
    expected = 2 - 2 * np.cos(np.pi * np.arange(1, min(4, n)) / n)
    assert modes.values == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("solver", ["dense", "factored", "diagonal"])
def test_weighted_modes_solve_the_generalised_problem(solver, monkeypatch):
    monkeypatch.setattr(eigenvectors, "DENSE_LIMIT", 100 if solver == "dense" else 0)
    monkeypatch.setattr(eigenvectors, "FACTOR_WIDTH", 100 if solver == "factored" else 0)
    rng = np.random.default_rng(1)
    matrix, weights = random_graph(rng, 80, 0.05) + path(80), rng.integers(1, 20, 80)
    modes = eigenvectors.lowest_modes(piece_of(matrix, weights), 3, rng)
    laplacian = np.diag(matrix.toarray().sum(axis=1)) - matrix.toarray()
    masses = np.diag(weights / weights.mean())
    values, vectors = linalg.eigh(laplacian, masses)
    assert modes.values == pytest.approx(values[1:4], rel=1e-4)
    assert abs(vectors[:, 1:4].T @ masses @ modes.vectors) == pytest.approx(np.eye(3), abs=0.05)


@pytest.mark.parametrize("seed", range(20))
def test_the_sweep_finds_the_best_head_or_tail(seed):
    rng = np.random.default_rng(seed)
    matrix, weights = random_graph(rng, 12, 0.4), rng.integers(0, 9, 12)
    total = weights.sum()
    limits = SideLimits((0.3 * total, 0.7 * total), (total // 3, total * 3 // 4), (2, 3))
    orders = np.array([rng.permutation(12) for _ in range(3)])

    def score(first):
        sides = np.array([weights[first].sum(), weights[~first].sum()])
        return np.maximum(sides - limits.max_weights, 0).sum(), cut(matrix, first)

    heads = [order[:size] for order in (*orders, *orders[:, ::-1]) for size in range(2, 10)]
    best = min(score(np.isin(np.arange(12), head)) for head in heads)
    first, balanced = best_sweep(piece_of(matrix, weights), orders, limits)
    assert (score(first), balanced) == (best, best[0] == 0)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("sides", "k", "optimum"),
    [
        ((12, 12), 2, 12),
        ((12, 12), 4, 24),
        ((6, 6, 6), 2, 36),
        ((6, 6, 6), 8, 108),
        ((30, 30), 2, 30),
        ((10, 10, 10), 2, 100),
        ((20, 6), 2, 6),
    ],
)
def test_grids_are_cut_along_their_axes_though_eigenvalues_repeat(sides, k, optimum, seed):
    order = np.random.default_rng(seed).permutation(np.prod(sides))
    matrix = grid(*sides)[order][:, order]
    labels = split(matrix, k, seed=seed)
    assert cut(matrix, labels) == optimum
    assert set(np.bincount(labels)) == {len(order) // k}


@pytest.mark.parametrize("n", [2, 10, 64, 150, 450])
def test_cliques_and_stars_whose_spectra_are_all_ties(n):
    assert cut(clique(n), split(clique(n), 2)) == n * n / 4
    assert cut(star(n), split(star(n), 2)) == n / 2


@pytest.mark.parametrize("k", [1, 2, 3, 7, 13, 59, 60])
def test_any_k_cuts_a_path_into_runs(k):
    labels = split(path(60), k)
    sizes = np.bincount(labels, minlength=k)
    assert cut(path(60), labels) == k - 1
    assert 1 <= sizes.min() <= sizes.max() <= -(-60 // k)


def test_unequal_targets_and_a_target_of_zero():
    labels = split(path(100), 4, targets=[1, 0, 6, 3])
    assert np.bincount(labels).tolist() == [10, 0, 60, 30]
    assert cut(path(100), labels) == 2


def test_vertex_weights_move_the_cut():
    labels = split(path(12), 2, weights=[5, 5] + [1] * 10)
    assert np.flatnonzero(labels == labels[0]).tolist() == [0, 1]


def test_vertices_of_no_weight_let_the_cut_find_the_light_edge():
    matrix = path(8, [9, 9, 9, 9, 9, 1, 9])
    assert cut(matrix, split(matrix, 2, weights=[1, 0, 0, 0, 0, 0, 0, 1])) == 1
    assert np.bincount(split(matrix, 4, weights=[0] * 8)).tolist() == [2] * 4


@pytest.mark.parametrize("rung", [0, 1, 0.25])
@pytest.mark.parametrize("rail", [1000, 2**50])
def test_edge_weights_turn_the_cut_lengthwise(rung, rail):
    rails = [(v, v + 1) for v in range(19) if v != 9]
    edges = np.array(rails + [(v, v + 10) for v in range(10)])
    weights = np.tile([rail] * 18 + [rung] * 10, 2)
    matrix = sparse.csr_matrix((weights, (edges.T.ravel(), edges.T[::-1].ravel())))
    labels = split(matrix, 2)
    assert (labels == labels[0]).tolist() == [True] * 10 + [False] * 10


def test_several_constraints_count_alike_whatever_their_units():
    weights = np.column_stack([np.ones(40, int), np.full(40, 1000), np.zeros(40, int)])
    assert np.bincount(split(path(40), 4, weights=weights)).tolist() == [10] * 4


@pytest.mark.parametrize(
    ("sizes", "k", "optimum"),
    [([5, 4, 3, 3, 2, 1], 2, 0), ([6] * 4, 4, 0), ([30, 2, 2], 2, 1), ([6] * 3, 2, 1)],
)
def test_components_stay_whole_where_they_can(sizes, k, optimum):
    matrix = sparse.block_diag([path(size) for size in sizes], format="csr")
    labels = split(matrix, k)
    assert cut(matrix, labels) == optimum
    assert set(np.bincount(labels)) == {sum(sizes) // k}


def test_a_graph_without_edges():
    assert set(np.bincount(split(sparse.csr_matrix((7000, 7000)), 7))) == {1000}


@pytest.mark.parametrize("seed", range(60))
def test_random_graphs_fill_every_part_and_unit_weights_balance(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 40))
    k = int(rng.integers(1, n + 1))
    matrix = random_graph(rng, n, rng.choice([0.02, 0.1, 0.6]))
    sizes = np.bincount(split(matrix, k, seed=seed), minlength=k)
    assert 1 <= sizes.min() <= sizes.max() <= -(-n // k)
    weights = rng.choice([0, 1, 7, 10**9], n)
    assert set(split(matrix, k, weights=weights, seed=seed)) == set(range(k))


@pytest.mark.parametrize("matrix", [grid(12, 12), grid(25, 25), star(500)])
def test_a_seed_repeats(matrix):
    assert np.array_equal(split(matrix, 5, seed=2**64 - 1), split(matrix, 5, seed=2**64 - 1))


def test_eigenvectors_that_do_not_converge_warn_and_still_split(monkeypatch):
    monkeypatch.setattr(eigenvectors, "MAX_ITERATIONS", 2)
    with pytest.warns(RuntimeWarning, match="900 vertices did not converge"):
        assert np.bincount(split(grid(30, 30), 2)).tolist() == [450, 450]


def test_the_engine_cuts_about_as_well_with_it_as_with_growing():
    triangles = Delaunay(np.random.default_rng(0).random((4000, 2))).simplices
    edges = np.column_stack([triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()])
    graph = partita.Graph.from_edges(edges)

    def total_cut(solver):
        runs = [partita.partition(graph, k, coarse_solver=solver) for k in (2, 5, 8, 16)]
        assert all(run.balanced for run in runs)
        return sum(cut(graph.to_scipy(), run.labels) for run in runs)

    assert total_cut("spectral") <= 1.1 * total_cut("growing")
