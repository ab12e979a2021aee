"""Points that lie in the same place."""

import numpy as np

from partita._arrays import Array


def first_in_same_place(points: Array) -> Array:
    """For each point, the first one that has exactly its coordinates."""
    order = np.lexsort(points.T)
    ordered = points[order]
    is_new = np.ones(len(points), bool)
    is_new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    first = np.empty_like(order)
    first[order] = order[is_new][np.cumsum(is_new) - 1]
    return first


def merged(first: Array) -> tuple[Array, Array]:
    """The points that remain if each gives way to its `first`, and the new number of each point."""
    remains = first == np.arange(len(first))
    return np.flatnonzero(remains), (np.cumsum(remains) - 1)[first]
