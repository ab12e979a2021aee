"""The cells of a structured grid, whose points are numbered with the first axis fastest."""

import math
from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita._memory import require

# By the number of axes that have more than one point.
LATTICE_TYPES = ("vertex", "line", "quad", "hexahedron")
# Coordinates and corners, and the copies that are made of them on the way to a mesh.
_BYTES_PER_POINT = 400


def lattice_size(shape: Sequence[int]) -> int:
    """The number of points. A header alone can describe a huge grid, so this checks the memory."""
    if min(shape) < 0:
        raise GraphError(f"a grid cannot have {min(shape)} points along an axis")
    size = math.prod(shape)
    require(_BYTES_PER_POINT * size, f"a grid of {' x '.join(map(str, shape))} points")
    return size


def lattice_dimension(shape: Sequence[int]) -> int:
    return sum(length > 1 for length in shape)


def lattice_cells(shape: Sequence[int]) -> Array:
    """The corners of each cell, of the type in `LATTICE_TYPES`."""
    if not (size := lattice_size(shape)):
        return np.zeros((0, 1), np.int64)
    lengths = [length for length in shape if length > 1]
    lowest = np.arange(size).reshape(lengths[::-1])[(slice(-1),) * len(lengths)]
    corners = np.zeros(1, np.int64)
    for axis in range(len(lengths)):
        # The second axis walks back, so that the corners go round the face.
        beyond = corners[::-1] if axis == 1 else corners
        corners = np.append(corners, beyond + math.prod(lengths[:axis]))
    cells: Array = np.reshape(lowest, (-1, 1)) + corners
    return cells


def lattice_points(axes: Sequence[Array]) -> Array:
    """Every combination of the coordinates along the axes."""
    lattice_size([len(axis) for axis in axes])
    grids = np.meshgrid(*axes[::-1], indexing="ij", copy=False)
    return np.stack(grids[::-1], axis=-1).reshape(-1, len(axes))
