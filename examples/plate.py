"""The mesh of the examples: triangles on a square plate with a round hole."""

import numpy as np
from scipy.spatial import Delaunay

HOLE_RADIUS = 0.4


def plate_with_hole(rings: int) -> tuple[np.ndarray, np.ndarray]:
    """Points and triangles, on rings that turn from the hole's circle into the outer square."""
    spokes = 8 * (3 * rings // 4)
    angles = 2 * np.pi * np.arange(spokes) / spokes
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    square = circle / np.abs(circle).max(axis=1, keepdims=True)
    # The cells grow with their distance from the hole.
    shares = (np.geomspace(1, 3, rings + 1)[:, np.newaxis, np.newaxis] - 1) / 2
    points = ((1 - shares) * HOLE_RADIUS * circle + shares * square).reshape(-1, 2)
    triangles = Delaunay(points).simplices
    # The first ring alone spans the hole.
    return points, triangles[triangles.max(axis=1) >= spokes]
