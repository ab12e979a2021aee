"""A mesh with its parts, in a file for a viewer."""

import os
from collections.abc import Callable, Iterator
from typing import Any

from partita._arrays import Labels
from partita.io._reading import Path, suffix_of
from partita.io._writing import write_whole
from partita.mesh._writing import _gmsh, _vtk
from partita.mesh._writing._flat import FlatMesh, UnwritableError, flattened

__all__ = ["check_writable", "write"]

_WRITERS: dict[str, Callable[[FlatMesh], Iterator[bytes]]] = {
    ".vtu": _vtk.xml_file,
    ".vtk": _vtk.legacy_file,
    ".msh": _gmsh.binary_file,
}


def check_writable(path: Path, mesh: Any) -> None:
    name, suffix = os.fsdecode(path), suffix_of(path)
    if suffix not in _WRITERS:
        raise ValueError(
            f"{name}: a mesh is written with its parts as one of {', '.join(_WRITERS)}"
        )
    if not hasattr(mesh, "points"):
        raise ValueError("this mesh has no points, so only its labels can be written")
    if suffix == ".msh" and any(block.type.startswith("polyhedron") for block in mesh.cells):
        raise ValueError(f"{name}: the format cannot hold polyhedra, but .vtu can")


def write(path: Path, mesh: Any, cell_labels: Labels, node_labels: Labels) -> None:
    check_writable(path, mesh)
    try:
        write_whole(
            path, list(_WRITERS[suffix_of(path)](flattened(mesh, cell_labels, node_labels)))
        )
    except UnwritableError as error:
        raise ValueError(f"{os.fsdecode(path)}: the format cannot hold {error}") from None
