"""From points on a line, in a square or in a cube to 2, 4 or 8 sets of given weights.

Set s belongs to the corner whose signs are the bits of s, so that sets at neighbouring corners
differ in one bit.
"""

from __future__ import annotations

import itertools

import numpy as np

from partita._arrays import Labels
from partita.spectral.piece import Floats, Indices

__all__: list[str] = []

# A cube's planes are turned one by one until no angle passes this. A looser bound stops at saddles.
SETTLED_ANGLE = 1e-5
# This limit bounds the time where no rotation is much better than another.
ROTATION_SWEEPS = 50
# How often each corner's price is set. With too few, the last sets get points far from their
# corners.
PRICE_SWEEPS = 8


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
    """Gives each corner its target weight, from the points nearest to it.

    Each corner has a price, which is set in turn so that the right weight prefers that corner.
    The corners then take their points one after the other, which makes the weights exact.
    """
    count, dimensions = len(targets), points.shape[1]
    values = corners(dimensions) @ points.T
    for corner in list(range(count)) * (PRICE_SWEEPS if dimensions > 1 else 0):
        margins = values[corner] - np.delete(values, corner, axis=0).max(axis=0)
        order, size = _best_prefix(margins, weights, targets[corner])
        values[corner] -= margins[order[max(size - 1, 0) : size + 1]].mean()

    labels, free = np.full(len(points), count - 1, np.int32), np.arange(len(points))
    shortfall = 0.0
    for corner in range(count - 1):
        margins = values[corner, free] - values[corner + 1 :, free].max(axis=0)
        order, size = _best_prefix(margins, weights[free], targets[corner] + shortfall)
        taken, free = free[order[:size]], free[order[size:]]
        labels[taken] = corner
        shortfall += targets[corner] - weights[taken].sum()
    return labels


def _best_prefix(margins: Floats, weights: Floats, target: float) -> tuple[Indices, int]:
    """The points by falling margin, and how many of them come nearest to weighing `target`."""
    order = np.argsort(-margins, kind="stable")
    sorted_weights = weights[order]
    return order, int(np.searchsorted(np.cumsum(sorted_weights) - sorted_weights / 2, target))


def symmetries(dimensions: int) -> list[tuple[Floats, Indices]]:
    """Each way to reflect and exchange the axes: its matrix, and where it sends each corner."""
    places, found = corners(dimensions), []
    for axes in itertools.permutations(np.eye(dimensions)):
        for signs in places[::-1]:
            matrix = np.array(axes) * signs
            found.append((matrix, (places @ matrix @ places.T).argmax(axis=1)))
    return found
