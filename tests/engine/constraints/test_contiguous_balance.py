"""Connected parts stay balanced and compact with idle cells, and with weights that lie apart."""

import numpy as np
import pytest
from helpers import graphs, recount
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay

import partita


def scattered(count, rng):
    points = rng.random((count, 2))
    cells = Delaunay(points).simplices
    return graphs.from_pairs(count, cells.ravel(), np.roll(cells, 1, 1).ravel()), points


def lattice(count, rng):
    rows = int(count**0.5 * rng.uniform(0.8, 1.25))
    columns = count // rows
    row, column = np.divmod(np.arange(rows * columns), columns)
    return graphs.grid(rows, columns), np.c_[row / rows, column / columns]


def in_disc(points, rng):
    return np.hypot(*(points - rng.uniform(0.4, 0.6, 2)).T) < rng.uniform(0.25, 0.35)


def pieces(matrix, labels):
    tails, heads = matrix.nonzero()
    inside = labels[tails] == labels[heads]
    return connected_components(graphs.from_pairs(len(labels), tails[inside], heads[inside]))[0]


def assert_connected_and_balanced(matrix, weights, k, most_cut, **options):
    graph = partita.Graph(matrix, vertex_weights=weights)
    labels = partita.partition(graph, k, contiguous=True, **options).labels
    assert pieces(matrix, labels) == len(set(labels)) == k
    for column in weights.reshape(len(labels), -1).T:
        loads, total = np.bincount(labels, column), int(column.sum())
        assert loads.max() <= recount.limit(total, k)
        assert loads.min() >= 97 * (total // k) // 100
    assert recount.cut(matrix, labels) <= most_cut * partita.partition(graph, k, **options).cut


@pytest.mark.parametrize("make", [scattered, lattice])
@pytest.mark.parametrize("seed", range(8))
def test_weight_is_reached_behind_idle_cells(make, seed):
    rng = np.random.default_rng(seed)
    matrix, points = make(rng.integers(3000, 7000), rng)
    waves = np.sin(rng.uniform(6, 12, 2) * points + rng.uniform(0, 6, 2))
    weights = (waves.prod(axis=1) > 0.5) * rng.integers(1, 9, len(points))
    preset = "fast" if seed % 2 else "default"
    assert_connected_and_balanced(matrix, weights, int(rng.integers(6, 30)), 1.8, preset=preset)


@pytest.mark.parametrize("make", [scattered, lattice])
@pytest.mark.parametrize("seed", range(6))
def test_each_part_gets_a_wedge_of_a_loaded_disc(make, seed):
    rng = np.random.default_rng(seed)
    matrix, points = make(rng.integers(8000, 14000), rng)
    weights = np.c_[np.ones(len(points), int), in_disc(points, rng)]
    assert_connected_and_balanced(matrix, weights, int(rng.integers(3, 18)), 1.6, seed=seed)


def test_wedges_do_not_depend_on_the_threads():
    rng = np.random.default_rng(0)
    matrix, points = lattice(20_000, rng)
    weights = np.c_[np.ones(len(points), int), in_disc(points, rng)]
    graph = partita.Graph(matrix, vertex_weights=weights)
    one, three = (partita.partition(graph, 12, contiguous=True, threads=each) for each in (1, 3))
    assert (one.labels == three.labels).all()
