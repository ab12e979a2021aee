"""From points in any number of dimensions to the page."""

import numpy as np

from partita._arrays import Array

# Rows: right, up and towards the viewer, who looks down on the front corner with z upright.
_AZIMUTH, _ELEVATION = np.radians(-55), np.radians(28)
_TOWARDS = np.array([np.cos(_AZIMUTH), np.sin(_AZIMUTH), np.tan(_ELEVATION)]) * np.cos(_ELEVATION)
_RIGHT = np.array([-np.sin(_AZIMUTH), np.cos(_AZIMUTH), 0])
_CAMERA = np.array([_RIGHT, np.cross(_TOWARDS, _RIGHT), _TOWARDS])
# An axis that spans less than this share of the longest is flat.
_FLAT = 1e-9


def viewed(points: Array) -> Array:
    """Shape (n, 2) for points in a plane of two axes, else (n, 3) with the depth last."""
    # The caller's units are kept, for drawing on top, unless Matplotlib cannot resolve them.
    if not 1e-9 < (largest := np.abs(points).max() or 1) < 1e30:
        points = points / largest
    spans = np.ptp(points, axis=0)
    points = points[:, spans > _FLAT * spans.max()][:, :3]
    if points.shape[1] == 3:
        return np.asarray(points @ _CAMERA.T)
    return np.pad(points, [(0, 0), (0, 2 - points.shape[1])])


def strokes(places: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """Segments as the x and y of one line with gaps, which draws far faster than a collection."""
    line = np.full((len(starts), 3, 2), np.nan)
    line[:, 0], line[:, 1] = places[starts, :2], places[ends, :2]
    return line[..., 0].ravel(), line[..., 1].ravel()
