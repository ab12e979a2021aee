"""Runs, their CSV file, and the ratios to METIS that they add up to."""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from statistics import fmean, geometric_mean, median

from benches.graphs.suites import OUTPUT
from benches.harness.tools import METIS_BUILDS

LATEST = OUTPUT / "race.csv"


@dataclass(frozen=True)
class Run:
    """One call of one tool. A failed one has `error` and no figures."""

    suite: str
    graph: str
    k: int
    tool: str
    threads: int
    seed: int
    cut: int | None = None
    seconds: float | None = None
    load: float | None = None
    over: bool = False
    error: str = ""
    lightest: float | None = None


@dataclass(frozen=True)
class Standing:
    """Tool over METIS, on one case or a suite. No ratios if no case has both a result."""

    cut: float | None
    time: float | None
    over: int
    failed: int
    lightest: float | None = None
    """The lightest part of any run, as a share of the average."""

    def __str__(self) -> str:
        ratios = "no result" if self.cut is None else f"{self.cut:.3f} @ {self.time:.2f}"
        counts = {"over": self.over, "failed": self.failed}
        notes = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
        ratios += "" if self.lightest is None else f", {self.lightest:.0%}"
        return f"{ratios} ({notes})" if notes else ratios


def save(path: Path, runs: Iterable[Run]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.partial")
    with partial.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(field.name for field in fields(Run))
        writer.writerows(map(astuple, runs))
    partial.replace(path)


def load(path: Path) -> list[Run]:
    parsers = {"k": int, "threads": int, "seed": int, "cut": int, "seconds": float, "load": float}
    parsers |= {"over": lambda text: text == "True", "lightest": float}
    with path.open(newline="") as file:
        reader = csv.DictReader(file)
        if reader.fieldnames != [field.name for field in fields(Run)]:
            raise ValueError(f"{path} was not written by benches.race")
        return [
            Run(**{name: parsers.get(name, str)(text) for name, text in row.items() if text})
            for row in reader
        ]


def grouped(runs: Iterable[Run], *names: str) -> dict[tuple, list[Run]]:
    """The runs by the values of these fields, in order of first appearance."""
    groups = defaultdict(list)
    for run in runs:
        groups[tuple(getattr(run, name) for name in names)].append(run)
    return dict(groups)


def figures(case: Iterable[Run], tools: Sequence[str]) -> tuple[float, float] | None:
    """The lowest mean cut and the lowest median time among these tools, on one case."""
    done = grouped((run for run in case if run.tool in tools and not run.error), "tool").values()
    if not done:
        return None
    return (
        min(fmean(run.cut for run in runs) for runs in done),
        min(median(run.seconds for run in runs) for runs in done),
    )


def standing(runs: Sequence[Run], tool: str) -> Standing:
    """Geometric means over the cases of `runs` that both `tool` and METIS finished."""
    cuts, times = [], []
    for case in grouped(runs, "graph", "k").values():
        ours, metis = figures(case, [tool]), figures(case, METIS_BUILDS)
        if ours and metis:
            # A cut of 0 counts as 1, or it would decide the geometric mean alone.
            cuts.append(max(ours[0], 1) / max(metis[0], 1))
            times.append(ours[1] / metis[1])
    own = [run for run in runs if run.tool == tool]
    return Standing(
        geometric_mean(cuts) if cuts else None,
        geometric_mean(times) if times else None,
        sum(run.over for run in own),
        sum(bool(run.error) for run in own),
        min((run.lightest for run in own if run.lightest is not None), default=None),
    )


def tools_of(runs: Iterable[Run]) -> list[str]:
    return list(dict.fromkeys(run.tool for run in runs))


def markdown(rows: Sequence[Sequence[str]]) -> str:
    """A table whose first row is its header, padded so that it reads in a terminal too."""
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    ruled = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in ruled)


def _cell(runs: Sequence[Run], tool: str) -> str:
    return str(standing(runs, tool)) if tool in tools_of(runs) else ""


def suite_table(runs: Sequence[Run]) -> str:
    suites = grouped(runs, "suite")
    rows = [[tool, *(_cell(suite, tool) for suite in suites.values())] for tool in tools_of(runs)]
    return markdown([["tool", *(name for (name,) in suites)], *rows])


def worst_table(runs: Sequence[Run]) -> str:
    """For each suite, the highest cut and the highest time of any case. They may be of two."""
    suites = grouped(runs, "suite")
    tools = [tool for tool in tools_of(runs) if tool not in METIS_BUILDS]
    rows = [[tool, *(_worst(suite, tool) for suite in suites.values())] for tool in tools]
    return markdown([["worst case", *(name for (name,) in suites)], *rows])


def _worst(runs: Sequence[Run], tool: str) -> str:
    cases = (standing(case, tool) for case in grouped(runs, "graph", "k").values())
    ratios = [(case.cut, case.time) for case in cases if case.cut is not None]
    return "{:.2f} @ {:.2f}".format(*map(max, zip(*ratios, strict=True))) if ratios else ""


def case_table(runs: Sequence[Run]) -> str:
    tools = [tool for tool in tools_of(runs) if tool not in METIS_BUILDS]
    rows = [["graph", "k", "METIS cut", "METIS ms", *tools]]
    for (graph, k), case in grouped(runs, "graph", "k").items():
        metis = figures(case, METIS_BUILDS)
        baseline = [f"{metis[0]:.0f}", f"{1000 * metis[1]:.1f}"] if metis else ["failed", ""]
        rows.append([graph, str(k), *baseline, *(_cell(case, tool) for tool in tools)])
    return markdown(rows)
