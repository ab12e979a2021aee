"""Static mapping by Scotch's `scotch_gmap`, and partitioning by PT-Scotch's `dgpart`."""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benches.graphs.csr import Csr, Ints, write_metis
from benches.harness.recount import IMBALANCE

# Scotch 7.0.3 maps these graphs faster on one thread than on two.
THREADS = {"SCOTCH_PTHREAD_NUMBER": "1"}
# Without -cb, Scotch passes the limit on some meshes, and its costs are no lower.
FLAGS = (f"-b{IMBALANCE}", "-cb", "-Cd", "-vt")


def gmap(graph: Csr, shape: Sequence[int]) -> tuple[Ints, float]:
    """The labels on a hypercube or a 2-D mesh, and the mapping time by Scotch's own timer.

    The command takes no seed, and gives the same labels each time.
    """
    return _solve(
        graph, _target(shape), "scotch_gmap", "source.grf", "machine.tgt", "labels.map", *FLAGS
    )


def dgpart(graph: Csr, k: int, ranks: int) -> tuple[Ints, float]:
    """The labels of the default strategy, and the mapping time of the slowest rank."""
    launch = "mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)
    return _solve(
        graph, "", *launch, "dgpart", str(k), "source.grf", "labels.map", f"-b{IMBALANCE}", "-vt"
    )


def _solve(graph: Csr, target: str, *command: str) -> tuple[Ints, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_metis(folder / "source.graph", graph)
        (folder / "machine.tgt").write_text(target)
        _run(folder, "gcv", "-ic", "-os", "source.graph", "source.grf")
        log = _run(folder, *command)
        vertices, parts = np.loadtxt(folder / "labels.map", np.int32, skiprows=1, unpack=True)
    found = re.search(r"Mapping\s+(?:min=\S+\s+max=)?(\S+)", log)
    if found is None:
        raise RuntimeError(f"Scotch reported no mapping time: {log}")
    return parts[np.argsort(vertices)], float(found[1])


def _target(shape: Sequence[int]) -> str:
    if set(shape) == {2}:
        return f"hcub {len(shape)}\n"
    # Scotch's first axis changes fastest, and NumPy's last.
    rows, columns = shape
    return f"mesh2D {columns} {rows}\n"


def _run(folder: Path, *command: str) -> str:
    done = subprocess.run(
        command, cwd=folder, env=os.environ | THREADS, capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed: {done.stderr.strip()}")
    return done.stdout
