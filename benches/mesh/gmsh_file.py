"""The CPU time to read a Gmsh 4.1 file of tetrahedra, beside Gmsh's own."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np

from benches.graphs.generators import random_points
from benches.mesh.dual import POINTS, tetrahedra

ROUNDS = 3
_TETRAHEDRON = 4


def _cpu_seconds(read: Callable[[str], object], path: str) -> float:
    start = time.process_time()
    read(path)
    return time.process_time() - start


def measure(num_points: int = POINTS, rounds: int = ROUNDS) -> dict[str, tuple[float, float]]:
    """For text and binary, the median seconds of Partita and of Gmsh, on a file that Gmsh wrote."""
    import gmsh

    import partita

    points, cells = random_points(num_points, 3), tetrahedra(num_points)
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    volume = gmsh.model.addDiscreteEntity(3)
    gmsh.model.mesh.addNodes(3, volume, np.arange(1, num_points + 1), points.ravel())
    gmsh.model.mesh.addElementsByType(volume, _TETRAHEDRON, [], cells.ravel() + 1)
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        paths = {kind: str(Path(folder, f"{kind}.msh")) for kind in ("text", "binary")}
        for kind, path in paths.items():
            gmsh.option.setNumber("Mesh.Binary", kind == "binary")
            gmsh.write(path)
        for kind, path in paths.items():
            if not np.array_equal(partita.read_mesh(path).cells[0].data, cells):
                raise RuntimeError(f"the {kind} file was misread")
            ours, theirs = [], []
            for _ in range(rounds):
                gmsh.clear()
                ours.append(_cpu_seconds(partita.read_mesh, path))
                theirs.append(_cpu_seconds(gmsh.open, path))
            times[kind] = median(ours), median(theirs)
    gmsh.finalize()
    return times


if __name__ == "__main__":
    for kind, (ours, theirs) in measure().items():
        print(f"{kind}: Partita {ours:.2f} s, Gmsh {theirs:.2f} s")
