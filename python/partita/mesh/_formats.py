"""Mesh files: the choice of a format. Nothing here imports meshio."""

import importlib
import os
import pkgutil
import re
from typing import Any

from partita._errors import FormatError, GraphError
from partita.io._mesh_suffixes import mesh_format_by_suffix
from partita.io._reading import Path, is_stream, opened, shown, suffix_of
from partita.mesh import formats
from partita.mesh._cells import Cells
from partita.mesh._elements import read_elements
from partita.mesh._file import MeshFile

_OWN_READERS = {module.name[1:] for module in pkgutil.iter_modules(formats.__path__)}
_SIGNATURES = {
    "gmsh": rb"(?m)^[ \t]*\$MeshFormat",
    "medit": rb"(?m)^[ \t]*MeshVersionFormatted",
    "vtk": rb"\A# vtk DataFile",
    "vtu": rb"<VTKFile",
    "su2": rb"(?m)^NDIME *=",
    "ansys": rb"\A\s*\(\d",
}
# Enough for the comments above a header.
_HEAD_LENGTH = 1 << 14


def is_mesh_file(path: Path) -> bool:
    """Whether the name is that of a mesh file. The file is not opened."""
    return mesh_format_by_suffix(path) is not None


def read_mesh(path: Path, format: str | None = None) -> Any:
    """Reads a mesh file, which may be compressed. Its name and content tell the format.

    A METIS element file gives `partita.mesh.Elements`. Any other gives a `meshio.Mesh`, and needs
    the `mesh` extra. `format` is "metis", "metis4" or one of meshio's names.

    Raises:
        FormatError: The file is not valid.
    """
    name = os.fsdecode(path)
    found = _detected(name) if format is None else format
    if found in ("metis", "metis4"):
        return read_elements(name, format)
    if isinstance(found, str) and found in _OWN_READERS:
        return _read(MeshFile(name), found)
    from partita.mesh._reading import read

    return read(name, found)


def _read(file: MeshFile, format: str) -> Any:
    reader = importlib.import_module(f"partita.mesh.formats._{format}")
    try:
        mesh = reader.read(file).mesh()
        Cells(mesh)
    except FormatError as error:
        raise FormatError(error.cause, error.path or file.name, error.line) from None
    except GraphError as error:
        raise file.error(f"not a valid {format} mesh: {error}") from None
    return mesh


def _detected(name: str) -> str:
    suffix = suffix_of(name)
    by_name = mesh_format_by_suffix(name)
    if suffix in (".mesh", ".msh") or by_name is None:
        if is_stream(name):
            raise FormatError("a pipe can be read only once, so give the mesh format", shown(name))
        with opened(name) as source:
            head = source.head[:_HEAD_LENGTH]
        for format, signature in _SIGNATURES.items():
            if re.search(signature, head):
                return format
        if suffix == ".mesh" and not re.search(rb"(?m)^[ \t]*(Dimension|Vertices)\b", head):
            if head.startswith(b"MFEM"):
                raise FormatError("this is an MFEM mesh; export it as VTK", name, 1)
            return "metis"
    if by_name is None:
        raise FormatError("neither the name nor the content tells the mesh format; give it", name)
    return by_name
