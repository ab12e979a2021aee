"""Gmsh's types of element, by the numbers that its files give them."""

from typing import NamedTuple


class ElementType(NamedTuple):
    name: str
    """As in meshio: the shape and, unless it is linear, the number of nodes."""
    dimension: int
    num_nodes: int


# For each shape, its dimension and its number of nodes by type. The linear type comes first.
_SHAPES = {
    "vertex": (0, "15:1"),
    "line": (1, "1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11"),
    "triangle": (
        2,
        "2:3 9:6 21:10 23:15 25:21 42:28 43:36 44:45 45:55 46:66"
        " 20:9 22:12 24:15 52:18 53:21 54:24 55:27 56:30",
    ),
    "quad": (
        2,
        "3:4 10:9 36:16 37:25 38:36 47:49 48:64 49:81 50:100 51:121"
        " 16:8 39:12 40:16 41:20 57:24 58:28 59:32 60:36 61:40",
    ),
    "tetra": (
        3,
        "4:4 11:10 29:20 30:35 31:56 71:84 72:120 73:165 74:220 75:286"
        " 137:16 32:22 33:28 79:34 80:40 81:46 82:52 83:58",
    ),
    "hexahedron": (
        3,
        "5:8 12:27 92:64 93:125 94:216 95:343 96:512 97:729 98:1000"
        " 17:20 99:32 100:44 101:56 102:68 103:80 104:92 105:104",
    ),
    "wedge": (
        3,
        "6:6 13:18 90:40 91:75 106:126 107:196 108:288 109:405 110:550"
        " 18:15 111:24 112:33 113:42 114:51 115:60 116:69 117:78",
    ),
    "pyramid": (
        3,
        "7:5 14:14 118:30 119:55 120:91 121:140 122:204 123:285 124:385"
        " 19:13 125:21 126:29 127:37 128:45 129:53 130:61 131:69",
    ),
}
# These have no inner nodes, but as many nodes as a complete type of lower order.
_INCOMPLETE_TWINS = (24, 40, 53, 60)
_UNREAD = {34: "polygon", 35: "polyhedron", 69: "border of a polygon", 140: "trihedron"}

# Where meshio's nodes stand among Gmsh's, for the types in which they differ.
_HEXAHEDRON_20 = [*range(9), 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15]
NODE_ORDERS = {
    "tetra10": [*range(8), 9, 8],
    "hexahedron20": _HEXAHEDRON_20,
    "hexahedron27": [*_HEXAHEDRON_20, 22, 23, 21, 24, 20, 25, 26],
    "wedge15": [*range(7), 9, 7, 12, 14, 13, 8, 10, 11],
    "pyramid13": [*range(6), 8, 10, 6, 7, 9, 11, 12],
}


def _types() -> dict[int, ElementType]:
    types = {}
    for shape, (dimension, entries) in _SHAPES.items():
        for place, entry in enumerate(entries.split()):
            code, num_nodes = map(int, entry.split(":"))
            name = f"{shape}{num_nodes}" if place else shape
            name += "_incomplete" * (code in _INCOMPLETE_TWINS)
            types[code] = ElementType(name, dimension, num_nodes)
    return types


TYPES = _types()


def unread_type(code: int) -> str:
    return f"elements of type {code} ({_UNREAD.get(code, 'unknown')}) are not read"
