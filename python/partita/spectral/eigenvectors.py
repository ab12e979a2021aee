"""The lowest eigenvectors of L x = lambda M x: L is the Laplacian, M holds the vertex weights.

With y = sqrt(M) x this is an ordinary symmetric problem, whose first eigenvector, sqrt(M) 1, is
known and says nothing about the graph. Both solvers work on that form and leave that vector out.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from partita.spectral.piece import Floats, Piece

__all__: list[str] = []

# Up to this many vertices LAPACK's cubic cost is below the overhead of iterating.
DENSE_LIMIT = 400
# The least mass, as a share of the mean. Smaller is truer to zero weights but conditions worse.
MASS_FLOOR = 1e-4
# The residual, relative to the eigenvalue, at which a vector orders the vertices well enough.
TOLERANCE = 1e-3
# Relative to the largest degree, what rounding may leave in a residual or an eigenvalue.
ROUNDING = 1e-13
# Bounds the time spent on a graph whose eigenvectors will not settle.
MAX_ITERATIONS = 1000
# Factorising costs about the cube of the widest breadth-first level, and saves most iterations.
FACTOR_WIDTH = 3000


@dataclass(frozen=True)
class Modes:
    """Ascending eigenvalues, and eigenvectors in columns, orthonormal under `masses`."""

    values: Floats
    vectors: Floats
    masses: Floats


def lowest_modes(piece: Piece, count: int, rng: np.random.Generator) -> Modes:
    """Up to `count` modes of a connected piece of two vertices or more, Fiedler's first.

    The masses are the vertex weights over their mean.
    """
    n = piece.num_vertices
    mean = piece.vertex_weights.sum() / n
    masses = np.maximum(piece.vertex_weights / mean, MASS_FLOOR) if mean > 0 else np.ones(n)
    roots = np.sqrt(masses)
    unit = piece.edge_weights.max()
    diagonal = piece.degrees() / unit / masses
    couplings = piece.edge_weights / unit / (roots[piece.sources] * roots[piece.neighbors])
    constant = roots / np.sqrt(masses.sum())
    count = min(count, n - 1)

    if n <= DENSE_LIMIT:
        # No eigenvalue passes twice the largest degree, so this lifts the constant above them all.
        matrix = np.outer(3 * diagonal.max() * constant, constant)
        matrix[piece.sources, piece.neighbors] -= couplings
        matrix.flat[:: n + 1] += diagonal
        values, vectors = _dense_modes(matrix, count)
    else:
        entries = np.concatenate([diagonal, -couplings])
        rows = np.concatenate([np.arange(n), piece.sources])
        columns = np.concatenate([np.arange(n), piece.neighbors])
        laplacian = sparse.csr_matrix((entries, (rows, columns)), shape=(n, n))
        start = rng.standard_normal((n, count))
        precondition = _preconditioner(piece, laplacian)
        values, vectors = _sparse_modes(laplacian, constant, start, precondition)
    return Modes(np.maximum(values, 0) * unit, vectors / roots[:, None], masses)


def _dense_modes(matrix: Floats, count: int) -> tuple[Floats, Floats]:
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


def _preconditioner(
    piece: Piece, laplacian: sparse.csr_matrix[np.float64]
) -> Callable[[Floats], Floats]:
    """The inverse where the factors stay small, as on meshes; else the diagonal's inverse."""
    diagonal = laplacian.diagonal() + ROUNDING
    depths = csgraph.dijkstra(piece.adjacency(), indices=[0], unweighted=True)[0]
    if np.bincount(depths.astype(np.intp)).max() > FACTOR_WIDTH:
        return lambda block: block / diagonal[:, None]
    definite = laplacian.tocsc()
    definite.setdiag(diagonal * (1 + 1e3 * ROUNDING))
    factors = splu(
        definite, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    return lambda block: np.asarray(factors.solve(block), np.float64)


def _sparse_modes(
    laplacian: sparse.csr_matrix[np.float64],
    constant: Floats,
    start: Floats,
    precondition: Callable[[Floats], Floats],
) -> tuple[Floats, Floats]:
    """Knyazev's LOBPCG, a block method, so that a repeated eigenvalue yields all its vectors.

    SciPy's `eigsh` restarts from random vectors that no seed controls, and its `lobpcg` reports
    through warnings, which cannot be caught safely while other threads run.
    """
    count = start.shape[1]
    noise = ROUNDING * laplacian.diagonal().max()
    blocks = [start]
    for _ in range(MAX_ITERATIONS):
        spanning = np.column_stack([constant, *blocks])
        basis = linalg.qr(spanning, mode="economic", check_finite=False)[0][:, 1:]
        image = laplacian @ basis
        values, mixes = np.linalg.eigh(basis.T @ image)
        values, mixes = values[:count], mixes[:, :count]
        vectors = basis @ mixes
        residuals = image @ mixes - vectors * values
        if np.all(np.linalg.norm(residuals, axis=0) <= TOLERANCE * values + noise):
            break
        step = basis[:, count:] @ mixes[count:]
        blocks = [vectors, precondition(residuals), *([step] if len(blocks) > 1 else [])]
    else:
        warnings.warn(
            f"the eigenvectors of a graph of {len(constant)} vertices did not converge in "
            f"{MAX_ITERATIONS} iterations; the partition is valid, but its cut may be higher",
            RuntimeWarning,
            stacklevel=2,
        )
    return values, vectors
