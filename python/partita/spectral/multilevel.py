"""The multilevel eigensolver (Hendrickson and Leland 1995, section 4).

The eigenvectors of a graph contracted by matchings are projected up and refined on every second
level. LOBPCG refines them, with a multigrid cycle over the same levels as its preconditioner.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse

from partita import _core
from partita.graph._graph import Graph
from partita.spectral import eigenvectors
from partita.spectral.eigenvectors import Eigenproblem, Matrix, Modes, Operator
from partita.spectral.piece import Floats, Piece

__all__: list[str] = []

# The paper's values.
COARSE_SIZE = 200
REFINE_EVERY = 2
# Extra vectors are carried because contraction reorders close eigenvalues. Each costs time.
SPARE_MODES = 1
# The relative residual on coarse levels, whose vectors are only starts.
COARSE_TOLERANCE = 0.5
# The step of Jacobi smoothing. It must be under 1 to damp the roughest mode.
DAMPING = 0.8
# A correction that is constant on each group falls short, and is stretched by this factor.
STRETCH = 1.9
# Random matchings ignore the edge weights. If the heaviest edge exceeds the lightest by more than
# this factor, the single-level solver is more reliable.
WIDEST_RANGE = 1e3


@dataclass(frozen=True)
class Level:
    laplacian: Matrix
    constant: Floats
    precondition: Operator


# Refines the start vectors on a level, until the given number of them meet the tolerance.
Refiner: TypeAlias = Callable[[Level, Floats, int, float], tuple[Floats, Floats]]


def by_lobpcg(level: Level, start: Floats, wanted: int, tolerance: float) -> tuple[Floats, Floats]:
    return eigenvectors.lobpcg(
        level.laplacian,
        level.constant,
        start,
        level.precondition,
        wanted=wanted,
        tolerance=tolerance,
    )


def multilevel_modes(
    piece: Piece,
    count: int,
    rng: np.random.Generator,
    tolerance: float = eigenvectors.TOLERANCE,
    refine: Refiner = by_lobpcg,
) -> Modes:
    """As `lowest_modes`, in time nearly linear in the size of a mesh."""
    is_uneven = piece.edge_weights.max() > WIDEST_RANGE * piece.edge_weights.min()
    if piece.num_vertices <= eigenvectors.DENSE_LIMIT or is_uneven:
        return eigenvectors.lowest_modes(piece, count, rng, tolerance)
    problem = Eigenproblem(piece)
    laplacian, constant, finer = problem.sparse(), problem.constant, []
    for groups in _groupings(piece, rng):
        # These columns are orthonormal, so the coarse problem has the same symmetric form.
        coarse_constant = np.sqrt(np.bincount(groups, constant * constant))
        rows = (constant / coarse_constant[groups], groups, np.arange(len(groups) + 1))
        prolong = sparse.csr_matrix(rows, shape=(len(groups), len(coarse_constant)))
        finer.append((laplacian, constant, prolong))
        laplacian, constant = prolong.T.tocsr() @ (laplacian @ prolong), coarse_constant

    level = Level(laplacian, constant, eigenvectors.approximate_inverse(laplacian))
    carried = count + SPARE_MODES
    if len(constant) <= eigenvectors.DENSE_LIMIT:
        values, vectors = eigenvectors.dense_modes(laplacian.toarray(), constant, carried)
    else:
        start = rng.standard_normal((len(constant), carried))
        values, vectors = by_lobpcg(level, start, count, COARSE_TOLERANCE if finer else tolerance)
    while finer:
        laplacian, constant, prolong = finer.pop()
        level = Level(laplacian, constant, _cycle(laplacian, prolong, level.precondition))
        aim = COARSE_TOLERANCE if finer else tolerance
        values, vectors = refine(level, prolong @ vectors, count, aim)
    return problem.modes(values[:count], vectors[:, :count])


def _groupings(piece: Piece, rng: np.random.Generator) -> list[np.typing.NDArray[np.int32]]:
    """The maps between the levels that are refined, finest first."""
    block = _core.Block.of(Graph(piece.adjacency() > 0)._core)
    maps = block.coarsen(COARSE_SIZE, int(rng.integers(2**63)))
    groupings = maps[::REFINE_EVERY]
    for index, groups in enumerate(maps):
        if index % REFINE_EVERY:
            groupings[index // REFINE_EVERY] = groups[groupings[index // REFINE_EVERY]]
    return groupings


def _cycle(laplacian: Matrix, prolong: Matrix, solve_coarse: Operator) -> Operator:
    """Smooths, corrects on the coarser level, and smooths again."""
    steps = DAMPING / (laplacian.diagonal() + eigenvectors.ROUNDING)
    restrict = prolong.T.tocsr()

    def solve(right: Floats) -> Floats:
        guess: Floats = steps * right
        correction = solve_coarse(restrict @ (right - laplacian @ guess))
        guess += np.asarray(prolong @ (STRETCH * correction))
        guess += steps * (right - laplacian @ guess)
        return guess

    return solve
