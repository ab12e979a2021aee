"""The speed targets beyond the race's table, each printed beside what the default preset does."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from statistics import median

from benches.engine import small_call
from benches.graphs.csr import metis_file
from benches.graphs.suites import SUITES, Suite
from benches.harness import footprint, results
from benches.harness.checks import Checklist, Figure, Unit, check
from benches.harness.results import Run
from benches.harness.tools import METIS_BUILDS, UFACTOR, timed
from benches.harness.track import metis_builds
from benches.mesh import dual, gmsh_file

TOOL = "partita:default"
# Ten times the vertices in the same shape; a Delaunay mesh that large takes minutes to generate.
GROWTH = ("grid", "grid-216")


@dataclass
class Checks(Checklist):
    """The checks on the large meshes share one race."""

    meshes: Suite = SUITES["large-mesh"]
    builds: list[str] = field(default_factory=metis_builds)

    @check("the large meshes on one thread")
    def one_thread(self) -> Iterator[Figure]:
        yield Figure("time / METIS", results.standing(self._serial_runs, TOOL).time, 0.8)

    @check("the large meshes with their vertices numbered at random")
    def shuffled(self) -> Iterator[Figure]:
        graphs = tuple(f"{graph}-shuffled" for graph in self.meshes.graphs)
        return self._against_metis(replace(self.meshes, graphs=graphs), cut=0.95, time=0.6)

    @check("a wide range of weights, at k = 2, 8 and 64 (needs --graphs)")
    def ct2010(self) -> Iterator[Figure]:
        return self._against_metis(Suite(("ct2010",), (2, 8, 64)), cut=0.95, time=0.8)

    @check("the Delaunay mesh at k = 4,096")
    def many_parts(self) -> Iterator[Figure]:
        return self._against_metis(Suite(self.meshes.graphs[:1], (4096,)), cut=0.98, time=0.5)

    @check("3,000 vertices at k = 4")
    def small_call(self) -> Iterator[Figure]:
        figures = small_call.measure(threads=self.track.threads)
        for tool, target in (("partita", 0.5), ("partita from a matrix", 1)):
            times = [figures[tool][1], figures["pymetis"][1]]
            yield Figure.of_pair(f"{tool}: time / PyMetis", times, target, Unit("ms", 1e-3))

    @check("Graph(matrix) on the large meshes")
    def construction(self) -> Iterator[Figure]:
        import partita

        built = {}
        for graph in self.meshes.graphs:
            matrix = self.track.library.load(graph).to_scipy()
            built[graph] = median(timed(partita.Graph, matrix)[1] for _ in range(5))
        metis = self._seconds(self._serial_runs, METIS_BUILDS)
        ratios = [built[graph] / seconds for (graph, _), seconds in metis.items()]
        yield Figure.of_ratios("Graph(matrix) / METIS's time", ratios, 0.1)

    @check("the dual graph of a million tetrahedra (needs libmetis)")
    def dual(self) -> Iterator[Figure]:
        times = dual.measure(threads=self.track.threads)
        yield Figure.of_pair("time / METIS_MeshToDual", times, 0.5, Unit("s"))

    @check("reading a Gmsh file of a million tetrahedra (needs gmsh)")
    def gmsh(self) -> Iterator[Figure]:
        for kind, times in gmsh_file.measure().items():
            yield Figure.of_pair(f"{kind}: CPU time / Gmsh's", times, 1.0, Unit("s"))

    @check("partita partition on the Delaunay file at k = 64 (needs gpmetis)")
    def command(self) -> Iterator[Figure]:
        ours, theirs = [], []
        with self._file_for_gpmetis() as file:
            for seed in self.track.seeds:
                partita = [sys.executable, "-m", "partita", "partition", file, "64"]
                options = [f"--seed={seed}", f"--threads={self.track.threads}"]
                ours.append(footprint.of_command([*partita, *options]))
                gpmetis = ["gpmetis", f"-ufactor={UFACTOR}", f"-seed={seed}", file, "64"]
                theirs.append(footprint.of_command(gpmetis))
        times, peaks = zip(_medians(ours), _medians(theirs), strict=True)
        yield Figure.of_pair("wall time / gpmetis", times, 0.7, Unit("s"))
        yield Figure.of_pair("peak memory / gpmetis", peaks, 1, Unit("MB", 1e6, digits=0))

    @check("read_graph on the Delaunay file (needs gpmetis)")
    def reading(self) -> Iterator[Figure]:
        import partita

        ours, theirs = [], []
        with self._file_for_gpmetis() as file:
            for _ in range(5):
                ours.append(timed(partita.read_graph, file, threads=self.track.threads)[1])
                theirs.append(_gpmetis_reading_seconds(file))
        times = median(ours), median(theirs)
        yield Figure.of_pair("read_graph / gpmetis's reading", times, 0.5, Unit("s", digits=3))

    @check("cubic grids of 1 and 10 million vertices at k = 64")
    def growth(self) -> Iterator[Figure]:
        track = self.track
        small, large = (
            _medians([footprint.per_edge(path, 64, seed, track.threads) for seed in track.seeds])
            for path in map(track.library.path, GROWTH)
        )
        times, peaks = zip(large, small, strict=True)
        per_edge = "per edge, 10M / 1M vertices"
        yield Figure.of_pair(f"time {per_edge}", times, 1.3, Unit("ns", 1e-9, digits=0))
        yield Figure.of_pair(f"memory {per_edge}", peaks, 1.3, Unit("bytes", digits=1))

    @contextmanager
    def _file_for_gpmetis(self) -> Iterator[str]:
        """A copy of the first mesh in a folder of its own: commands write labels beside it."""
        if shutil.which("gpmetis") is None:
            raise FileNotFoundError("gpmetis is not installed")
        source = metis_file(self.track.library.path(self.meshes.graphs[0]))
        with tempfile.TemporaryDirectory() as folder:
            yield shutil.copy(source, str(Path(folder, "mesh.graph")))

    @cached_property
    def _serial_runs(self) -> list[Run]:
        return self._race(self.meshes, [*self.builds, TOOL], threads=1)

    def _race(self, suite: Suite, tools: Sequence[str], **changes: int) -> list[Run]:
        runs = list(replace(self.track, **changes).race("speed", suite, tools))
        for case in results.grouped(runs, "graph", "k").values():
            finished = {run.tool for run in case if not run.error}
            if any(run.error for run in case if run.tool == TOOL):
                raise RuntimeError(f"{TOOL} failed on {case[0].graph}")
            if len(tools) > 1 and finished.isdisjoint(METIS_BUILDS):
                raise RuntimeError(f"METIS failed on {case[0].graph}")
        return runs

    def _against_metis(self, suite: Suite, cut: float, time: float) -> Iterator[Figure]:
        standing = results.standing(self._race(suite, [*self.builds, TOOL]), TOOL)
        yield Figure("cut / METIS", standing.cut, cut)
        yield Figure("time / METIS", standing.time, time)
        yield Figure("runs over the limit", standing.over, 0)

    @staticmethod
    def _seconds(runs: Sequence[Run], tools: Sequence[str]) -> dict[tuple, float]:
        cases = results.grouped(runs, "graph", "k")
        return {case: results.figures(group, tools)[1] for case, group in cases.items()}


def _gpmetis_reading_seconds(file: str) -> float:
    """By gpmetis's own timer. `-nooutput` keeps the writing of labels out of it."""
    command = ["gpmetis", "-nooutput", file, "2"]
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    found = re.search(r"I/O:\s*([\d.]+) sec", output)
    if found is None or not float(found[1]):
        raise RuntimeError("gpmetis reported no reading time")
    return float(found[1])


def _medians(samples: Sequence[tuple[float, float]]) -> list[float]:
    return [median(column) for column in zip(*samples, strict=True)]


if __name__ == "__main__":
    raise SystemExit(Checks.main())
