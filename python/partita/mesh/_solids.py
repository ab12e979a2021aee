"""Finds the tetrahedra, pyramids, wedges and hexahedra among cells that are given by faces."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita.mesh._polyhedra import Polyhedra, unsigned
from partita.mesh._ragged import Ragged


class Solid(NamedTuple):
    """A base, with an apex or a second base above it."""

    name: str
    triangles: int
    quads: int
    base: int
    corners: int


SOLIDS = (
    Solid("tetra", 4, 0, 3, 4),
    Solid("pyramid", 4, 1, 4, 5),
    Solid("wedge", 2, 3, 3, 6),
    Solid("hexahedron", 0, 6, 4, 8),
)
# This many cells at a time keep the working arrays in the cache.
_BATCH = 1 << 13


def solid_corners(cells: Polyhedra, points: Array) -> tuple[Array, Array]:
    """Each cell's number of corners, or 0 if it is none of `SOLIDS`; and eight places for them."""
    widths = cells.faces.widths
    faces = Ragged(cells.cells.offsets, unsigned(cells.cells.values))
    triangles, quads = (
        np.add.reduceat((widths == width)[faces.values], faces.offsets[:-1], dtype=np.int32)
        for width in (3, 4)
    )
    is_plain = triangles + quads == faces.widths
    counts, corners = np.zeros(len(cells), np.int64), np.zeros((len(cells), 8), np.int32)
    for solid in SOLIDS:
        alike = np.flatnonzero(is_plain & (triangles == solid.triangles) & (quads == solid.quads))
        for start in range(0, len(alike), _BATCH):
            batch = alike[start : start + _BATCH]
            own = faces.table(batch, solid.triangles + solid.quads)
            if solid.triangles and solid.quads:
                bases_first = np.argsort(widths[own] != solid.base, axis=1, kind="stable")
                own = np.take_along_axis(own, bases_first, axis=1)
            nodes, is_sound = _corners(solid, own, cells.faces)
            counts[batch[is_sound]] = solid.corners
            corners[batch, : solid.corners] = _upright(solid, nodes, points)
    return counts, corners


def _corners(solid: Solid, own: Array, faces: Ragged) -> tuple[Array, Array]:
    """From each cell's faces, bases first: its corners, and whether the faces fit that solid."""
    has_apex = solid.corners == solid.base + 1
    num_bases = 2 if solid.name == "wedge" else 1
    bases = faces.table(own[:, :num_bases], solid.base).astype(np.int32)
    sides = faces.table(own[:, num_bases:], 3 if has_apex else 4).astype(np.int32)
    base = bases[:, 0]
    # The place, from 1, that each node of a side has in the base.
    places = np.zeros(sides.shape, np.int8)
    for place in range(solid.base):
        places += (sides == base[:, place, None, None]) * np.int8(place + 1)
    if has_apex:
        top = np.where(places == 0, sides, 0).max(axis=(1, 2))[:, np.newaxis]
    else:
        # Of a base node's two neighbours around a side, the one outside the base lies above it.
        is_next = np.roll(places, -1, axis=2) == 0
        above = np.where(is_next, np.roll(sides, -1, axis=2), np.roll(sides, 1, axis=2))
        slots = np.zeros((len(own), solid.base + 1), np.int32)
        slots[np.arange(len(own))[:, None, None], np.minimum(places, solid.base)] = above
        top = slots[:, 1:]
    nodes = np.hstack([base, top])
    # Three faces meet at each corner, and four at a pyramid's apex.
    expected = 3 * nodes.sum(axis=1, dtype=np.int64) + (solid.name == "pyramid") * top[:, 0]
    found = bases.sum(axis=(1, 2), dtype=np.int64) + sides.sum(axis=(1, 2), dtype=np.int64)
    return nodes, (found == expected) & np.diff(np.sort(nodes, axis=1)).all(axis=1)


def _upright(solid: Solid, nodes: Array, points: Array) -> Array:
    """With the base anticlockwise as seen from above. Files differ in how they turn their faces."""
    at = points[nodes.T]
    with np.errstate(all="ignore"):
        normals = np.cross(at[2] - at[0], at[solid.base - 1] - at[1])
        heights = at[solid.base :].mean(axis=0) - at[: solid.base].mean(axis=0)
        is_inverted = (normals * heights).sum(axis=1) < 0
    turned = -np.arange(solid.base) % solid.base
    mirrored = np.append(turned, solid.base + turned)[: solid.corners]
    return np.where(is_inverted[:, np.newaxis], nodes[:, mirrored], nodes)
