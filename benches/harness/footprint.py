"""Wall time and peak memory, each measured in a fresh process. Needs Linux."""

from __future__ import annotations

import multiprocessing
import re
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benches.graphs.csr import Csr
from benches.harness.tools import timed

# A child's peak starts from its parent's size, so a bare interpreter starts the command.
LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss * 1024)
sys.exit(status != 0)
"""


def of_command(command: Sequence[str]) -> tuple[float, float]:
    """The seconds and the peak bytes of a whole command."""
    launch = [sys.executable, "-S", "-c", LAUNCHER, *command]
    done = subprocess.run(launch, capture_output=True, text=True, check=False)
    if done.returncode:
        raise OSError(f"{' '.join(command)} failed: {done.stderr.strip()}")
    seconds, peak = map(float, done.stdout.split())
    return seconds, peak


def per_edge(graph: Path, k: int, seed: int, threads: int) -> tuple[float, float]:
    """Per edge: the seconds of `partition`, and the peak bytes that it and its `Graph` add."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_per_edge, graph, k, seed, threads).result()


def _per_edge(path: Path, k: int, seed: int, threads: int) -> tuple[float, float]:
    import partita

    arrays = Csr.load(path)
    before = status_bytes("VmRSS")
    graph = partita.Graph.from_csr(
        arrays.indptr, arrays.indices, arrays.edge_weights, vertex_weights=arrays.vertex_weights
    )
    _, seconds = timed(partita.partition, graph, k, seed=seed, threads=threads)
    return seconds / arrays.num_edges, (status_bytes("VmHWM") - before) / arrays.num_edges


def status_bytes(field: str) -> int:
    return 1024 * int(re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())[1])
