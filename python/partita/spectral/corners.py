"""From points on a line, in a square or in a cube to 2, 4 or 8 sets of given weights.

Set s belongs to the corner whose signs are the bits of s, so that sets at neighbouring corners
differ in one bit.
"""

from __future__ import annotations

import itertools

import numpy as np

from partita import _core
from partita._arrays import Labels
from partita.spectral.piece import Floats, Indices

__all__: list[str] = []

# A cube's planes are turned one by one until no angle passes this. A looser bound stops at saddles.
SETTLED_ANGLE = 1e-5
# This limit bounds the time where no rotation is much better than another.
ROTATION_SWEEPS = 50


def corners(dimensions: int) -> Floats:
    return np.array(list(itertools.product((-1.0, 1.0), repeat=dimensions)))


def rotated(points: Floats, masses: Floats) -> Floats:
    """Turns orthonormal coordinates to bring the points nearest to the corners.

    That minimises the sum of (1 - x**2)**2, and so of x**4. In one plane, with z = x + iy, only
    the real part of z**4 changes, so the best angle has a closed form.
    """
    points = points.copy()
    for _ in range(ROTATION_SWEEPS):
        largest = 0.0
        for first, second in itertools.combinations(range(points.shape[1]), 2):
            plane = points[:, first] + 1j * points[:, second]
            angle = float(np.angle(-(masses @ np.square(np.square(plane))))) / 4
            plane *= np.exp(-1j * angle)
            points[:, first], points[:, second] = plane.real, plane.imag
            largest = max(largest, abs(angle))
        if largest < SETTLED_ANGLE:
            break
    return points


def assign(points: Floats, weights: Floats, targets: Floats) -> Labels:
    """Gives each corner its target weight, from the points nearest to it."""
    return _core.assign_corners(points.ravel(), weights, targets.tolist())


def symmetries(dimensions: int) -> list[tuple[Floats, Indices]]:
    """Each way to reflect and exchange the axes: its matrix, and where it sends each corner."""
    places, found = corners(dimensions), []
    for axes in itertools.permutations(np.eye(dimensions)):
        for signs in places[::-1]:
            matrix = np.array(axes) * signs
            found.append((matrix, (places @ matrix @ places.T).argmax(axis=1)))
    return found
