"""The quality targets beyond the race's table: exact balance, the timed search and `refine`."""

from __future__ import annotations

import csv
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean, median
from typing import Any

import partita
from benches.classic.hendrickson_leland import PAPER, STEPS
from benches.graphs.csr import Csr
from benches.graphs.suites import SUITES
from benches.harness.checks import Checklist, Figure, check
from benches.harness.recount import IMBALANCE, recount
from benches.harness.tools import TOOLS, timed
from benches.harness.track import metis_builds, note

SEARCH_SECONDS = 20


@dataclass(frozen=True)
class _Input:
    """One graph, as arrays for the recount and as built for Partita."""

    arrays: Csr
    graph: partita.Graph


class Checks(Checklist):
    @check("exact balance on the 18 cases of Hendrickson and Leland's tables")
    def exact(self) -> Iterator[Figure]:
        strong, default, slowdowns = {}, [], []
        for name, table in PAPER.items():
            given = self._load(name)
            for k, columns in zip((2 << step for step in range(STEPS)), table, strict=False):
                cut, _ = self._mean(given, k, imbalance=0, underload=1, preset="strong")
                strong[name, k] = cut / min(columns)
                cut, seconds = self._mean(given, k, imbalance=0)
                default.append(cut / columns[-1])
                slowdowns.append(seconds / self._mean(given, k, imbalance=IMBALANCE)[1])
        (name, k), worst = max(strong.items(), key=lambda item: item[1])
        detail = f"{name} at k = {k}; mean of all cases {geometric_mean(strong.values()):.3f}"
        yield Figure("strong / the paper's best column, at worst", worst, 1, detail=detail)
        yield Figure("default / the Multi-Level column", geometric_mean(default), 0.95)
        detail = f"at most {max(slowdowns):.2f}"
        yield Figure("default's time / its time at 3%", geometric_mean(slowdowns), 2, detail=detail)

    @check("refine with strong, from METIS's partitions of the mesh suite")
    def refine(self) -> Iterator[Figure]:
        ratios, raised, build = [], 0, metis_builds()[0]
        for name in SUITES["mesh"].graphs:
            given = self._load(name)
            metis = TOOLS[build](self.track.library.path(name), 1)
            for k in SUITES["mesh"].ks:
                for seed in self.track.seeds:
                    labels = metis(k, seed)[0]
                    options = {"preset": "strong", "seed": seed, "threads": self.track.threads}
                    refined = partita.refine(given.graph, labels, k, **options).labels
                    before, after = (recount(given.arrays, each, k) for each in (labels, refined))
                    ratios.append(after.cut / before.cut)
                    raised += before.balanced and (after.cut > before.cut or not after.balanced)
        yield Figure(f"cut after / {build}'s before", geometric_mean(ratios), 0.96)
        yield Figure("balanced partitions made worse", raised, 0)

    @check("20 s at exact balance on each case of the CSV file $BEST_KNOWN")
    def search(self) -> Iterator[Figure]:
        if "BEST_KNOWN" not in os.environ:
            raise FileNotFoundError("BEST_KNOWN must name a CSV file with graph, k and cut")
        ratios, errors = [], []
        for row in csv.DictReader(Path(os.environ["BEST_KNOWN"]).read_text().splitlines()):
            given = self._load(row["graph"])
            options = {"seed": self.track.seeds[0], "search_time": SEARCH_SECONDS}
            cut, seconds = self._run(given, int(row["k"]), imbalance=0, underload=1, **options)
            note(f"{row['graph']}, k = {row['k']}: {cut} against {row['cut']} in {seconds:.2f} s")
            ratios.append(cut / int(row["cut"]))
            errors.append(abs(seconds / SEARCH_SECONDS - 1))
        yield Figure.of_ratios("cut / the listed one", ratios, 1.01)
        yield Figure("largest error in the time taken", max(errors), 0.05)

    def _load(self, name: str) -> _Input:
        arrays = self.track.library.load(name)
        graph = partita.Graph(arrays.to_scipy(), vertex_weights=arrays.vertex_weights)
        return _Input(arrays, graph)

    def _mean(self, given: _Input, k: int, **options: Any) -> tuple[float, float]:
        runs = [self._run(given, k, seed=seed, **options) for seed in self.track.seeds]
        return fmean(cut for cut, _ in runs), median(seconds for _, seconds in runs)

    def _run(self, given: _Input, k: int, *, imbalance: float, **options: Any) -> tuple[int, float]:
        options |= {"imbalance": imbalance, "threads": self.track.threads}
        result, seconds = timed(partita.partition, given.graph, k, **options)
        score = recount(given.arrays, result.labels, k)
        if score.load > 1 + imbalance:
            raise RuntimeError(f"a partition into {k} is over the limit")
        return score.cut, seconds


if __name__ == "__main__":
    raise SystemExit(Checks.main())
