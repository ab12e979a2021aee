"""The quality targets beyond the race's table: exact balance, the timed search and `refine`."""

from __future__ import annotations

import csv
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean, median
from typing import Any

import partita
from benches.classic.hendrickson_leland import PAPER, STEPS
from benches.graphs.csr import Csr
from benches.graphs.suites import SUITES
from benches.harness.checks import Figure, run_checks
from benches.harness.recount import IMBALANCE, recount
from benches.harness.tools import TOOLS, timed
from benches.harness.track import Track, metis_builds, note

SEARCH_SECONDS = 20


@dataclass
class Checks:
    track: Track

    def exact(self) -> Iterator[Figure]:
        strong, default, slowdowns = {}, [], []
        for name, table in PAPER.items():
            arrays, graph = self._load(name)
            for k, columns in zip((2 << step for step in range(STEPS)), table, strict=False):
                strong[name, k] = self._mean(arrays, graph, k, 0, "strong")[0] / min(columns)
                cut, seconds = self._mean(arrays, graph, k, 0, "default")
                default.append(cut / columns[-1])
                slowdowns.append(seconds / self._mean(arrays, graph, k, IMBALANCE, "default")[1])
        (name, k), worst = max(strong.items(), key=lambda item: item[1])
        detail = f"{name} at k = {k}; mean of all cases {geometric_mean(strong.values()):.3f}"
        yield Figure("strong / the paper's best column, at worst", worst, 1, detail=detail)
        yield Figure("default / the Multi-Level column", geometric_mean(default), 0.95)
        detail = f"at most {max(slowdowns):.2f}"
        yield Figure("default's time / its time at 3%", geometric_mean(slowdowns), 2, detail=detail)

    def refine(self) -> Iterator[Figure]:
        ratios, raised, build = [], 0, metis_builds()[0]
        for name in SUITES["mesh"].graphs:
            arrays, graph = self._load(name)
            metis = TOOLS[build](self.track.library.path(name), 1)
            for k in SUITES["mesh"].ks:
                for seed in self.track.seeds:
                    labels = metis(k, seed)[0]
                    options = {"preset": "strong", "seed": seed, "threads": self.track.threads}
                    refined = partita.refine(graph, labels, k, **options).labels
                    before, after = recount(arrays, labels, k), recount(arrays, refined, k)
                    ratios.append(after.cut / before.cut)
                    raised += before.balanced and (after.cut > before.cut or not after.balanced)
        yield Figure(f"cut after / {build}'s before", geometric_mean(ratios), 0.96)
        yield Figure("balanced partitions made worse", raised, 0)

    def search(self) -> Iterator[Figure]:
        if "BEST_KNOWN" not in os.environ:
            raise FileNotFoundError("BEST_KNOWN must name a CSV file with graph, k and cut")
        ratios, errors = [], []
        for row in csv.DictReader(Path(os.environ["BEST_KNOWN"]).read_text().splitlines()):
            arrays, graph = self._load(row["graph"])
            options = {"seed": self.track.seeds[0], "search_time": SEARCH_SECONDS}
            cut, seconds = self._run(arrays, graph, int(row["k"]), 0, **options)
            note(f"{row['graph']}, k = {row['k']}: {cut} against {row['cut']} in {seconds:.2f} s")
            ratios.append(cut / int(row["cut"]))
            errors.append(abs(seconds / SEARCH_SECONDS - 1))
        detail = f"{len(ratios)} cases from {min(ratios):.3f} to {max(ratios):.3f}"
        yield Figure("cut / the listed one", geometric_mean(ratios), 1.01, detail=detail)
        yield Figure("largest error in the time taken", max(errors), 0.05)

    def _load(self, name: str) -> tuple[Csr, partita.Graph]:
        arrays = self.track.library.load(name)
        return arrays, partita.Graph(arrays.to_scipy(), vertex_weights=arrays.vertex_weights)

    def _mean(
        self, arrays: Csr, graph: partita.Graph, k: int, imbalance: float, preset: str
    ) -> tuple[float, float]:
        seeds = self.track.seeds
        runs = [self._run(arrays, graph, k, imbalance, preset=preset, seed=seed) for seed in seeds]
        return fmean(cut for cut, _ in runs), median(seconds for _, seconds in runs)

    def _run(
        self, arrays: Csr, graph: partita.Graph, k: int, imbalance: float, **options: Any
    ) -> tuple[int, float]:
        options |= {"imbalance": imbalance, "threads": self.track.threads}
        result, seconds = timed(partita.partition, graph, k, **options)
        score = recount(arrays, result.labels, k)
        if score.load > 1 + imbalance:
            raise RuntimeError(f"a partition into {k} is over the limit")
        return score.cut, seconds


CHECKS = {
    "exact": (Checks.exact, "exact balance on the 18 cases of Hendrickson and Leland's tables"),
    "refine": (Checks.refine, "refine with strong, from METIS's partitions of the mesh suite"),
    "search": (Checks.search, "20 s at exact balance on each case of the CSV file $BEST_KNOWN"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    return run_checks("engine.quality", __doc__, CHECKS, lambda track, _: Checks(track), arguments)


if __name__ == "__main__":
    raise SystemExit(main())
