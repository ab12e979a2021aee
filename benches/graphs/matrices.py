"""Patterns of sparse matrices that are no mesh."""

from __future__ import annotations

import math

import numpy as np

from benches.graphs.csr import Csr, from_pairs

DENSE_ROWS = 20
EXPONENT = 0.7


def arrow(rows: int) -> Csr:
    """A tridiagonal matrix, bordered by dense rows that each meet about a tenth of it."""
    chain, length = np.arange(rows - 1), rows // 10
    border = rows + np.arange(DENSE_ROWS).repeat(length)
    met = np.random.default_rng(0).integers(rows, size=len(border))
    return from_pairs(rows + DENSE_ROWS, np.r_[chain, border], np.r_[chain + 1, met])


def power_law(rows: int) -> Csr:
    """Each row meets two others, chosen with a chance that falls as a power of their number."""
    chance = np.arange(1, rows + 1) ** -EXPONENT
    first = np.arange(rows).repeat(2)
    second = np.random.default_rng(0).choice(rows, len(first), p=chance / chance.sum())
    return from_pairs(rows, first[first != second], second[first != second])


def torus(side: int, dimensions: int) -> Csr:
    """The periodic lattice with `side` vertices along each axis."""
    shape = [side] * dimensions
    ids = np.arange(math.prod(shape)).reshape(shape)
    following = np.concatenate([np.roll(ids, 1, axis).ravel() for axis in range(dimensions)])
    return from_pairs(ids.size, np.tile(ids.ravel(), dimensions), following)
