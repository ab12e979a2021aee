"""From eigenvectors to two sides: directions to sort the vertices along, and where to cut."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from partita.spectral.eigenvectors import Modes
from partita.spectral.piece import Floats, Indices, Mask, Piece

__all__: list[str] = []

# Eigenvalues within this factor of Fiedler's count as repeated, since coarsening moves equal
# eigenvalues apart.
TIE = 1.2
# Within this factor a mix of the vectors often sweeps to a lower cut than Fiedler's vector does.
NEAR_TIE = 3.0
# Random mixes that are tried besides the vectors themselves. More lower the cut and take longer.
RANDOM_DIRECTIONS = 4
# Steps that turn a direction towards a two-valued vector. A few align it with the axes of a grid.
TURNS = 5


@dataclass(frozen=True)
class SideLimits:
    """The targets and limits of a bisection. Each pair holds the first side, then the second."""

    targets: tuple[float, float]
    max_weights: tuple[float, float]
    min_vertices: tuple[int, int]


def spectral_orders(modes: Modes, rng: np.random.Generator) -> Indices:
    """One order of the vertices per row, each along a direction of the lowest eigenspace."""
    basis = modes.vectors[:, modes.values <= NEAR_TIE * modes.values[0]].T
    coordinates = [basis]
    if len(basis) > 1:
        coordinates.append(rng.standard_normal((RANDOM_DIRECTIONS, len(basis))) @ basis)
    tied = basis[: np.count_nonzero(modes.values <= TIE * modes.values[0])]
    if len(tied) > 1:
        starts = rng.standard_normal((len(tied), len(tied)))
        coordinates.append(_turned(starts, tied, modes.masses) @ tied)
    return np.argsort(np.concatenate(coordinates), axis=1, kind="stable")


def _turned(directions: Floats, basis: Floats, masses: Floats) -> Floats:
    """Turn each direction to a stationary point of its vector's fourth moment.

    Among vectors of one norm a two-valued one, a true bisection, has the least fourth moment; on
    a grid these points are the axes. The step is the fixed-point rule of FastICA.
    """
    weighted = (basis * masses).T * masses.sum()
    for _ in range(TURNS):
        directions = directions / np.linalg.norm(directions, axis=1, keepdims=True)
        vectors = directions @ basis
        moved = (vectors * vectors * vectors) @ weighted - 3 * directions
        directions = np.where(moved.any(axis=1, keepdims=True), moved, directions)
    return directions


def best_sweep(piece: Piece, orders: Indices, limits: SideLimits) -> tuple[Mask, bool]:
    """The best first side among the heads and tails of `orders`, and whether it keeps the limits.

    Best is the least overload, then the least cut, then the nearest to the targets.
    """
    count, n = orders.shape
    ranks = np.empty_like(orders)
    ranks[np.arange(count)[:, None], orders] = np.arange(count * n).reshape(count, n)

    # A vertex that joins the head adds its degree to the cut, less twice its edges into the head.
    once = piece.sources < piece.neighbors
    later = np.maximum(
        ranks.take(piece.sources[once], axis=1), ranks.take(piece.neighbors[once], axis=1)
    )
    closed = np.bincount(later.ravel(), np.tile(piece.edge_weights[once], count), count * n)
    cuts = _running_sums(piece.degrees()[orders] - 2 * closed.reshape(count, n))
    heads = _running_sums(piece.vertex_weights[orders])

    # Rows past `count` read the orders backwards; column j takes the first j vertices of a row.
    total = heads[:, -1:]
    sizes = slice(limits.min_vertices[0], n - limits.min_vertices[1] + 1)
    cuts = np.concatenate([cuts, cuts[:, ::-1]])[:, sizes]
    weights = np.concatenate([heads, total - heads[:, ::-1]])[:, sizes]
    first_limit, second_limit = limits.max_weights
    overloads = np.maximum(weights - first_limit, 0)
    overloads += np.maximum(total[0] - weights - second_limit, 0)

    least = overloads.min()
    rows, columns = np.nonzero(overloads == least)
    misses = np.abs(weights[rows, columns] - limits.targets[0])
    best = np.lexsort((misses, cuts[rows, columns]))[0]
    order = orders[rows[best]] if rows[best] < count else orders[rows[best] - count, ::-1]
    first = np.zeros(n, dtype=np.bool_)
    first[order[: sizes.start + columns[best]]] = True
    return first, bool(least == 0)


def _running_sums(rows: Floats) -> Floats:
    """The sums of the first 0, 1, ... n entries of each row."""
    sums = np.zeros((rows.shape[0], rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    return sums
