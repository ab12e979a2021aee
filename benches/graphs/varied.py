"""Generated graphs of kinds that the other suites lack: without a small cut, or with weights."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from benches.graphs import generators
from benches.graphs.csr import AnyInts, Csr, from_pairs

COMMUNITIES = 48
LEAVING_SHARE = 0.3
# Graph500's chances of the four quarters of the matrix.
RMAT_QUARTERS = (0.57, 0.19, 0.19, 0.05)


def _without_loops(count: int, first: AnyInts, second: AnyInts) -> Csr:
    distinct = first != second
    return from_pairs(count, first[distinct], second[distinct])


def uniform(count: int) -> Csr:
    """Random pairs, with a mean degree of 8."""
    first, second = np.random.default_rng(0).integers(count, size=(2, 4 * count))
    return _without_loops(count, first, second)


def planted(count: int) -> Csr:
    """48 communities of mean degree 10, 30% of whose edges leave them, numbered at random."""
    random = np.random.default_rng(0)
    size = count // COMMUNITIES
    count = size * COMMUNITIES
    first = random.integers(count, size=5 * count)
    leaves = random.random(len(first)) < LEAVING_SHARE
    shift = leaves * random.integers(1, COMMUNITIES, size=len(first))
    second = (first // size + shift) % COMMUNITIES * size + random.integers(size, size=len(first))
    numbers = random.permutation(count)
    return _without_loops(count, numbers[first], numbers[second])


def rmat(scale: int) -> Csr:
    """R-MAT on 2**scale vertices, with eight pairs drawn for each."""
    quarters = np.random.default_rng(0).choice(4, size=(8 << scale, scale), p=RMAT_QUARTERS)
    places = 1 << np.arange(scale)
    return _without_loops(1 << scale, (quarters >> 1) @ places, (quarters & 1) @ places)


def nearest(count: int) -> Csr:
    """Random points in 8 dimensions, each joined to its 10 nearest."""
    points = np.random.default_rng(0).random((count, 8))
    _, found = KDTree(points).query(points, 11, workers=-1)
    return _without_loops(count, np.repeat(np.arange(count), 11), found.ravel())


def tree(count: int) -> Csr:
    """The minimum spanning tree of a Delaunay graph under random weights."""
    matrix = generators.delaunay(count).to_scipy()
    matrix.data = 1 + np.random.default_rng(0).random(matrix.nnz)
    return from_pairs(count, *csgraph.minimum_spanning_tree(matrix).nonzero())


def stencil(side: int) -> Csr:
    """The square grid with a 9-point stencil."""
    ids = np.arange(side**2).reshape(side, side)
    first = ids[:, :-1], ids[:-1], ids[:-1, :-1], ids[:-1, 1:]
    second = ids[:, 1:], ids[1:], ids[1:, 1:], ids[1:, :-1]
    return from_pairs(side**2, np.concatenate(first, None), np.concatenate(second, None))


def field(side: int) -> Csr:
    """The cubic grid, with edge weights that follow a smooth log-normal field."""
    graph = generators.grid(side)
    noise = np.random.default_rng(0).standard_normal((side,) * 3)
    smooth = ndimage.gaussian_filter(noise, side / 16).ravel()
    smooth = (smooth - smooth.mean()) / smooth.std()
    weights = 20 * np.exp((smooth[graph.sources()] + smooth[graph.indices]) / 2)
    return replace(graph, edge_weights=np.ceil(weights).astype(np.int32))


def rings(count: int) -> Csr:
    """A Delaunay graph whose vertex weights double from ring to ring, from 1 to 128."""
    radii = np.hypot(*(generators.random_points(count, 2) - 0.5).T)
    doublings = np.maximum(7 - (16 * radii).astype(np.int32), 0)
    return replace(generators.delaunay(count), vertex_weights=1 << doublings)
