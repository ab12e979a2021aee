"""Parts drawn on a mesh's cells or, for a solid, on its surface."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from partita._arrays import Array, Labels
from partita.mesh._blocks import SHAPES
from partita.mesh._cells import Cells
from partita.plot._view import strokes, viewed

# The corners of each face, in order around it.
_FACES = {
    "tetra": ["012", "013", "023", "123"],
    "pyramid": ["0123", "014", "124", "234", "304"],
    "wedge": ["012", "345", "0143", "1254", "2035"],
    "hexahedron": ["0123", "4567", "0154", "1265", "2376", "3047"],
    "voxel": ["0132", "4576", "0154", "1375", "3267", "2046"],
    "pixel": ["0132"],
}
# The outlines of more faces than this would hide their colours.
_MOST_OUTLINED = 30_000
# The light comes from the upper left, in the viewer's axes.
_LIGHT = np.array([-0.35, 0.6, 0.72])


def has_faces(cells: Cells) -> bool:
    numbers = [np.unique(block.shapes) for block in cells.top if block.shapes is not None]
    shapes = [SHAPES[number] for each in numbers for number in each]
    return cells.dimension >= 2 and all(s.dimension < 3 or s.name in _FACES for s in shapes)


def faces_of(cells: Cells) -> tuple[Array, Array]:
    """The corners of each visible face, padded by repeating the last, and the cell of each."""
    pieces, owners, are_shells, first = [], [], [], 0
    for block in cells.top:
        for shape, places, corners in block.corners().tables():
            for face in _FACES.get(shape.name, [None] if shape.dimension == 2 else []):
                pieces.append(corners if face is None else corners[:, list(map(int, face))])
                owners.append(first + places)
                are_shells.append(np.full(len(places), shape.dimension == 2))
        first += block.size
    width = max(piece.shape[1] for piece in pieces)
    faces = np.concatenate([np.pad(p, [(0, 0), (0, width - p.shape[1])], "edge") for p in pieces])
    owner = np.concatenate(owners)
    if cells.dimension == 2:
        return faces, owner
    # An inner face comes twice. A sum of random keys names a face in any order of its corners.
    keys = np.random.default_rng(0).integers(2**64, size=cells.num_nodes, dtype=np.uint64)
    names = np.concatenate([keys[piece].sum(axis=1) for piece in pieces])
    _, places, counts = np.unique(names, return_index=True, return_counts=True)
    single, is_shell = places[counts == 1], np.concatenate(are_shells)
    shown = np.append(single[~is_shell[single]], np.flatnonzero(is_shell))
    return faces[shown], owner[shown]


def draw_mesh(axes: Axes, cells: Cells, points: Array, labels: Labels, colours: Array) -> None:
    faces, owner = faces_of(cells)
    places, parts = viewed(points), labels[owner]
    corners, fills = places[faces], colours[parts]
    if places.shape[1] == 3:
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
        lit = np.abs(normals @ _LIGHT) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
        # The far faces come first, and the near ones cover them.
        order = np.argsort(corners[..., 2].mean(axis=1))
        corners, fills = corners[order, :, :2], (fills * (0.6 + 0.4 * lit[:, np.newaxis]))[order]
    elif len(faces):
        axes.plot(*strokes(places, *_borders(faces, parts)), c="0.1", lw=0.9)
    is_fine = len(faces) > _MOST_OUTLINED
    polygons = PolyCollection(
        corners,  # type: ignore[arg-type]
        facecolors=fills,
        edgecolors=fills * (1 if is_fine else 0.72),
        linewidths=0.25,
        rasterized=is_fine,
    )
    axes.add_collection(polygons)
    axes.autoscale_view()


def _borders(faces: Array, parts: Labels) -> tuple[Array, Array]:
    """The ends of the sides that do not lie between two faces of one part."""
    starts, ends = faces.ravel().astype(np.int64), np.roll(faces, 1, axis=1).ravel()
    sides = np.minimum(starts, ends) << 32 | np.maximum(starts, ends)
    order = np.flatnonzero(starts != ends)
    order = order[np.argsort(sides[order])]
    sides, part = sides[order], parts[order // faces.shape[1]]
    is_paired = (sides[1:] == sides[:-1]) & (part[1:] == part[:-1])
    border = order[~(np.append(is_paired, False) | np.append(False, is_paired))]
    return starts[border], ends[border]
