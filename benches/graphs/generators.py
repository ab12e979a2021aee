"""The generated meshes, each numbered as a mesher would leave it."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay, KDTree

from benches.graphs.csr import Csr, from_pairs

POINTS_PER_CELL = 64
MEAN_DEGREE = 14


def random_points(count: int, dimensions: int) -> NDArray[np.float64]:
    """Uniform points in the unit square or cube, sorted by the cells of a coarse grid."""
    points = np.random.default_rng(0).random((count, dimensions))
    side = max(1, round((count / POINTS_PER_CELL) ** (1 / dimensions)))
    cells = (points * side).astype(np.int64) @ side ** np.arange(dimensions)
    return points[np.argsort(cells, kind="stable")]


def delaunay(num_points: int) -> Csr:
    """The Delaunay graph of random points in the square."""
    triangles = Delaunay(random_points(num_points, 2)).simplices
    return from_pairs(num_points, triangles.ravel(), np.roll(triangles, 1, axis=1).ravel())


def tetra(num_points: int) -> Csr:
    """The dual of the Delaunay tetrahedra of random points in the cube: 6.7 cells a point."""
    mesh = Delaunay(random_points(num_points, 3))
    # Qhull lists cells in the order of its own insertions; follow the points instead.
    order = np.argsort(mesh.simplices.min(axis=1), kind="stable")
    new_of_old = np.argsort(order)
    cells, faces = np.nonzero(mesh.neighbors >= 0)
    return from_pairs(len(order), new_of_old[cells], new_of_old[mesh.neighbors[cells, faces]])


def rgg(num_points: int) -> Csr:
    """Random points in the cube, joined within the radius that holds 14 others on average."""
    radius = (MEAN_DEGREE / num_points / (4 / 3 * math.pi)) ** (1 / 3)
    pairs = KDTree(random_points(num_points, 3)).query_pairs(radius, output_type="ndarray")
    return from_pairs(num_points, pairs[:, 0], pairs[:, 1])


def grid(side: int) -> Csr:
    """The cubic grid with `side` vertices along each axis."""
    ids = np.arange(side**3).reshape(side, side, side)
    lower = np.concatenate([np.delete(ids, -1, axis).ravel() for axis in range(3)])
    upper = np.concatenate([np.delete(ids, 0, axis).ravel() for axis in range(3)])
    return from_pairs(side**3, lower, upper)
