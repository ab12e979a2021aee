"""The neighbours among polyhedra whose file names none: the cells that have a face in common."""

from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita.mesh._blocks import SHAPES, shape_of
from partita.mesh._builder import CellRun
from partita.mesh._polyhedra import Polyhedra, unsigned

# The corners of each face.
_FACES = {
    "tetra": "021 013 123 203",
    "pyramid": "0321 014 124 234 304",
    "wedge": "021 345 0143 1254 2035",
    "hexahedron": "0321 4567 0154 1265 2376 3047",
}


def neighbours_by_faces(runs: Sequence[CellRun]) -> Array | None:
    """Pairs of solids, or None where shared nodes must tell: without polyhedra, or beside solids
    whose faces are not known here."""
    if not any(run.type.startswith("polyhedron") for run in runs):
        return None
    keys, owners, first = [], [], 0
    for run in runs:
        if run.type.startswith("polyhedron"):
            block = Polyhedra.of(run.nodes)
            cells, faces = block.cells, block.faces
            sums = np.add.reduceat(_scrambled(faces.values), faces.offsets[:-1])
            keys.append(sums[unsigned(cells.values)])
            counts = cells.widths
        elif shape := _FACES.get(run.type.rstrip("0123456789")):
            nodes = _scrambled(run.nodes[:, :8])
            by_face = [nodes[:, list(map(int, face))].sum(axis=1) for face in shape.split()]
            keys.append(np.column_stack(by_face).ravel())
            counts = np.full(len(nodes), len(by_face))
        elif SHAPES[shape_of(run.type)].dimension == 3:
            return None
        else:
            continue
        owners.append(np.repeat(first + np.arange(len(counts)), counts))
        first += len(counts)
    key = np.concatenate(keys)
    order = np.argsort(key)
    key, owner = key[order], np.concatenate(owners)[order]
    firsts = np.flatnonzero(key[1:] == key[:-1])
    return np.column_stack([owner[firsts], owner[firsts + 1]])


def _scrambled(nodes: Array) -> Array:
    """SplitMix64. A face's sum of these is its key, which another has by a chance of 1 in 2**64."""
    bits = (nodes.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        bits = (bits ^ bits >> np.uint64(shift)) * np.uint64(factor)
    result: Array = bits ^ bits >> np.uint64(31)
    return result
