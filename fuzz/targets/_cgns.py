"""CGNS trees in ADF. An input is either such a file, or the integers within a fixed tree."""

import struct
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np


class Tree(NamedTuple):
    name: str
    label: str
    data: Any = None
    children: tuple["Tree", ...] = ()


def _zone(name: str, kind: str, sizes: list[int], *more: Tree) -> Tree:
    axes = (Tree(f"Coordinate{x}", "", np.arange(8.0) // 2**at % 2) for at, x in enumerate("XYZ"))
    grid = Tree("GridCoordinates", "", None, tuple(axes))
    zone = Tree(name, "Zone_t", sizes, (Tree("ZoneType", "", kind), grid, *more))
    return Tree("Base", "CGNSBase_t", [3, 3], (zone,))


def _section(code: int, span: list[int], values: list[int], *more: Tree) -> Tree:
    children = Tree("ElementRange", "", span), Tree("ElementConnectivity", "", values), *more
    return Tree(f"s{code}", "Elements_t", [code, 0], children)


def _links(label: str, *children: Tree) -> Tree:
    return Tree("links", "ZoneGridConnectivity_t", None, (Tree("link", label, "a", children),))


_FACES = [3, 1, 3, 2, 3, 1, 2, 5, 3, 2, 3, 5, 3, 3, 1, 5]
_BY_RANGES = _links(
    "GridConnectivity1to1_t",
    Tree("PointRange", "", [1, 1, 1, 1, 2, 2]),
    Tree("PointRangeDonor", "", [2, 1, 1, 2, 2, 2]),
    Tree("Transform", "", [1, 2, 3]),
)
_BY_LISTS = _links(
    "GridConnectivity_t",
    Tree("GridConnectivityType", "", "Abutting1to1"),
    Tree("PointList", "", [1, 2]),
    Tree("PointListDonor", "", [7, 8]),
)
_CELLS = _section(23, [5, 5], [1, 2, -3, 4], Tree("ElementStartOffset", "", [0, 4]))
_PARENTS = Tree("ParentElements", "", [5, 5, 5, 5, 0, 0, 0, 0])
TREES = (
    _zone("a", "Unstructured", [8, 1, 0], _section(20, [1, 2], [10, 1, 2, 3, 5, 5, 1, 2, 3])),
    _zone("a", "Unstructured", [8, 1, 0], _section(22, [1, 4], _FACES), _CELLS, _BY_LISTS),
    _zone("a", "Unstructured", [8, 1, 0], _section(22, [1, 4], _FACES, _PARENTS)),
    _zone("a", "Structured", [2, 2, 2, 1, 1, 1, 0, 0, 0], _BY_RANGES),
)


def integers_of(tree: Tree) -> Iterator[int]:
    yield from tree.data if isinstance(tree.data, list) else ()
    for child in tree.children:
        yield from integers_of(child)


def refilled(tree: Tree, take: Callable[[int], bytes]) -> Tree:
    """With a byte for each of its integers."""
    if isinstance(tree.data, list):
        tree = tree._replace(data=np.frombuffer(take(len(tree.data)), np.int8).tolist())
    return tree._replace(children=tuple(refilled(child, take) for child in tree.children))


def adf(base: Tree) -> bytes:
    file = bytearray(b"\xc0\xa8\xa3\xa9ADF Database Version B02012>".ljust(100) + b"L".ljust(86))
    file[134:146] = _node(file, Tree("root", "", None, (base,)))
    return bytes(file)


def _pointer(place: int) -> bytes:
    return struct.pack("<QI", *divmod(place, 4096))


def _record(file: bytearray, tag: bytes, body: bytes) -> bytes:
    start = len(file)
    file += tag + _pointer(start + 16 + len(body)) + body
    return _pointer(start)


def _node(file: bytearray, tree: Tree) -> bytes:
    entries = b"".join(b" " * 32 + _node(file, child) for child in tree.children)
    data = np.frombuffer(tree.data.encode(), "u1") if isinstance(tree.data, str) else tree.data
    array = np.asarray([] if data is None else data)
    array = array.astype("<i4") if array.dtype.kind == "i" else array
    table, chunk = _record(file, b"SNTb", entries), _record(file, b"DaTa", array.tobytes())
    kind, start = {"i": b"I4", "f": b"R8", "u": b"C1"}[array.dtype.kind], len(file)
    file += f"NoDe{tree.name:32}{tree.label:32}{len(tree.children):08X}{0:08X}".encode() + table
    file += kind.ljust(32) + b"01" + struct.pack("<Q88x", len(array)) + b"0001" + chunk + b"TaiL"
    return _pointer(start)
