"""Small meshes as lists of faces, each with the cell that it points out of and the one beyond."""

import itertools
from typing import NamedTuple

import numpy as np

import partita

# In meshio's order of nodes, pointing outwards.
FACES_OF = {
    "triangle": ["01", "12", "20"],
    "quad": ["01", "12", "23", "30"],
    "tetra": ["021", "013", "123", "203"],
    "pyramid": ["0321", "014", "124", "234", "304"],
    "wedge": ["021", "345", "0143", "1254", "2035"],
    "hexahedron": ["0321", "4567", "0154", "1265", "2376", "3047"],
}
CUBE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
SOLID_POINTS = np.array([*CUBE, (0.5, 0.5, 2), (2, 0, 0), (2, 0, 1), (0.5, -1, 1.5)])
SOLIDS = [
    ("pyramid", [4, 5, 6, 7, 8]),
    ("hexahedron", [0, 1, 2, 3, 4, 5, 6, 7]),
    ("tetra", [4, 5, 8, 11]),
    ("wedge", [1, 9, 2, 5, 10, 6]),
]
SOLID_EDGES = {(0, 1), (0, 2), (1, 3)}


class Faced(NamedTuple):
    points: np.ndarray
    faces: list
    sides: list

    @property
    def edges(self):
        return {tuple(sorted(pair)) for pair in self.sides if pair[1] >= 0}


def faces_of(kind, nodes):
    return [[int(nodes[int(corner)]) for corner in face] for face in FACES_OF[kind]]


def faced(points, cells):
    """From each cell's faces. Internal faces come first."""
    found = {}
    for cell, faces in enumerate(cells):
        for face in faces:
            found.setdefault(frozenset(face), (face, []))[1].append(cell)
    rows = sorted(found.values(), key=lambda row: -len(row[1]))
    return Faced(np.array(points, float), [r[0] for r in rows], [[*r[1], -1][:2] for r in rows])


def solids():
    return faced(SOLID_POINTS, [faces_of(*cell) for cell in SOLIDS])


def hanging():
    """Four cubes around an edge with a node in its middle. Opposite ones share three nodes."""
    grid = list(itertools.product(range(3), range(3), range(2)))
    edge, cells = {grid.index((1, 1, 0)), grid.index((1, 1, 1))}, []
    for x, y in itertools.product(range(2), range(2)):
        faces = faces_of("hexahedron", [grid.index((x + i, y + j, k)) for i, j, k in CUBE])
        for face, at in itertools.product(faces, range(4)):
            if len(face) == 4 and {face[at - 1], face[at]} == edge:
                face.insert(at, len(grid))
        cells.append(faces)
    return faced([*grid, (1, 1, 0.5)], cells)


def edges_of(mesh, **options):
    rows, columns = partita.dual_graph(mesh, **options).to_scipy().nonzero()
    return {(int(u), int(v)) for u, v in zip(rows, columns, strict=True) if u < v}


def cells_of(mesh):
    """Each cell's type and faces."""
    return [
        (block.type, list(cell) if block.type == "polyhedron" else faces_of(block.type, cell))
        for block in mesh.cells
        for cell in block.data
    ]


def volumes(mesh):
    """By the divergence theorem, so a cell whose nodes are out of order has a wrong one."""

    def cone(face):
        ring = mesh.points[face]
        return ring.mean(axis=0) @ np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) / 6

    return np.array([sum(map(cone, faces)) for _, faces in cells_of(mesh)])


def check_solids(mesh):
    assert [block.type for block in mesh.cells] == [kind for kind, _ in SOLIDS]
    assert np.allclose(volumes(mesh), [1 / 3, 1, 5 / 24, 1 / 2])
    assert edges_of(mesh) == SOLID_EDGES


# The corners between which each further node lies, in the order of VTK and meshio.
_WEDGE = "01 12 20 34 45 53 03 14 25 0143 1254 2035"
_HEXAHEDRON = "01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567"
_MIDDLES = {"wedge": (6, _WEDGE), "hexahedron": (8, _HEXAHEDRON)}


def check_middle_nodes(mesh):
    """In wedges and hexahedra of second order with straight edges. Returns the mesh's types."""
    for block in mesh.cells:
        corners, middles = _MIDDLES.get(block.type.rstrip("0123456789"), (0, ""))
        at = mesh.points[block.data.T]
        for node, between in zip(at[corners:], middles.split(), strict=False):
            assert np.allclose(node, at[list(map(int, between))].mean(axis=0))
    return {block.type for block in mesh.cells}
