"""Graphs for tests, as symmetric SciPy matrices.

Child processes import this too, so what few of them need is imported where it is used.
"""

import lzma

import numpy as np
from scipy import sparse

from helpers.paths import SHARED

REAL_GRAPHS = SHARED / "graphs"


def from_pairs(n, tails, heads, weights=None):
    """Loops are dropped. Of the pairs that name one edge, the first gives its weight."""
    low = np.minimum(tails, heads).astype(np.int64)
    high = np.maximum(tails, heads).astype(np.int64)
    _, kept = np.unique(low * n + high, return_index=True)
    kept = kept[low[kept] != high[kept]]
    weights = np.ones(len(kept), np.int64) if weights is None else np.asarray(weights)[kept]
    ends = np.r_[low[kept], high[kept]], np.r_[high[kept], low[kept]]
    return sparse.csr_array((np.r_[weights, weights], ends), shape=(n, n))


def edgeless(n):
    return from_pairs(n, [], [])


def path(n):
    return from_pairs(n, np.arange(n - 1), np.arange(1, n))


def star(leaves):
    return from_pairs(leaves + 1, np.zeros(leaves), np.arange(1, leaves + 1))


def clique(n):
    return from_pairs(n, *np.triu_indices(n, 1))


def binary_tree(n):
    children = np.arange(1, n)
    return from_pairs(n, children, (children - 1) // 2)


def grid(rows, columns):
    ids = np.arange(rows * columns).reshape(rows, columns)
    tails = np.r_[ids[:, :-1].ravel(), ids[:-1].ravel()]
    heads = np.r_[ids[:, 1:].ravel(), ids[1:].ravel()]
    return from_pairs(ids.size, tails, heads)


def triangle_cells(rows, columns):
    """A vertex per triangle of a grid whose squares are cut along a diagonal."""
    lower = 2 * np.arange(rows * columns).reshape(rows, columns)
    upper = lower + 1
    tails = np.r_[upper.ravel(), upper[:, :-1].ravel(), upper[:-1].ravel()]
    heads = np.r_[lower.ravel(), lower[:, 1:].ravel(), lower[1:].ravel()]
    return from_pairs(2 * lower.size, tails, heads)


def mesh(n, seed=0):
    """The Delaunay graph of random points, numbered strip by strip so that neighbours are near."""
    from scipy.spatial import Delaunay

    points = np.random.default_rng(seed).random((n, 2))
    strips = (points[:, 0] * np.sqrt(n) / 8).astype(int)
    triangles = Delaunay(points[np.lexsort((points[:, 1], strips))]).simplices
    return from_pairs(n, triangles.ravel(), np.roll(triangles, 1, axis=1).ravel())


def hub_network(n, seed=0):
    """A connected graph with a few vertices of very high degree and many leaves."""
    rng = np.random.default_rng(seed)
    tails = np.repeat(np.arange(1, n), rng.geometric(0.35, n - 1))
    return from_pairs(n, tails, (tails * rng.random(len(tails)) ** 3).astype(int))


def disjoint(*matrices):
    return sparse.csr_array(sparse.block_diag(matrices))


def shuffled(matrix, seed=0):
    order = np.random.default_rng(seed).permutation(matrix.shape[0])
    return matrix[order][:, order]


def with_random_edge_weights(matrix, most, seed=0):
    edges = matrix.tocoo()
    weights = np.random.default_rng(seed).integers(1, most, edges.nnz, endpoint=True)
    return from_pairs(matrix.shape[0], edges.row, edges.col, weights)


def write_metis(file, matrix):
    """Write the pattern as a METIS graph file, without Partita's writer."""
    rows = np.split(matrix.indices + 1, matrix.indptr[1:-1])
    lines = [f"{matrix.shape[0]} {matrix.nnz // 2}", *(" ".join(map(str, row)) for row in rows)]
    file.write_text("\n".join(lines) + "\n")
    return file


def unpack_real_graph(name, folder):
    """The path of a real graph, unpacked into `folder`. Skips the test if it is not there."""
    import pytest

    packed = REAL_GRAPHS / f"{name}.graph.xz"
    if not packed.exists():
        pytest.skip(f"{packed.name} is not in ../shared/graphs")
    file = folder / packed.stem
    file.write_bytes(lzma.decompress(packed.read_bytes()))
    return file
