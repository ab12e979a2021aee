"""The stand-in's partitions beside PyMetis's, on seeded families of inputs."""

import warnings

import numpy as np
import pytest
from helpers import graphs, meshes, recount

import partita
from partita.compat import pymetis

real = pytest.importorskip("pymetis")


def weighted(count, heaviest, seed, constraints=1):
    triangles = meshes.simplices(count, 2, seed)[1]
    matrix = partita.nodal_graph(triangles).to_scipy()
    weights = np.random.default_rng(seed).integers(1, heaviest, (count, constraints))
    return matrix, weights[:, 0] if constraints == 1 else weights


def split(module, matrix, k, **arguments):
    rows = module.CSRAdjacency(matrix.indptr.astype(int), matrix.indices.astype(int))
    return np.array(module.part_graph(k, rows, **arguments).vertex_part)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("count", "k", "heaviest"), [(100, 3, 1000), (150, 5, 50), (200, 8, 10**5), (400, 14, 300)]
)
def test_a_default_limit_is_a_wish(count, k, heaviest):
    logs = []
    for seed in range(100, 125):
        matrix, weights = weighted(count, heaviest, seed)
        both = [split(module, matrix, k, vweights=weights) for module in (pymetis, real)]
        figures = [[recount.cut(matrix, each), np.bincount(each, weights).max()] for each in both]
        logs.append(np.log(np.divide(*figures)))
    assert (np.mean(logs, axis=0) <= 0).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_a_wish_for_several_weights_costs_little_cut(seed):
    matrix, weights = weighted(120, 1000, seed, constraints=2)
    labels = split(pymetis, matrix, 6, vweights=weights)
    assert recount.cut(matrix, labels) <= 1.3 * partita.partition(matrix, 6).cut
    assert (recount.part_weights(labels, 6, weights) <= 1.1 * weights.sum(axis=0) / 6).all()


@pytest.mark.parametrize("seed", range(8))
def test_a_given_limit_is_met_or_warned_of(seed):
    matrix, weights = weighted(60, 1000, seed)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        labels = split(pymetis, matrix, 4, vweights=weights, options=pymetis.Options(ufactor=1))
    is_over = np.bincount(labels, weights).max() > 1.001 * np.ceil(weights.sum() / 4)
    assert [each.category for each in caught] == [partita.BalanceWarning] * int(is_over)


@pytest.mark.parametrize(("k", "ufactor"), [(7, None), (60, None), (150, None), (33, 100)])
def test_parts_are_bounded_on_both_sides(k, ufactor):
    options = pymetis.Options() if ufactor is None else pymetis.Options(ufactor=ufactor)
    room = (ufactor or (1 if k <= 8 else 30)) / 1000
    sizes = np.bincount(split(pymetis, graphs.grid(70, 60), k, options=options))
    assert int((1 - room) * (4200 // k)) <= sizes.min()
    assert sizes.max() <= (1 + room) * np.ceil(4200 / k)


@pytest.mark.parametrize(
    "cells",
    [
        meshes.hexahedra(13)[1],
        meshes.quads(45, 30)[1],
        meshes.simplices(1500, 2, seed=1)[1],
        meshes.simplices(700, 3, seed=2)[1],
    ],
    ids=["hexahedra", "quads", "triangles", "tetrahedra"],
)
def test_elements_share_no_more_nodes(cells):
    def shared(labels, k):
        return (np.bincount(np.unique(cells * k + labels[:, None]) // k) > 1).sum()

    ratios = []
    for k in 3, 7, 12, 25:
        ours, theirs = (np.array(m.part_mesh(k, cells.tolist())[1]) for m in (pymetis, real))
        ratios.append(shared(ours, k) / shared(theirs, k))
        assert np.bincount(ours).max() <= max(1.05 * len(cells) / k, np.bincount(theirs).max())
    assert np.mean(ratios) <= 1
