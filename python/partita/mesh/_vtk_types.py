"""VTK's numbered cell types, as meshio's types and in its order of nodes."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError

EMPTY, POLY_VERTEX, POLY_LINE, STRIP, POLYGON = 0, 2, 4, 6, 7
QUADRATIC_POLYGON, POLYHEDRON = 36, 42
VERTEX, LINE, TRIANGLE, QUAD, HEXAHEDRON = 1, 3, 5, 9, 12

# The name and the number of nodes.
_FIXED = {
    VERTEX: ("vertex", 1),
    LINE: ("line", 2),
    TRIANGLE: ("triangle", 3),
    8: ("quad", 4),
    QUAD: ("quad", 4),
    10: ("tetra", 4),
    11: ("hexahedron", 8),
    HEXAHEDRON: ("hexahedron", 8),
    13: ("wedge", 6),
    14: ("pyramid", 5),
    15: ("penta_prism", 10),
    16: ("hexa_prism", 12),
    21: ("line3", 3),
    22: ("triangle6", 6),
    23: ("quad8", 8),
    24: ("tetra10", 10),
    25: ("hexahedron20", 20),
    26: ("wedge15", 15),
    27: ("pyramid13", 13),
    28: ("quad9", 9),
    29: ("hexahedron27", 27),
    30: ("quad6", 6),
    31: ("wedge12", 12),
    32: ("wedge18", 18),
    33: ("hexahedron24", 24),
    34: ("triangle7", 7),
    35: ("line4", 4),
    37: ("pyramid19", 19),
}
# VTK's wedge is meshio's mirrored.
MIRRORED_WEDGE = [0, 2, 1, 3, 5, 4]
# Pixels and voxels number their corners along the axes.
_ORDERS = {8: [0, 1, 3, 2], 11: [0, 1, 3, 2, 4, 5, 7, 6], 13: MIRRORED_WEDGE}
_SHAPES = ("CURVE", "TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON", "WEDGE", "PYRAMID")
_OF_ANY_SIZE = {
    POLY_VERTEX: "polyvertex",
    POLY_LINE: "polyline",
    STRIP: "polygon",
    POLYGON: "polygon",
    QUADRATIC_POLYGON: "polygon",
    **{kind: f"VTK_LAGRANGE_{shape}" for kind, shape in enumerate(_SHAPES, 68)},
    **{kind: f"VTK_BEZIER_{shape}" for kind, shape in enumerate(_SHAPES, 75)},
}
# What a cell of any size is at its smallest.
_SIMPLEST = {(POLY_VERTEX, 1): VERTEX, (POLY_LINE, 2): LINE, (STRIP, 3): TRIANGLE}
_UNSUPPORTED = {
    41: "a convex point set",
    **dict.fromkeys(range(51, 57), "a parametric cell"),
    **dict.fromkeys(range(60, 68), "an abstract higher-order cell"),
}
# The number of each of meshio's types. Of two that share a name, the higher is the usual one.
NUMBERS = {
    **{name: kind for kind, (name, _) in sorted(_FIXED.items())},
    **{name: kind for kind, name in _OF_ANY_SIZE.items()},
    "polygon": POLYGON,
    "pixel": 8,
    "voxel": 11,
}


def converted(kind: int, nodes: Array, first: int) -> tuple[str, Array]:
    """The type and nodes of cells of one kind and size. `first` names the first one in an error."""
    width = nodes.shape[1]
    kind = _SIMPLEST.get((kind, width), kind)
    if kind in _FIXED:
        name, expected = _FIXED[kind]
        if name == "pyramid" and width in (13, 14):
            # Gmsh gives the linear type to its pyramids of second order. The corners come first.
            nodes = nodes[:, :expected]
        elif width != expected:
            raise GraphError(f"cell {first} has {width} nodes, but VTK type {kind} has {expected}")
        return name, nodes[:, _ORDERS[kind]] if kind in _ORDERS else nodes
    if kind not in _OF_ANY_SIZE:
        what = _UNSUPPORTED.get(kind, "an unknown type")
        raise GraphError(f"cell {first} is of VTK type {kind}, {what}, which is not supported")
    if not width:
        raise GraphError(f"cell {first} has no nodes")
    places = np.arange(width)
    # These two become the polygon of their outline, so that each stays one cell with one label.
    if kind == STRIP:
        nodes = nodes[:, np.concatenate([[0], places[1::2], places[2::2][::-1]])]
    elif kind == QUADRATIC_POLYGON:
        nodes = nodes[:, np.argsort(places % max(width // 2, 1), kind="stable")]
    return _OF_ANY_SIZE[kind], nodes
