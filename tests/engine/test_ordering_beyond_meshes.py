"""The fill of matrices that are no mesh, against PyMetis's."""

import numpy as np
import pytest
from helpers import graphs

import partita

pymetis = pytest.importorskip("pymetis")
SEEDS = range(6)


def fill(matrix, perm):
    """The factor's entries below the diagonal, by playing the elimination on bit sets."""
    later = [0] * len(perm)
    places = np.argsort(perm)
    for row, column in zip(*(places[ends].tolist() for ends in matrix.nonzero()), strict=True):
        if row > column:
            later[column] |= 1 << row
    for column in later:
        if column:
            later[(column & -column).bit_length() - 1] |= column & (column - 1)
    return sum(column.bit_count() for column in later)


def with_dense_rows(matrix, rng):
    n, count = matrix.shape[0], rng.integers(3, 50)
    length = int(n * rng.uniform(0.02, 0.6))
    tails, heads = matrix.nonzero()
    tails = np.r_[tails, n + np.arange(count).repeat(length)]
    return graphs.from_pairs(n + count, tails, np.r_[heads, rng.integers(n, size=count * length)])


def band_with_dense_rows(rng):
    return with_dense_rows(graphs.path(rng.integers(2000, 6000)), rng)


def grid_with_dense_rows(rng):
    return with_dense_rows(graphs.grid(*rng.integers(40, 70, 2)), rng)


def power_law(rng):
    n, links = rng.integers(2000, 6000), rng.integers(1, 5)
    chance = np.arange(1, n + 1) ** -rng.uniform(0.4, 1.1)
    heads = rng.choice(n, links * n, p=chance / chance.sum())
    return graphs.from_pairs(n, np.arange(n).repeat(links), heads)


def periodic_lattice(rng):
    dimensions = rng.integers(2, 6)
    sides = round(3000 ** (1 / dimensions)) + rng.integers(-1, 2, dimensions)
    ids = np.arange(sides.prod()).reshape(sides)
    following = np.concatenate([np.roll(ids, 1, axis).ravel() for axis in range(dimensions)])
    return graphs.from_pairs(ids.size, np.tile(ids.ravel(), dimensions), following)


KINDS = [band_with_dense_rows, grid_with_dense_rows, power_law, periodic_lattice]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_fill_is_no_more_than_metis(kind, seed):
    matrix = kind(np.random.default_rng(seed))
    rows = pymetis.CSRAdjacency(matrix.indptr.astype(int), matrix.indices.astype(int))
    theirs = fill(matrix, pymetis.nested_dissection(rows)[0])
    assert fill(matrix, partita.nested_dissection(matrix, seed=seed)) <= 1.02 * theirs


@pytest.mark.parametrize("kind", KINDS)
def test_threads_change_nothing(kind):
    matrix = kind(np.random.default_rng(0))
    one, *others = (partita.nested_dissection(matrix, threads=count) for count in (1, 2, 5))
    assert np.array_equal(np.sort(one), np.arange(matrix.shape[0]))
    assert all(np.array_equal(one, other) for other in others)


def test_a_long_path_does_not_fill(preset):
    matrix = graphs.shuffled(graphs.path(3000))
    assert fill(matrix, partita.nested_dissection(matrix, preset=preset)) == 2999


def test_a_given_imbalance_is_kept_where_minimum_degree_would_fill_less():
    assert 1350 <= partita.nested_dissection(graphs.path(3000), imbalance=0.1)[-1] < 1650
