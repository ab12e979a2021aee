"""Nested dissection against `ndmetis`, and the `gpmetis` command against METIS's own."""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

import numpy as np

import partita
from benches.graphs import matrices, scenarios
from benches.graphs.csr import Csr, metis_file, write_metis
from benches.graphs.suites import SUITES
from benches.harness import recount
from benches.harness.checks import Checklist, Figure, check
from benches.harness.tools import partita_graph, timed
from benches.harness.track import Track, note

CLIMATE_FLAGS = ("-minconn", "-contig", "-niter=200")
CLIMATE_PARTS = 64
# Each preset's targets for the non-zeros and the time.
TARGETS = {"fast": (np.inf, np.inf), "default": (0.98, 0.7), "strong": (0.93, np.inf)}
BEYOND_MESHES: dict[str, Callable[[], Csr]] = {
    "arrow": lambda: matrices.arrow(100_000),
    "power law": lambda: matrices.power_law(20_000),
    "3D torus": lambda: matrices.torus(24, 3),
    "4D torus": lambda: matrices.torus(10, 4),
}


@dataclass(frozen=True)
class Factor:
    nonzeros: float
    operations: float
    seconds: float

    @classmethod
    def together(cls, runs: Sequence[Factor]) -> Factor:
        return cls(
            mean(run.nonzeros for run in runs),
            mean(run.operations for run in runs),
            median(run.seconds for run in runs),
        )


@dataclass
class Checks(Checklist):
    graphs: Sequence[str]

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--graph", action="append", help="this graph in place of the meshes")

    @classmethod
    def from_options(cls, track: Track, options: argparse.Namespace) -> Checks:
        return cls(track, options.graph or SUITES["mesh"].graphs)

    @check("each preset's Cholesky factor against ndmetis's, by cmpfillin")
    def fill(self) -> Iterator[Figure]:
        pairs: dict[str, list[tuple[Factor, Factor]]] = {preset: [] for preset in TARGETS}
        for name, graph, file in self._files():
            theirs = Factor.together([_ndmetis(file, seed) for seed in self.track.seeds])
            for preset, found in pairs.items():
                runs = [self._ours(graph, file, preset, seed) for seed in self.track.seeds]
                ours = Factor.together(runs)
                found.append((ours, theirs))
                ratios = ours.nonzeros / theirs.nonzeros, ours.seconds / theirs.seconds
                note(f"{name:10} {preset:8} {ratios[0]:.3f} @ {ratios[1]:.2f}")
        for preset, (nonzeros, seconds) in TARGETS.items():
            for field, target in (
                ("nonzeros", nonzeros),
                ("operations", np.inf),
                ("seconds", seconds),
            ):
                values = [getattr(a, field) / getattr(b, field) for a, b in pairs[preset]]
                yield Figure.of_ratios(f"{preset}: {field} / ndmetis", values, target)

    @check("the default's factor against ndmetis's, on matrices that are no mesh")
    def beyond(self) -> Iterator[Figure]:
        seeds = self.track.seeds
        with tempfile.TemporaryDirectory() as folder:
            for name, generate in BEYOND_MESHES.items():
                graph, file = generate(), Path(folder, "matrix")
                write_metis(file, graph)
                theirs = Factor.together([_ndmetis(file, seed) for seed in seeds])
                ours = Factor.together([self._ours(graph, file, "default", seed) for seed in seeds])
                yield Figure(f"{name}: nonzeros / ndmetis", ours.nonzeros / theirs.nonzeros, 1.02)
                yield Figure(f"{name}: seconds / ndmetis", ours.seconds / theirs.seconds, 1)

    @check(f"gpmetis {' '.join(CLIMATE_FLAGS)} FILE {CLIMATE_PARTS}")
    def climate(self) -> Iterator[Figure]:
        ratios, broken = [], 0
        for name, graph, file in self._files():
            if not scenarios.is_connected(graph):
                note(f"{name} is not connected, and is left out")
                continue
            means = []
            for program in [sys.executable, "-m", "partita", "gpmetis"], ["gpmetis"]:
                _run(*program, *CLIMATE_FLAGS, file, CLIMATE_PARTS)
                labels = np.loadtxt(f"{file}.part.{CLIMATE_PARTS}", np.int32)
                means.append(recount.mean_neighbors(graph, labels, CLIMATE_PARTS))
                broken += len(means) == 1 and not recount.parts_are_connected(graph, labels)
            note(f"{name:10} {means[0]:.2f} neighbours against {means[1]:.2f}")
            ratios.append(means[0] / means[1])
        yield Figure.of_ratios("neighbours of a part / gpmetis", ratios, 1)
        yield Figure("graphs with a part in pieces", broken, 0)

    def _files(self) -> Iterator[tuple[str, Csr, Path]]:
        """Each graph, and a link to its file in a folder where the programs may write."""
        with tempfile.TemporaryDirectory() as folder:
            for name in self.graphs:
                path, link = self.track.library.path(name), Path(folder, name)
                link.symlink_to(metis_file(path))
                yield name, Csr.load(path), link

    def _ours(self, graph: Csr, file: Path, preset: str, seed: int) -> Factor:
        options = {"preset": preset, "seed": seed, "threads": self.track.threads}
        perm, seconds = timed(partita.nested_dissection, partita_graph(graph), **options)
        np.savetxt(f"{file}.iperm", np.argsort(perm), fmt="%d")
        return _counted(file, seconds)


def _ndmetis(file: Path, seed: int) -> Factor:
    return _counted(file, _number(_run("ndmetis", f"-seed={seed}", file), "Ordering"))


def _counted(file: Path, seconds: float) -> Factor:
    log = _run("cmpfillin", file, f"{file}.iperm")
    return Factor(_number(log, "Nonzeros"), _number(log, "Operation Count"), seconds)


def _number(log: str, name: str) -> float:
    found = re.search(rf"{name}:\s+(\d\S*)", log)
    if found is None:
        raise RuntimeError(f"no figure for {name} in: {log}")
    return float(found[1])


def _run(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed: {done.stderr or done.stdout}")
    return done.stdout


if __name__ == "__main__":
    raise SystemExit(Checks.main())
