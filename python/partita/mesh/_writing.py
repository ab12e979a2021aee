"""A mesh with its parts, in a file for a viewer."""

import os
import re
import tempfile
from collections.abc import Callable
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from partita._arrays import Array, Labels
from partita.io._reading import BLOCK_LENGTH, Path, suffix_of
from partita.io._writing import write_whole
from partita.mesh import _meshio

FIELD = "part"


def _xml_name(name: str) -> str:
    return escape(name, {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()


# meshio's name for each format that holds fields, and how a field's name is kept from being syntax.
_FORMATS: dict[str, tuple[str, Callable[[str], str]]] = {
    ".vtu": ("vtu", _xml_name),
    ".vtk": ("vtk42", lambda name: name.replace(" ", "_")),
    ".msh": ("gmsh22", lambda name: name.replace('"', "'")),
}


def check_writable(path: Path, mesh: Any) -> None:
    if suffix_of(path) not in _FORMATS:
        raise ValueError(
            f"{os.fsdecode(path)}: a mesh is written with its parts as one of {', '.join(_FORMATS)}"
        )
    if not hasattr(mesh, "points"):
        raise ValueError("this mesh has no points, so only its labels can be written")


def write(path: Path, mesh: Any, cell_labels: Labels, node_labels: Labels) -> None:
    check_writable(path, mesh)
    meshio, (format, spelled) = _meshio.load(), _FORMATS[suffix_of(path)]
    cell_fields, node_fields = _fields(mesh, cell_labels, node_labels)

    def renamed(fields: dict[str, Any]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for name, values in fields.items():
            _add(result, spelled(re.sub(r"[\x00-\x1f]", " ", str(name)) or "_"), values)
        return result

    # The writers change the mesh that they get, so it shares only arrays with the caller's.
    points = np.asarray(mesh.points, np.float64).reshape(len(mesh.points), -1)
    copy = meshio.Mesh(
        np.pad(points, [(0, 0), (0, max(3 - points.shape[1], 0))]),
        [(block.type, block.data) for block in mesh.cells if len(block.data)],
        point_data=renamed(node_fields),
        cell_data=renamed(cell_fields),
        field_data=dict(mesh.field_data) if format == "gmsh22" else {},
    )
    with tempfile.TemporaryDirectory(prefix="partita-") as folder:
        draft = os.path.join(folder, "mesh")
        try:
            # Its messages are about padding and tags that the format requires.
            with _meshio.collected_messages():
                meshio.write(draft, copy, format)
        except (meshio.WriteError, KeyError, TypeError, ValueError) as error:
            cause = f"the format cannot hold a type of cell or a field of this mesh: {error}"
            raise ValueError(f"{os.fsdecode(path)}: {cause}") from error
        with open(draft, "rb") as file:
            write_whole(path, iter(lambda: file.read(BLOCK_LENGTH), b""))


def _fields(
    mesh: Any, cell_labels: Labels, node_labels: Labels
) -> tuple[dict[str, list[Array]], dict[str, Array]]:
    """The mesh's own fields, a field of ones and zeros for each named set, and the parts."""
    sizes = [len(block.data) for block in mesh.cells]
    cell_fields, node_fields = dict(mesh.cell_data), dict(mesh.point_data)
    for name, blocks in mesh.cell_sets.items():
        # Gmsh's reader keeps the tags of bounding entities here, which are not cells.
        if not str(name).startswith("gmsh:") and len(blocks) <= len(sizes):
            members = [*blocks, *[None] * (len(sizes) - len(blocks))]
            _add(cell_fields, name, list(map(_indicator, sizes, members)))
    for name, nodes in mesh.point_sets.items():
        _add(node_fields, name, _indicator(len(mesh.points), nodes))
    _add(cell_fields, FIELD, np.split(cell_labels, np.cumsum(sizes)[:-1]))
    _add(node_fields, FIELD, node_labels)
    return (
        {
            name: [_storable(block) for block in blocks if len(block)]
            for name, blocks in cell_fields.items()
        },
        {name: _storable(values) for name, values in node_fields.items()},
    )


def _indicator(count: int, members: Any) -> Array:
    try:
        chosen = np.asarray([] if members is None else members, np.int64)
    except ValueError:
        # A set of sets, which meshio leaves nested.
        chosen = np.concatenate(members)
    return np.isin(np.arange(count), chosen).astype(np.int32)


def _storable(values: Any) -> Array:
    array = np.asarray(values)
    array = array.reshape(len(array), -1) if array.ndim > 2 else array
    return array.astype(np.int32) if array.dtype == bool else array


def _add(fields: dict[str, Any], name: str, values: Any) -> None:
    """Under `name` or, if that is taken, under the first free one of name_2, name_3 and so on."""
    free, number = name, 1
    while free in fields:
        number += 1
        free = f"{name}_{number}"
    fields[free] = values
