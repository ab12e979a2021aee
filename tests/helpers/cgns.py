"""Writes CGNS trees in HDF5, as the standard's file mapping lays them out."""

from typing import Any, NamedTuple

import h5py
import numpy as np


class Node(NamedTuple):
    name: str
    label: str
    data: Any
    children: list


def section(name, code, first, rows, *, offsets=False):
    children = [
        ("ElementRange", "IndexRange_t", [first, first + len(rows) - 1], []),
        ("ElementConnectivity", "DataArray_t", np.concatenate(rows), []),
    ]
    if offsets:
        children.append(("ElementStartOffset", "DataArray_t", np.cumsum([0, *map(len, rows)]), []))
    return Node(name, "Elements_t", [code, 0], children)


def unstructured(name, points, count, sections):
    children = [("ZoneType", "ZoneType_t", "Unstructured", []), _grid(points.T), *sections]
    return Node(name, "Zone_t", [[len(points)], [count], [0]], children)


def structured(name, axes, more=(), rind=None):
    grid, sizes = _grid(axes), np.array(axes[0].shape[::-1])
    if rind:
        grid.children.append(("Rind", "Rind_t", rind, []))
        sizes -= np.reshape(rind, (-1, 2)).sum(axis=1)
    children = [("ZoneType", "ZoneType_t", "Structured", []), grid, *more]
    return Node(name, "Zone_t", [sizes, sizes - 1, 0 * sizes], children)


def write(path, zones):
    with h5py.File(path, "w", track_order=True) as file:
        _describe(file, "HDF5 MotherNode", "Root Node of HDF5 File", "MT")
        _add(file, Node("CGNSLibraryVersion", "CGNSLibraryVersion_t", np.float32([4]), []))
        _add(file, Node("Base", "CGNSBase_t", [3, 3], zones))
    return path


def _grid(axes):
    named = zip("XYZ", axes, strict=False)
    arrays = [(f"Coordinate{name}", "DataArray_t", 1.0 * axis, []) for name, axis in named]
    return Node("GridCoordinates", "GridCoordinates_t", None, arrays)


def _add(parent, node):
    name, label, data, children = node
    group, kind = parent.create_group(name, track_order=True), "MT"
    if data is not None:
        array = np.frombuffer(data.encode(), "i1") if isinstance(data, str) else np.asarray(data)
        kind = {"i1": "C1", "i8": "I8", "f4": "R4", "f8": "R8"}[array.dtype.str[1:]]
        group[" data"] = array
    _describe(group, name, label, kind)
    for child in children:
        _add(group, child)


def _describe(group, name, label, kind):
    for key, text, length in ("name", name, 33), ("label", label, 33), ("type", kind, 3):
        group.attrs[key] = np.array(text, f"S{length}")
