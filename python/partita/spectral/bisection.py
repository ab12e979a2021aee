"""One spectral bisection, of a piece that may be disconnected."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csgraph

from partita.spectral.assignment import SideLimits, best_sweep, spectral_orders
from partita.spectral.eigenvectors import lowest_modes
from partita.spectral.piece import Floats, Indices, Mask, Piece

__all__: list[str] = []

# Enough for the threefold eigenvalue of a cube or a sphere; each one more slows every call.
MODES = 3


def bisect(piece: Piece, limits: SideLimits, rng: np.random.Generator) -> Mask:
    """Mark the vertices of the first side."""
    # On a symmetric matrix strong components are the components, and need no transpose.
    count, components = csgraph.connected_components(piece.adjacency(), connection="strong")
    if count == 1:
        return best_sweep(piece, _orders(piece, rng), limits)[0]
    return _bisect_components(piece, components.astype(np.intp), limits, rng)


def _orders(connected: Piece, rng: np.random.Generator) -> Indices:
    if connected.num_vertices == 1:
        return np.zeros((1, 1), dtype=np.intp)
    return spectral_orders(lowest_modes(connected, MODES, rng), rng)


def _bisect_components(
    piece: Piece, components: Indices, limits: SideLimits, rng: np.random.Generator
) -> Mask:
    """Assign whole components, and split the heaviest only if that leaves a side too heavy.

    The eigenvectors of the whole piece would be constant on each component, and order nothing.
    """
    weights = np.bincount(components, piece.vertex_weights).astype(np.float64)
    grouped = np.argsort(components, kind="stable")

    packings = [_pack(weights, room)[components[grouped]] for room in limits.max_weights]
    whole = np.array([np.concatenate([grouped[packed], grouped[~packed]]) for packed in packings])
    first, balanced = best_sweep(piece, whole, limits)
    if balanced and np.array_equal(first[piece.sources], first[piece.neighbors]):
        return first

    heaviest = components == weights.argmax()
    inner = np.flatnonzero(heaviest)[_orders(piece.induced(heaviest), rng)]
    inner = np.concatenate([inner, inner[:, ::-1]])
    others = grouped[~heaviest[grouped]]
    weights[weights.argmax()] = 0
    orders = [whole]
    for room in limits.targets:
        packed = _pack(weights, room)[components[others]]
        head, tail = (np.tile(others[side], (len(inner), 1)) for side in (packed, ~packed))
        orders.append(np.hstack([head, inner, tail]))
    return best_sweep(piece, np.concatenate(orders), limits)[0]


def _pack(weights: Floats, room: float) -> Mask:
    """Mark what first-fit decreasing puts into `room`, taking a whole run of items at a time."""
    packed = np.zeros(len(weights), dtype=np.bool_)
    waiting = np.argsort(-weights, kind="stable")
    while len(waiting := waiting[weights[waiting] <= room]):
        sums = np.cumsum(weights[waiting])
        run = np.searchsorted(sums, room, side="right")
        packed[waiting[:run]] = True
        room -= sums[run - 1]
        waiting = waiting[run:]
    return packed
