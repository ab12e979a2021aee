"""The fewest parts that fit under a capacity, on the duals of surfaces of 100,000 triangles."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.spatial import ConvexHull, Delaunay

from benches.graphs.csr import AnyInts
from benches.graphs.generators import random_points
from benches.harness.checks import Checklist, Figure, check
from benches.harness.track import note

CAPACITIES = (64, 128, 255)


def split_squares(nodes: AnyInts) -> AnyInts:
    """Two triangles for each square of a table of node numbers."""
    a, b, c, d = (
        corner.ravel()
        for corner in (nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:])
    )
    return np.concatenate([np.c_[a, b, c], np.c_[a, c, d]])


def surfaces() -> Iterator[tuple[str, AnyInts]]:
    """Open and closed ones, regular and irregular."""
    yield "sheet", split_squares(np.arange(251 * 201).reshape(251, 201))
    yield "torus", split_squares(np.pad(np.arange(250 * 200).reshape(250, 200), (0, 1), "wrap"))
    yield "delaunay", Delaunay(random_points(50_000, 2)).simplices
    points = np.random.default_rng(0).normal(size=(50_002, 3))
    yield "sphere", ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True)).simplices


class Checks(Checklist):
    @check("k=None at capacities of 64, 128 and 255")
    def free(self) -> Iterator[Figure]:
        yield from self._figures(1.01, contiguous=False)

    @check("the same with contiguous=True")
    def contiguous(self) -> Iterator[Figure]:
        yield from self._figures(1.03, contiguous=True)

    def _figures(self, most_parts: float, *, contiguous: bool) -> Iterator[Figure]:
        import partita

        parts, cuts, seconds, over = [], [], [], 0
        for name, triangles in surfaces():
            graph = partita.dual_graph(triangles)
            for capacity, seed in product(CAPACITIES, self.track.seeds):
                options = {"seed": seed, "threads": self.track.threads}
                started = time.process_time()
                found = partita.partition(
                    graph, None, max_weights=capacity, contiguous=contiguous, **options
                )
                seconds.append(time.process_time() - started)
                sizes, least = np.bincount(found.labels), math.ceil(len(triangles) / capacity)
                parts.append(len(sizes) / least)
                cuts.append(found.cut / partita.partition(graph, least, **options).cut)
                over += int(sizes.max() > capacity)
                note(f"{name} {capacity}: k = {len(sizes)} for {least} in {seconds[-1]:.2f} s")
        yield Figure("parts / the least possible, at worst", max(parts), most_parts)
        yield Figure.of_ratios("cut / that of as many parts with 3% of slack", cuts, math.inf)
        yield Figure("CPU seconds, at worst", max(seconds), 2, detail=f"least {min(seconds):.2f}")
        yield Figure("runs over the capacity", over, 0)


if __name__ == "__main__":
    raise SystemExit(Checks.main())
