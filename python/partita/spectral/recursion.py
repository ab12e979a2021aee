"""Any number of parts by repeated bisection (Hendrickson and Leland 1995, section 2)."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from partita.graph._graph import Graph
from partita.spectral.assignment import SideLimits
from partita.spectral.bisection import bisect
from partita.spectral.piece import Floats, Piece

__all__: list[str] = []


class CoarseProblemLike(Protocol):
    """What the solver reads of a `partita.CoarseProblem`, which lies in a higher layer."""

    @property
    def graph(self) -> Graph: ...
    @property
    def k(self) -> int: ...
    @property
    def targets(self) -> Floats: ...
    @property
    def max_weights(self) -> NDArray[np.int64]: ...
    @property
    def seed(self) -> int: ...


def solve(problem: CoarseProblemLike) -> NDArray[np.int32]:
    """Label each vertex of `problem.graph` with one of `problem.k` parts.

    Each bisection sorts the vertices along the Fiedler vector of the weighted Laplacian, or along
    several directions where its eigenvalue repeats, and takes the least cut within the limits.
    Nothing is refined, and heavy vertices may leave a part over its limit: the engine does both
    repairs. A part stays empty only if its target is 0 or the vertices run out.

    The labels repeat for a seed, given one build and thread setting of LAPACK. A `RuntimeWarning`
    says when the eigenvectors of a large graph did not converge.
    """
    vertex_weights, targets, max_weights = _single_constraint(problem)
    matrix = problem.graph.to_scipy()
    sources = np.repeat(np.arange(len(vertex_weights)), np.diff(matrix.indptr))
    # An edge of weight 0 is free to cut, so it must not hold two components together.
    binding = matrix.data > 0
    piece = Piece(
        vertex_weights,
        sources[binding],
        matrix.indices[binding].astype(np.intp),
        matrix.data[binding].astype(np.float64),
    )
    parts = np.flatnonzero(targets).astype(np.int32)
    rng = np.random.default_rng(problem.seed)
    return parts[_split(piece, targets[parts], max_weights[parts], rng)]


def _single_constraint(problem: CoarseProblemLike) -> tuple[Floats, Floats, Floats]:
    """Vertex weights, targets and limits, with several constraints averaged into one."""
    n, k = problem.graph.num_vertices, problem.k
    weights = np.asarray(problem.graph.vertex_weights, np.float64).reshape(n, -1)
    targets = np.asarray(problem.targets, np.float64).reshape(k, -1)
    shares = (targets / targets.sum(axis=0)).mean(axis=1)
    totals = weights.sum(axis=0)
    if not totals.any():
        return np.ones(n), shares, np.ceil(n * shares)
    scales = np.divide(totals.max(), totals, out=np.zeros_like(totals), where=totals > 0)
    max_weights = np.asarray(problem.max_weights, np.float64).reshape(k, -1)
    return weights @ scales, shares, (max_weights * scales).sum(axis=1)


def _split(
    piece: Piece, targets: Floats, max_weights: Floats, rng: np.random.Generator
) -> NDArray[np.int32]:
    n, k = piece.num_vertices, len(targets)
    if n <= k or k == 1:
        labels = np.zeros(n, dtype=np.int32)
        if k > 1:
            roomiest = np.argsort(-max_weights, kind="stable")
            labels[np.argsort(-piece.vertex_weights, kind="stable")] = roomiest[:n]
        return labels

    halves = slice(0, k // 2), slice(k // 2, k)
    first = bisect(piece, _side_limits(piece, targets, max_weights, halves), rng)
    labels = np.empty(n, dtype=np.int32)
    for side, parts in zip((first, ~first), halves, strict=True):
        labels[side] = parts.start
        if parts.stop - parts.start > 1:
            labels[side] += _split(piece.induced(side), targets[parts], max_weights[parts], rng)
    return labels


def _side_limits(
    piece: Piece, targets: Floats, max_weights: Floats, halves: tuple[slice, slice]
) -> SideLimits:
    scale = piece.vertex_weights.sum() / targets.sum()

    def side(parts: slice) -> tuple[float, float, int]:
        count = parts.stop - parts.start
        capacity = float(max_weights[parts].sum())
        target = min(float(scale * targets[parts].sum()), capacity)
        # The slack is shared with the bisections still to come on this side.
        later = math.ceil(math.log2(count))
        return target, capacity - (capacity - target) * later / (later + 1), count

    first, second = map(side, halves)
    return SideLimits((first[0], second[0]), (first[1], second[1]), (first[2], second[2]))
