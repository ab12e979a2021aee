"""Mesh files: the choice of a format and of its reader. Nothing here imports meshio."""

import importlib
import importlib.util
import os
from typing import Any

from partita._errors import FormatError, GraphError
from partita.io._formats import by_suffix
from partita.io._mesh_formats import (
    MESH_FORMATS,
    mesh_format_by_suffix,
    mesh_format_of,
    other_mesh_kind,
)
from partita.io._reading import Path, suffix_of
from partita.mesh._cells import Cells
from partita.mesh._elements import read_elements
from partita.mesh._file import MeshFile

_NAMES = sorted(each.name for each in MESH_FORMATS)


def is_mesh_file(path: Path) -> bool:
    """Whether the name is that of a mesh file. The file is not opened."""
    return mesh_format_by_suffix(path) is not None


def holds_mesh(path: str) -> bool:
    """Whether the name or the content is that of a mesh. A pipe is left unread."""
    if is_mesh_file(path) or os.path.isdir(path):
        return True
    if not os.path.isfile(path) or (by_suffix(suffix_of(path)) and suffix_of(path) != ".txt"):
        return False
    head = MeshFile(path).head
    return bool(mesh_format_of(path, head) or other_mesh_kind(path, head))


def read_mesh(path: Path, format: str | None = None) -> Any:
    """Reads a mesh file, which may be compressed. Its name and content tell the format.

    A METIS element file gives `partita.mesh.Elements`. Any other gives a `meshio.Mesh`, and needs
    the `mesh` extra. `format` is a name from the table of formats, such as "gmsh" or "metis".

    Raises:
        FormatError: The file is not valid.
    """
    if format is not None and format not in _NAMES:
        raise ValueError(f"the mesh format must be one of {_NAMES}, not {format!r}")
    file = MeshFile(os.fsdecode(path))
    found = format or _detected(file)
    try:
        if found in ("metis", "metis4"):
            return file.read_by(lambda path: read_elements(path, format))
        module = f"partita.mesh.formats._{found}"
        if importlib.util.find_spec(module) is None:
            mesh = importlib.import_module("partita.mesh._meshio").read(file, found)
        else:
            mesh = importlib.import_module(module).read(file).mesh()
        Cells(mesh)
    except FormatError as error:
        raise FormatError(error.cause, error.path or file.name, error.line) from None
    except GraphError as error:
        raise file.error(f"not a valid {found} mesh: {error}") from None
    return mesh


def _detected(file: MeshFile) -> str:
    if os.path.isdir(file.path):
        return "openfoam"
    head = file.head
    if found := mesh_format_of(file.path, head):
        return found
    if kind := other_mesh_kind(file.path, head):
        raise file.error(f"this is {kind}, which Partita does not read; export a Gmsh or VTK mesh")
    raise file.error("neither the name nor the content tells the mesh format; give it")
