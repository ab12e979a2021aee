"""How near large graphs come to the limits: two cores, one sweep, and the size of the input."""

from __future__ import annotations

import ctypes
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean, median

import numpy as np

import partita
from benches.capi.inputs import compiled
from benches.engine import replay
from benches.graphs.csr import Csr
from benches.graphs.suites import SUITES, Suite
from benches.harness import footprint
from benches.harness.checks import Checklist, Figure, Unit, check
from benches.harness.tools import partita_graph, timed

# Cubes cut this grid into 64 parts along nine planes.
SIDE, K = 215, 64
REPEATS = 3


@dataclass
class Checks(Checklist):
    meshes: Suite = SUITES["large-mesh"]
    side: int = SIDE

    @check("the large meshes on two threads, against one and against two runs side by side")
    def scaling(self) -> Iterator[Figure]:
        alone, paired, apart = zip(*map(_three_ways, self._searches("default")), strict=True)
        speedups = np.divide(alone, paired)
        yield Figure("one thread's time / two's", geometric_mean(speedups), 1.75, at_least=True)
        best = geometric_mean(2 * np.divide(alone, apart))
        share, detail = geometric_mean(speedups) / best, f"they achieve {best:.2f}"
        yield Figure("that / two runs side by side", share, 0.9, at_least=True, detail=detail)

    @check("the large meshes, replayed on 16 cores")
    def replayed(self) -> Iterator[Figure]:
        speedup = replay.speedups(self._searches("default"), [16])[1]
        yield Figure("one thread's time / 16's", speedup, 10, at_least=True)

    @check("the 215³ grid at k = 64 (needs a C compiler)")
    def sweeps(self) -> Iterator[Figure]:
        grid = self.track.library.load(f"grid-{self.side}")
        graph, sweep = partita_graph(grid), _plain_sweep(grid)
        for preset, target in (("fast", 1.12), ("default", 1.07)):
            call = partial(partita.partition, graph, K, preset=preset, threads=self.track.threads)
            rounds = []
            for seed in self.track.seeds:
                result, seconds = timed(call, seed=seed)
                rounds.append((seconds, *timed(sweep, result.labels)))
            seconds, cuts, sweeps = zip(*rounds, strict=True)
            yield Figure(f"{preset}: cut / that of cubes", fmean(cuts) / (9 * self.side**2), target)
            if preset == "fast":
                times = median(seconds), median(sweeps)
                yield Figure.of_pair("fast: time / one sweep", times, 12, Unit("s", digits=3))

    @check("the peak memory on the large meshes, the graph included")
    def memory(self) -> Iterator[Figure]:
        track = self.track
        for graph in self.meshes.graphs:
            path, k = track.library.path(graph), max(self.meshes.ks)
            peak = footprint.per_edge(path, k, track.seeds[0], track.threads)[1]
            yield Figure(f"{graph}: bytes per edge", peak, 20)

    def _searches(self, preset: str) -> list[replay.Search]:
        return replay.searches(self.track, self.meshes, preset)


def _three_ways(search: replay.Search) -> np.ndarray:
    """The seconds on one thread, on two, and of two one-thread runs side by side."""
    with ThreadPoolExecutor(2) as pool:
        ways = (
            partial(search, threads=1),
            partial(search, threads=2),
            lambda: list(pool.map(lambda _: search(threads=1), range(2))),
        )
        return np.median([[timed(way)[1] for way in ways] for _ in range(REPEATS)], axis=0)


def _plain_sweep(graph: Csr) -> Callable[[np.ndarray], int]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(__file__).with_name("sweep.c")
        count_cut = ctypes.CDLL(compiled(source, Path(folder), "-shared", "-fPIC", "-O2")).count_cut
    count_cut.restype = ctypes.c_int64
    rows = ctypes.c_int64(graph.num_vertices), graph.indptr.ctypes, graph.indices.ctypes
    return lambda labels: count_cut(*rows, labels.ctypes)


if __name__ == "__main__":
    raise SystemExit(Checks.main())
