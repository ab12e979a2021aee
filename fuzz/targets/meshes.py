"""METIS's element files, Gmsh and Medit files, and the detection of a mesh's format."""

import contextlib
import importlib
import io
import re
import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import partita
from fuzz import invariants
from fuzz.choices import Choices
from partita.mesh._cells import Cells

# The file's suffix, and the format that is given.
_WAYS = (
    (".mesh", None),
    (".mesh", "metis"),
    (".mesh", "metis4"),
    (".msh", "gmsh"),
    (".mesh", "medit"),
    (".wkt", "wkt"),
)
_ELEMENTS = (
    b"% two\n2\n1 2 3\n2 4 3\n",
    b"2 2\n5 6 1 2 3\n\n7 8 2 4 5 3\n",
    b"2 1\n1 2 3\n2 4 3\n",
)
_NAMES = b'$PhysicalNames\n2\n2 1 "a"\n2 2 "b"\n$EndPhysicalNames\n'
_NODES = b"3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n"
_GMSH = (
    b"$NOD\n%s$ENDNOD\n$ELM\n1\n1 2 1 1 3 1 2 3\n$ENDELM\n" % _NODES,
    b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n%s$ParametricNodes\n3\n1 0 0 0 0 1\n2 1 0 0 1 1 .5\n"
    b"3 0 1 0 2 1 0 1\n$EndParametricNodes\n$Elements\n4\n1 2 2 1 1 1 2 3\n2 2 2 2 1 1 2 3\n"
    b"3 1 2 1 1 1 2\n4 1 2 2 1 1 2\n$EndElements\n$Periodic\n1\n0 1 2\n1\n1 2\n$EndPeriodic\n"
    % _NAMES,
    b"$MeshFormat\n2.2 1 8\n\1\0\0\0\n$EndMeshFormat\n$ParametricNodes\n2\n%s\n"
    b"$EndParametricNodes\n$Elements\n2\n%s\n$EndElements\n"
    % (
        struct.pack("<" + "i3d2id" * 2, 1, 0, 0, 0, 1, 1, 0, 2, 1, 0, 0, 1, 1, 1),
        struct.pack("<12i", 1, 1, 0, 1, 1, 2, 1, 1, 0, 2, 2, 1),
    ),
    b"$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 3\n1 2 0 %s$EndNodes\n$Elements\n1 1\n"
    b"1 2 2 1\n1 1 2 3\n$EndElements\n" % _NODES,
    b"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n%s$PartitionedEntities\n2\n1\n4 1\n0 0 1 0\n"
    b"2 2 1 1 1 0 0 0 1 1 0 2 1 2 1 5\n$EndPartitionedEntities\n$Nodes\n1 3 1 3\n2 2 0 3\n1 2 3\n"
    b"0 0 0 1 0 0 0 1 0\n$EndNodes\n$Elements\n2 2 1 1\n2 2 2 1\n1 1 2 3\n2 4 2 1\n1 1 2 3\n"
    b"$EndElements\n$Periodic\n1\n0 1 2\n0\n1\n1 2\n$EndPeriodic\n" % _NAMES,
)
_WRITTEN: tuple[tuple[int, str, str, dict[str, bool]], ...] = (
    (3, "seed.msh", "gmsh22", {"binary": False}),
    (3, "seed.msh", "gmsh22", {"binary": True}),
    (3, "seed.msh", "gmsh", {"binary": False}),
    (3, "seed.msh", "gmsh", {"binary": True}),
    (4, "seed.mesh", "medit", {}),
    (4, "seed.meshb", "medit", {}),
)


def seeds(folder: Path) -> Iterator[bytes]:
    yield from (bytes([way]) + text for way in range(3) for text in _ELEMENTS)
    yield from (bytes([3]) + text for text in _GMSH)
    yield b"\5TIN (((0 0 0, 1 0 0, 0 1 0, 0 0 0)), ((1 0 0, 1 1 0, 0 1 0, 1 0 0)))"
    mesh = importlib.import_module("meshio").Mesh(
        np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1.0]]),
        [("tetra", np.array([[0, 1, 2, 3], [1, 2, 3, 4]]))],
        point_data={"height": np.arange(5.0)},
        cell_data={"cost": [np.ones(2)]},
    )
    for way, name, format, options in _WRITTEN:
        # meshio says on the terminal which tags it makes up.
        with contextlib.redirect_stderr(io.StringIO()):
            mesh.write(folder / name, format, **options)
        # With NumPy 2, it writes a field's numbers as Python would show them.
        yield bytes([way]) + re.sub(rb"np.float64\((.*)\)", rb"\1", (folder / name).read_bytes())


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    suffix, format = choices.among(_WAYS)
    # A deck that is told by its content can include any other file by its name.
    if format is None and b"INCLUDE" in choices.rest.replace(b"\0", b"").upper():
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
