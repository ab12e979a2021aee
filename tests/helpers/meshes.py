"""Small meshes, and their graphs by brute force."""

from itertools import combinations

import meshio
import numpy as np
from scipy.spatial import Delaunay


def simplices(count, dimension, seed=0):
    points = np.random.default_rng(seed).random((count, dimension))
    return points, Delaunay(points).simplices


def quads(rows, columns):
    ids = np.arange((rows + 1) * (columns + 1)).reshape(rows + 1, -1)
    cells = np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1)
    return np.argwhere(ids >= 0).astype(float), cells.reshape(-1, 4)


def hexahedra(side):
    flat, squares = quads(side, side)
    points = np.concatenate([np.insert(flat, 2, z, axis=1) for z in range(side + 1)])
    layer = np.hstack([squares, squares + len(flat)])
    return points, np.concatenate([layer + z * len(flat) for z in range(side)])


def second_order(cells, sides):
    """The cells with a node on each side, where `sides` holds pairs of corners such as "01"."""
    ends = np.sort(cells[:, [list(map(int, side)) for side in sides.split()]], axis=2)
    _, middles = np.unique(ends.reshape(-1, 2), axis=0, return_inverse=True)
    return np.hstack([cells, cells.max() + 1 + middles.reshape(len(cells), -1)])


def blocks(cells_by_type):
    """meshio's blocks, also of the types that it cannot construct, such as wedge15."""
    result = []
    for name, cells in cells_by_type.items():
        result.append(meshio.CellBlock(name.rstrip("0123456789"), cells))
        result[-1].type = name
    return result


def solid():
    """Tetrahedra after their boundary triangles, with a cell field and a point field."""
    points, cells = simplices(60, 3)
    skin = Delaunay(points).convex_hull
    return meshio.Mesh(
        points,
        [("triangle", skin), ("tetra", cells)],
        point_data={"height": points[:, 2]},
        cell_data={"cost": [np.zeros(len(skin)), 1.0 + np.arange(len(cells)) % 3]},
    )


def sharing(cells, common):
    sets = [set(map(int, cell)) for cell in cells]
    pairs = combinations(range(len(sets)), 2)
    return {(a, b) for a, b in pairs if len(sets[a] & sets[b]) >= common}


def edges(graph):
    matrix = graph.to_scipy().tocoo()
    return {(a, b) for a, b in zip(matrix.row.tolist(), matrix.col.tolist(), strict=True) if a < b}
