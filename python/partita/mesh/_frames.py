"""Coordinate systems and rigid motions of points with three coordinates. Angles are in degrees."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError


class Frame(NamedTuple):
    origin: Array
    axes: Array
    """One in each row."""

    def placed(self, points: Array) -> Array:
        placed: Array = self.origin + np.einsum("...i,ij->...j", points, self.axes)
        return placed


def unit(vector: Array) -> Array:
    length = np.sqrt((vector * vector).sum())
    if not 0 < length < np.inf:
        raise GraphError("the points that should give an axis coincide or lie on one line")
    direction: Array = vector / length
    return direction


def axes_along(first: Array, towards: Array) -> Array:
    """Right-handed axes. The second is in the plane of the two vectors."""
    third = unit(np.cross(first, towards))
    return np.array([unit(first), np.cross(third, unit(first)), third])


def rotated(points: Array, start: Array, end: Array, degrees: float | Array) -> Array:
    """About the axis from `start` to `end`, by one angle or by a column of them."""
    axis, arms, angle = unit(end - start), points - start, np.radians(degrees)
    along = (arms * axis).sum(-1, keepdims=True) * axis
    turned: Array = (arms - along) * np.cos(angle) + np.cross(axis, arms) * np.sin(angle)
    moved: Array = start + along + turned
    return moved


def from_cylindrical(points: Array) -> Array:
    radius, angle, height = points.T
    angle = np.radians(angle)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), height])


def from_spherical(radius: Array, longitude: Array, latitude: Array) -> Array:
    tilt = np.radians(latitude)
    cylindrical = [radius * np.cos(tilt), longitude, radius * np.sin(tilt)]
    return from_cylindrical(np.column_stack(cylindrical))
