"""An overlapping Schwarz preconditioner for SciPy's conjugate gradients.

It solves Poisson's equation by linear finite elements, and compares subdomains from a partition
with blocks of consecutive indices.
"""

import numpy as np
from plate import plate_with_hole
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg, splu

import partita

RINGS = 32
PARTS = 16


def stiffness(points: np.ndarray, triangles: np.ndarray) -> sparse.csr_array:
    """The Laplacian on the nodes inside the outer square, where the solution is held at 0."""
    corners = points[triangles]
    sides = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    areas = np.abs(np.linalg.det(sides[:, :2])) / 2
    entries = sides @ sides.transpose(0, 2, 1) / (4 * areas[:, np.newaxis, np.newaxis])
    rows, columns = np.repeat(triangles, 3, axis=1), np.tile(triangles, 3)
    matrix = sparse.csr_array((entries.ravel(), (rows.ravel(), columns.ravel())))
    inside = np.flatnonzero(np.abs(points).max(axis=1) < 1 - 1e-9)
    return matrix[inside][:, inside]


def schwarz(matrix: sparse.csr_array, subdomains: list[partita.Subdomain]) -> LinearOperator:
    """Solves on each subdomain and adds the results up, which keeps the symmetry that CG needs."""
    blocks = [subdomain.local_to_global for subdomain in subdomains]
    factors = [splu(matrix[block][:, block].tocsc()) for block in blocks]

    def apply(residual: np.ndarray) -> np.ndarray:
        result = np.zeros(len(residual))
        for block, factor in zip(blocks, factors, strict=True):
            result[block] += factor.solve(residual[block])
        return result

    return LinearOperator(matrix.shape, apply, dtype=float)


def iterations(matrix: sparse.csr_array, preconditioner: LinearOperator | None) -> int:
    steps = []
    load = np.random.default_rng(0).random(matrix.shape[0])
    _, status = cg(matrix, load, atol=0, M=preconditioner, callback=steps.append)
    if status:
        raise RuntimeError("CG did not converge")
    return len(steps)


def main() -> None:
    matrix = stiffness(*plate_with_hole(RINGS))
    graph, count = partita.Graph.from_matrix(matrix), matrix.shape[0]
    splits = {
        "index blocks": partita.evaluate(graph, np.arange(count) * PARTS // count),
        "partition": partita.partition(graph, PARTS),
    }
    print(f"{count} unknowns in {PARTS} subdomains")
    print(f"CG iterations without a preconditioner: {iterations(matrix, None)}\n")
    print(f"{'subdomains':<14}{'overlap':>8}{'ghosts':>8}{'iterations':>12}")
    for overlap in range(3):
        for name, split in splits.items():
            subdomains = split.subdomains(overlap)
            ghosts = sum(len(subdomain.ghosts) for subdomain in subdomains)
            steps = iterations(matrix, schwarz(matrix, subdomains))
            print(f"{name:<14}{overlap:>8}{ghosts:>8}{steps:>12}")


if __name__ == "__main__":
    main()
