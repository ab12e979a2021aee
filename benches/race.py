"""Race Partita against METIS and the other peers, at 3% imbalance.

A case is a graph and a k; it scores the mean cut and the median time over the seeds. METIS is
the lower cut and the lower time of libmetis and PyMetis. A suite scores the geometric mean over
its cases of tool / METIS, written "cut @ time". Beside it stand the lightest part of any run, as a
share of the average, and the runs over the balance limit.
Another table has each suite's worst case.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from benches.graphs.suites import SUITES, Suite
from benches.harness import results
from benches.harness.tools import PARTITA_PRESETS, PEERS, TOOLS, family, is_installed
from benches.harness.track import Track, metis_builds, note, positive


def names_from(choices: Collection[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in choices:
                raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(choices)}")
        return text.split(",")

    return parse


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benches.race", description=__doc__)
    Track.add_options(parser)
    add = parser.add_argument
    add(
        "--suite",
        type=names_from(SUITES),
        action="extend",
        help=f"some of {', '.join(SUITES)} (default: all; without --graphs, large-mesh)",
    )
    add("--graph", action="append", help="this graph in place of a suite: wing, grid-40, ...")
    add("-k", type=positive, action="append", help="this k in place of the suite's")
    add(
        "--tool",
        type=names_from([*TOOLS, *dict.fromkeys(family(tool) for tool in TOOLS if ":" in tool)]),
        action="extend",
        help=f"some of {', '.join(TOOLS)}, or a name before a colon for all its presets; "
        "METIS always runs (default: every preset of every tool)",
    )
    add("--quick", action="store_true", help="Partita's fast and default, and METIS, on one suite")
    add("--cases", action="store_true", help="print each case's ratios too")
    add("--output", type=Path, default=results.LATEST, help="the CSV file of all runs")
    add("--show", type=Path, nargs="+", metavar="CSV", help="print saved runs in place of racing")
    return parser


def chosen_suites(options: argparse.Namespace) -> dict[str, Suite]:
    suites = {name: SUITES[name] for name in options.suite or ()}
    if options.graph:
        suites["chosen"] = Suite(tuple(options.graph), SUITES["mesh"].ks)
    if not suites:
        names = list(SUITES) if options.graphs else ["large-mesh"]
        suites = {name: SUITES[name] for name in (names[:1] if options.quick else names)}
    if options.k:
        suites = {name: replace(suite, ks=tuple(options.k)) for name, suite in suites.items()}
    return suites


def chosen_tools(options: argparse.Namespace) -> list[str]:
    presets = [*PARTITA_PRESETS, *PEERS]
    names = options.tool or (PARTITA_PRESETS[:2] if options.quick else presets)
    tools = metis_builds()
    for name in names:
        for tool in [preset for preset in presets if family(preset) == name] or [name]:
            if not is_installed(tool):
                print(f"{tool} is not installed, and is left out.\n")
            elif tool not in tools:
                tools.append(tool)
    return tools


def race(options: argparse.Namespace) -> list[results.Run]:
    track, suites = Track.from_options(options), chosen_suites(options)
    # A missing graph should stop the race now, not an hour into it.
    for suite in suites.values():
        for graph in suite.graphs:
            track.library.path(graph)
    tools = chosen_tools(options)
    runs: list[results.Run] = []
    results.save(options.output, runs)
    try:
        for name, suite in suites.items():
            for run in track.race(name, suite, tools):
                if not runs or runs[-1].graph != run.graph:
                    note(f"{name}: {run.graph}")
                    results.save(options.output, runs)
                runs.append(run)
    finally:
        results.save(options.output, runs)
        note(f"{len(runs)} runs saved in {options.output}\n")
    return runs


def main(arguments: Sequence[str] | None = None) -> int:
    """Fails if a run of Partita failed or went over the limit; a peer's run is only counted."""
    options = make_parser().parse_args(arguments)
    try:
        saved = [run for path in options.show or () for run in results.load(path)]
        runs = saved if options.show else race(options)
    except (OSError, ValueError) as error:
        raise SystemExit(f"error: {error}") from None
    if options.cases:
        print(results.case_table(runs), end="\n\n")
    print(results.worst_table(runs), results.suite_table(runs), sep="\n\n")
    return int(any(run.error or run.over for run in runs if family(run.tool) == "partita"))


if __name__ == "__main__":
    raise SystemExit(main())
