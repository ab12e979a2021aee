"""`partita.mpi` against one process, and against PT-Scotch's `dgpart`."""

from __future__ import annotations

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median
from typing import Any

import numpy as np

import partita
from benches.graphs.csr import Csr
from benches.graphs.suites import SUITES
from benches.harness import results, scotch
from benches.harness.checks import Checklist, Figure, check
from benches.harness.recount import recount
from benches.harness.tools import partita_graph
from benches.harness.track import Track, note

K = 64
RANKS = (2, 8)
# Its cube is ten million.
GRID_SIDE = 216
# The launcher of the mpich wheel.
MPIEXEC = Path(sys.executable).with_name("mpiexec")


def launch(ranks: int, *arguments: object) -> dict[str, Any]:
    command = [MPIEXEC, "-n", ranks, sys.executable, "-m", "benches.mpi.rank", *arguments]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{ranks} ranks failed: {done.stderr or done.stdout}")
    return json.loads(done.stdout)


@dataclass
class Checks(Checklist):
    graphs: Sequence[str] | None

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--graph", action="append", help="this graph in place of the suite")

    @classmethod
    def from_options(cls, track: Track, options: argparse.Namespace) -> Checks:
        return cls(track, options.graph)

    @check("the large meshes on 2 and 8 ranks")
    def meshes(self) -> Iterator[Figure]:
        yield from self._compare(self.graphs or SUITES["large-mesh"].graphs, 1.05, with_peer=True)

    @check("the same, numbered at random")
    def scattered(self) -> Iterator[Figure]:
        names = self.graphs or SUITES["large-mesh"].graphs
        yield from self._compare([f"{name}-shuffled" for name in names], 1.05)

    @check("the large networks")
    def networks(self) -> Iterator[Figure]:
        yield from self._compare(self.graphs or SUITES["large-network"].graphs, 1.10)

    @check("the peak of each rank on a grid of ten million vertices")
    def memory(self) -> Iterator[Figure]:
        one, eight = (launch(ranks, GRID_SIDE, K, 0)["peak"] for ranks in (1, 8))
        detail = f"{eight / 1e6:.0f} MB against {one / 1e6:.0f} MB"
        yield Figure("largest peak of 8 ranks / that of one", eight / one, 0.25, detail=detail)

    @check("the rounds and bytes of each level of that grid, on 8 ranks")
    def traffic(self) -> Iterator[Figure]:
        stages = launch(RANKS[-1], GRID_SIDE, K, 0)["traffic"]
        table = [["stage", "vertices", "rounds", "bytes"], *(list(map(str, s)) for s in stages)]
        note(results.markdown(table))
        yield Figure("rounds", sum(stage[2] for stage in stages), math.inf)
        yield Figure("bytes that a rank sends", sum(stage[3] for stage in stages), math.inf)

    def _compare(
        self, names: Sequence[str], target: float, with_peer: bool = False
    ) -> Iterator[Figure]:
        ratios: dict[tuple[str, float], list[float]] = {}
        over = 0
        for name in names:
            path = self.track.library.path(name)
            graph = Csr.load(path)
            ours = partita_graph(graph)
            alone = mean(partita.partition(ours, K, seed=seed).cut for seed in self.track.seeds)
            for ranks in RANKS:
                cuts, times, balanced = zip(*self._runs(graph, path, ranks), strict=True)
                over += balanced.count(False)
                found = {(f"{ranks} ranks: cut / one process", target): mean(cuts) / alone}
                if with_peer:
                    labels, seconds = scotch.dgpart(graph, K, ranks)
                    found[f"{ranks} ranks: cut / dgpart", 1] = (
                        mean(cuts) / recount(graph, labels, K).cut
                    )
                    if ranks == RANKS[0]:
                        found[f"{ranks} ranks: time / dgpart", 1 / 3] = median(times) / seconds
                figures = " ".join(f"{ratio:.3f}" for ratio in found.values())
                note(f"{name:18} {ranks} ranks {median(times):6.2f} s  {figures}")
                for key, ratio in found.items():
                    ratios.setdefault(key, []).append(ratio)
        yield from (Figure.of_ratios(what, values, most) for (what, most), values in ratios.items())
        yield Figure("runs over the limit", over, 0)

    def _runs(self, graph: Csr, path: Path, ranks: int) -> Iterator[tuple[int, float, bool]]:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "labels.npy")
            for seed in self.track.seeds:
                seconds = launch(ranks, path, K, seed, "--labels", file)["seconds"]
                score = recount(graph, np.load(file), K)
                yield score.cut, seconds, score.balanced


if __name__ == "__main__":
    raise SystemExit(Checks.main())
