"""The lowest eigenvectors of L x = lambda M x: L is the Laplacian, M holds the vertex weights.

With y = sqrt(M) x this is an ordinary symmetric problem, whose first eigenvector, sqrt(M) 1, is
known and says nothing about the graph. Both solvers work on that form and leave that vector out.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from partita._errors import warn
from partita.spectral.piece import Floats, Piece

__all__: list[str] = []

Matrix: TypeAlias = "sparse.csr_matrix[np.float64]"
Operator: TypeAlias = Callable[[Floats], Floats]

# Up to this many vertices LAPACK's cubic cost is below the overhead of iterating.
DENSE_LIMIT = 400
# The least mass, as a share of the mean. A smaller one models a weight of 0 more closely, but makes
# the matrix worse conditioned.
MASS_FLOOR = 1e-4
# The residual, relative to the eigenvalue, at which a vector orders the vertices well enough.
TOLERANCE = 1e-3
# Relative to the largest degree, what rounding may leave in a residual or an eigenvalue.
ROUNDING = 1e-13
# Bounds the time spent on a graph whose eigenvectors will not settle.
MAX_ITERATIONS = 1000
# The matrix is factorised if no breadth-first level is wider than this. That costs about the cube
# of the width, and saves most iterations.
FACTOR_WIDTH = 3000
# A spare vector is improved while its eigenvalue is within this factor of a wanted one.
NEAR = 1.5


@dataclass(frozen=True)
class Modes:
    """Ascending eigenvalues, and eigenvectors in columns, orthonormal under `masses`."""

    values: Floats
    vectors: Floats
    masses: Floats


class Eigenproblem:
    """The symmetric form for a connected piece. A mass is a vertex weight over the mean."""

    def __init__(self, piece: Piece) -> None:
        self.piece, n = piece, piece.num_vertices
        mean = piece.vertex_weights.sum() / n
        self.masses = np.maximum(piece.vertex_weights / mean, MASS_FLOOR) if mean else np.ones(n)
        self.roots = np.sqrt(self.masses)
        self.constant = self.roots / np.sqrt(self.masses.sum())
        self.unit = piece.edge_weights.max()
        self.diagonal = piece.degrees() / self.unit / self.masses
        ends = self.roots[piece.sources] * self.roots[piece.neighbors]
        self.couplings = piece.edge_weights / self.unit / ends

    def dense(self) -> Floats:
        matrix = np.diag(self.diagonal)
        matrix[self.piece.sources, self.piece.neighbors] = -self.couplings
        return matrix

    def sparse(self) -> Matrix:
        vertices = np.arange(self.piece.num_vertices)
        entries = np.concatenate([self.diagonal, -self.couplings])
        rows = np.concatenate([vertices, self.piece.sources])
        columns = np.concatenate([vertices, self.piece.neighbors])
        return sparse.csr_matrix((entries, (rows, columns)), shape=(len(vertices),) * 2)

    def modes(self, values: Floats, vectors: Floats) -> Modes:
        return Modes(np.maximum(values, 0) * self.unit, vectors / self.roots[:, None], self.masses)


def lowest_modes(
    piece: Piece, count: int, rng: np.random.Generator, tolerance: float = TOLERANCE
) -> Modes:
    """Up to `count` modes of a connected piece of two vertices or more, Fiedler's first."""
    problem, n = Eigenproblem(piece), piece.num_vertices
    count = min(count, n - 1)
    if n <= DENSE_LIMIT:
        return problem.modes(*dense_modes(problem.dense(), problem.constant, count))
    laplacian, start = problem.sparse(), rng.standard_normal((n, count))
    inverse = approximate_inverse(laplacian)
    values, vectors = lobpcg(
        laplacian, problem.constant, start, inverse, wanted=count, tolerance=tolerance
    )
    return problem.modes(values, vectors)


def dense_modes(laplacian: Floats, constant: Floats, count: int) -> tuple[Floats, Floats]:
    # No eigenvalue passes twice the largest degree, so this lifts the constant above them all.
    matrix = laplacian + np.outer(3 * laplacian.diagonal().max() * constant, constant)
    try:
        values, vectors = linalg.eigh(
            matrix.T, subset_by_index=(0, count - 1), driver="evx", check_finite=False
        )
        if len(values) == count:
            return np.asarray(values, np.float64), np.asarray(vectors, np.float64)
    except linalg.LinAlgError:
        pass
    # Asking for a subset can fail when it ends inside a tight cluster, as a clique's does.
    all_values, all_vectors = np.linalg.eigh(matrix)
    return all_values[:count], all_vectors[:, :count]


def approximate_inverse(laplacian: Matrix) -> Operator:
    """The inverse where the factors stay small, as on meshes; else the diagonal's inverse."""
    diagonal = laplacian.diagonal() + ROUNDING
    depths = csgraph.dijkstra(abs(laplacian), indices=[0], unweighted=True)[0]
    if np.bincount(depths.astype(np.intp)).max() > FACTOR_WIDTH:
        return lambda vector: vector / diagonal
    definite = laplacian.tocsc()
    definite.setdiag(diagonal * (1 + 1e3 * ROUNDING))
    try:
        factors = splu(
            definite,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        if "malloc" not in str(error).lower():
            raise
        raise MemoryError("the eigensolver's factors do not fit the memory") from None
    return lambda vector: np.asarray(factors.solve(vector), np.float64)


def lobpcg(
    laplacian: Matrix,
    constant: Floats,
    start: Floats,
    precondition: Operator,
    *,
    wanted: int,
    tolerance: float,
) -> tuple[Floats, Floats]:
    """Knyazev's LOBPCG, a block method, so that a repeated eigenvalue yields all its vectors.

    The first `wanted` vectors must converge. Any others keep them from settling on higher modes.

    SciPy's `eigsh` restarts from random vectors that no seed controls, and its `lobpcg` reports
    through warnings, which cannot be caught safely while other threads run.
    """
    count = start.shape[1]
    noise = ROUNDING * laplacian.diagonal().max()
    # Vectors are rows here: LAPACK then copies nothing, and SciPy is faster on one at a time.
    rows = list(start.T)
    for _ in range(MAX_ITERATIONS):
        spanning = np.array([constant, *rows]).T
        basis = linalg.qr(spanning, overwrite_a=True, mode="economic", check_finite=False)[0].T[1:]
        image = np.array([laplacian @ row for row in basis])
        values, mixes = np.linalg.eigh(basis @ image.T)
        values, mixes = values[:count], mixes[:, :count].T
        vectors = mixes @ basis
        residuals = mixes @ image - vectors * values[:, np.newaxis]
        unsettled = np.linalg.norm(residuals, axis=1) > tolerance * values + noise
        if not unsettled[:wanted].any():
            break
        unsettled[wanted:] &= values[wanted:] < NEAR * values[wanted - 1]
        steps = mixes[unsettled, count:] @ basis[count:] if len(rows) > count else ()
        rows = [*vectors, *map(precondition, residuals[unsettled]), *steps]
    else:
        warn(
            f"the eigenvectors of a graph of {len(constant)} vertices did not converge in "
            f"{MAX_ITERATIONS} iterations; the partition is valid, but its cut may be higher",
            RuntimeWarning,
        )
    return values, vectors.T
