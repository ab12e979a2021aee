"""SU2's element codes: VTK's number of the shape, plus 100 for each degree above the first."""

import functools
import itertools
from typing import NamedTuple

import numpy as np

from partita._arrays import Array

# A multiple of this gives the degree of the solution, which is nothing to the mesh.
SOLUTION_DEGREE = 10_000
_HIGHEST_DEGREE = 10


class _Shape(NamedTuple):
    name: str
    corners: str
    """Their coordinates in the unit cell."""
    edges: str
    faces: str = ""
    """In meshio's order, those that have a node at the second degree."""


_SHAPES = {
    1: _Shape("vertex", "000", ""),
    3: _Shape("line", "000 100", "01"),
    5: _Shape("triangle", "000 100 010", "01 12 20"),
    9: _Shape("quad", "000 100 110 010", "01 12 23 30"),
    10: _Shape("tetra", "000 100 010 001", "01 12 20 03 13 23"),
    12: _Shape(
        "hexahedron",
        "000 100 110 010 001 101 111 011",
        "01 12 23 30 45 56 67 74 04 15 26 37",
        "07 16 05 27 02 46",
    ),
    13: _Shape("wedge", "000 100 010 001 101 011", "01 12 20 34 45 53 03 14 25", "04 15 23"),
    14: _Shape("pyramid", "000 100 110 010 001", "01 12 23 30 04 14 24 34"),
}


# Gmsh writes cells of the second degree with VTK's own numbers, and in its order.
_QUADRATIC = {
    21: ("line", 3),
    22: ("triangle", 6),
    23: ("quad", 8),
    24: ("tetra", 10),
    25: ("hexahedron", 20),
    26: ("wedge", 15),
    27: ("pyramid", 13),
    28: ("quad", 9),
    29: ("hexahedron", 27),
    32: ("wedge", 18),
}


class ElementType(NamedTuple):
    name: str
    order: Array
    """Where the file lists each of meshio's nodes."""


@functools.cache
def element_type(code: int) -> ElementType | None:
    if code in _QUADRATIC:
        name, count = _QUADRATIC[code]
        return ElementType(f"{name}{count}", np.arange(count))
    degree, shape = code // 100 + 1, _SHAPES.get(code % 100)
    if shape is None or not 1 <= degree <= (_HIGHEST_DEGREE if shape.edges else 1):
        return None
    if degree == 1:
        return ElementType(shape.name, np.arange(len(shape.corners.split())))
    places = {point: place for place, point in enumerate(_lattice(shape.name, degree))}
    # Above the second degree, the nodes within a solid and its faces stay in the file's order.
    points = dict.fromkeys([*map(tuple, _outline(shape, degree)), *places])
    return ElementType(f"{shape.name}{len(places)}", np.array([places[at] for at in points]))


def _lattice(name: str, degree: int) -> list[tuple[int, ...]]:
    """The nodes of a curved element as the file lists them: by rows, and then by layers."""
    k, j, i = np.indices([degree + 1] * 3).reshape(3, -1)
    is_inside = {
        "line": j + k == 0,
        "triangle": (i + j <= degree) & (k == 0),
        "quad": k == 0,
        "tetra": i + j + k <= degree,
        "hexahedron": k >= 0,
        "wedge": i + j <= degree,
        "pyramid": np.maximum(i, j) + k <= degree,
    }[name]
    return list(map(tuple, np.column_stack([i, j, k])[is_inside]))


def _outline(shape: _Shape, degree: int) -> list[Array]:
    """The corners, the nodes along each edge, and for a face the same of the face within it."""
    corners = np.array([list(map(int, corner)) for corner in shape.corners.split()])
    points = list(degree * corners)
    pairs = shape.edges.split() + (shape.faces.split() if degree == 2 else [])
    for pair, step in itertools.product(pairs, range(1, degree)):
        points.append((degree - step) * corners[int(pair[0])] + step * corners[int(pair[1])])
    inner = degree - {"triangle": 3, "quad": 2}.get(shape.name, degree)
    if inner > 0:
        points += [point + np.array([1, 1, 0]) for point in _outline(shape, inner)]
    return points
