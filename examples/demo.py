"""Generate a triangle mesh of a plate with a hole, split it into 16 parts and print the result."""

import numpy as np
from scipy.spatial import Delaunay

import partita

NUM_POINTS = 100_000
HOLE_RADIUS = 0.4
PARTS = 16


def plate_with_hole() -> partita.Graph:
    """The mesh as a graph: a vertex per node and an edge per side of a triangle."""
    points = np.random.default_rng(0).uniform(-1, 1, (NUM_POINTS, 2))
    points = points[np.linalg.norm(points, axis=1) > HOLE_RADIUS]
    triangles = Delaunay(points).simplices
    centres = points[triangles].mean(axis=1)
    triangles = triangles[np.linalg.norm(centres, axis=1) > HOLE_RADIUS]
    sides = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    return partita.Graph.from_edges(sides, coordinates=points)


def main() -> None:
    result = partita.partition(plate_with_hole(), PARTS)
    print("A triangle mesh of a plate with a hole\n")
    print(result.summary())


if __name__ == "__main__":
    main()
