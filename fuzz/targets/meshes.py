"""METIS's element files, and the text meshes that Partita cleans and checks for meshio."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import partita
from fuzz import invariants
from fuzz.choices import Choices
from partita.mesh import _meshio
from partita.mesh._cells import Cells

# The file's suffix, and the format that is given.
_WAYS = (
    (".mesh", None),
    (".mesh", "metis"),
    (".mesh", "metis4"),
    (".inp", None),
    (".obj", None),
    (".f3grid", None),
    (".su2", None),
)
_ELEMENTS = (
    b"% two\n2\n1 2 3\n2 4 3\n",
    b"2 2\n5 6 1 2 3\n\n7 8 2 4 5 3\n",
    b"2 1\n1 2 3\n2 4 3\n",
)
_SU2 = b"NDIME= 2\nNPOIN= 4\n0 0\n1 0\n0 1\n1 1\nNELEM= 2\n5 0 1 2\n5 1 3 2\n"


def seeds(folder: Path) -> Iterator[bytes]:
    yield from (bytes([way]) + text for way in range(3) for text in _ELEMENTS)
    yield bytes([6]) + _SU2
    meshio = _meshio.load()
    points = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1.0]])
    solid, surface = ("tetra", [[0, 1, 2, 3], [1, 2, 3, 4]]), ("triangle", [[0, 1, 2], [1, 3, 2]])
    for way, cells in ((3, solid), (3, surface), (4, surface), (5, solid)):
        path = folder / f"seed{_WAYS[way][0]}"
        with _meshio.collected_messages():
            meshio.Mesh(points, [cells]).write(path)
        yield bytes([way]) + path.read_bytes()


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    suffix, format = choices.among(_WAYS)
    # An Abaqus file can include any other file by its name.
    if b"INCLUDE" in choices.rest.replace(b"*", b"").replace(b"\0", b"").upper():
        return
    path = choices.file(folder / f"mesh{suffix}")
    mesh = invariants.attempt(lambda: partita.read_mesh(path, format), partita.FormatError)
    if mesh is None:
        return
    cells = Cells(mesh)
    if cells.num_nodes > invariants.MOST_CHECKED:
        return
    if graph := invariants.attempt(lambda: partita.dual_graph(mesh), partita.GraphError):
        invariants.check_valid(graph)
        assert graph.num_vertices == sum(block.size for block in cells.top)
