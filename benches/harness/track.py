"""Runs tools on cases, side by side, and has each result recounted."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path

from benches.graphs.csr import Csr
from benches.graphs.suites import Library, Suite
from benches.harness.recount import recount
from benches.harness.results import Run
from benches.harness.tools import METIS_BUILDS, is_installed
from benches.harness.worker import ToolError, Worker

WARM_UP = "grid-8"


@dataclass(frozen=True)
class Track:
    """The conditions that all tools share."""

    library: Library
    seeds: Sequence[int] = (1, 2, 3)
    threads: int = 2
    timeout: float = 600

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--graphs", type=Path, metavar="DIR", help="the folder of the real graphs")
        add("--seeds", type=seed_list, default=Track.seeds, help="the seeds (default: 1,2,3)")
        add("--threads", type=positive, default=Track.threads, help="per tool (default: 2)")
        add("--timeout", type=positive, default=Track.timeout, help="seconds a run (default: 600)")

    @classmethod
    def from_options(cls, options: argparse.Namespace) -> Track:
        return cls(Library(options.graphs), options.seeds, options.threads, options.timeout)

    def race(self, name: str, suite: Suite, tools: Sequence[str]) -> Iterator[Run]:
        """Tools take turns case by case, so that a drift in the machine's speed hits them alike."""
        warm_up = self.library.path(WARM_UP)
        with ExitStack() as stack:
            workers = {
                tool: stack.enter_context(closing(Worker(tool, self.threads, warm_up)))
                for tool in tools
            }
            for graph_name in suite.graphs:
                path = self.library.path(graph_name)
                graph = Csr.load(path)
                for k in suite.ks:
                    for tool, worker in workers.items():
                        for seed in self.seeds:
                            run = Run(
                                suite=name,
                                graph=graph_name,
                                k=k,
                                tool=tool,
                                threads=self.threads,
                                seed=seed,
                            )
                            yield self._complete(run, worker, path, graph)

    def _complete(self, run: Run, worker: Worker, path: Path, graph: Csr) -> Run:
        try:
            labels, seconds = worker.run(path, run.k, run.seed, self.timeout)
            score = recount(graph, labels, run.k)
        except (ToolError, ValueError) as error:
            note(f"{run.tool} on {run.graph}, k = {run.k}, seed {run.seed}: {error}")
            return replace(run, error=str(error))
        figures = {"cut": score.cut, "load": score.load, "lightest": score.lightest}
        return replace(run, seconds=seconds, over=not score.balanced, **figures)


def metis_builds() -> list[str]:
    """The builds of METIS that make the baseline here. Says so when one is missing."""
    present = [build for build in METIS_BUILDS if is_installed(build)]
    if not present:
        raise SystemExit("no METIS to compare with: install benches/requirements.txt")
    for build in METIS_BUILDS:
        if build not in present:
            print(f"{build} is not installed, so the baseline is {present[0]} alone.\n")
    return present


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def seed_list(text: str) -> tuple[int, ...]:
    seeds = tuple(map(int, text.split(",")))
    if not all(0 <= seed < 2**31 for seed in seeds):
        raise ValueError(text)
    return seeds
