"""An estimate of the speed-up on 2 to 64 cores, from a machine that has fewer.

A call cuts its work for that many threads, runs it on one, and records each parallel step's tasks
and the serial stretches between them. The record is then replayed on an imagined machine.
"""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from statistics import geometric_mean
from typing import Any

import partita
from benches.graphs.suites import SUITES, Suite
from benches.harness import results, schedule
from benches.harness.schedule import Step, Work
from benches.harness.tools import partita_graph, timed
from benches.harness.track import Track, note, positive
from partita import _core

CORES = (2, 4, 8, 16, 32, 64)
REPEATS = 3
# A search, which takes the number of threads.
Search = Callable[..., Any]


def record(search: Search, cores: int) -> Work:
    """The quickest of a few records, which the machine's other work has disturbed least."""
    records = (_core.traced(lambda: search(threads=cores)) for _ in range(REPEATS))
    return schedule.parse(min(records, key=lambda marks: marks[-1][0]))


def clock(search: Search, threads: int) -> float:
    return min(timed(search, threads=threads)[1] for _ in range(REPEATS))


def searches(track: Track, suite: Suite, preset: str) -> list[Search]:
    graphs = (partita_graph(track.library.load(name)) for name in suite.graphs)
    call = partial(partita.partition, preset=preset, seed=track.seeds[0])
    return [partial(call, graph, k) for graph in graphs for k in suite.ks]


def speedups(cases: Sequence[Search], cores: Sequence[int]) -> list[float]:
    """By the clock on two threads, and then by the replay on each number of cores."""
    rows = []
    for search in cases:
        alone = clock(search, 1)
        replayed = [schedule.seconds_on(count, record(search, count)) for count in cores]
        rows.append([alone / seconds for seconds in (clock(search, 2), *replayed)])
    return [geometric_mean(column) for column in zip(*rows, strict=True)]


def losses(cases: Sequence[Search], cores: int) -> Counter[str]:
    """Where the time goes that more cores do not save, as shares of the replayed time."""
    lost: Counter[str] = Counter()
    for search in cases:
        work, place = record(search, cores), "the start"
        unit = len(cases) * schedule.seconds_on(cores, work)
        for item in work:
            if isinstance(item, Step):
                place, ideal = item.place, schedule.total_seconds([item]) / cores
                lost[f"waiting in {place}"] += (schedule.seconds_on(cores, [item]) - ideal) / unit
            else:
                lost[f"serial after {place}"] += item / unit
    return lost


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.engine.replay", description=__doc__)
    parser.add_argument("--suite", choices=SUITES, default="large-mesh")
    parser.add_argument("--presets", default="fast,default")
    parser.add_argument("--losses", type=positive, metavar="CORES", help="show what does not scale")
    Track.add_options(parser)
    options = parser.parse_args(arguments)
    track = Track.from_options(options)
    rows = [["preset", "2, by the clock", *map(str, CORES)]]
    for preset in options.presets.split(","):
        cases = searches(track, SUITES[options.suite], preset)
        if options.losses:
            note(f"{preset}: {speedups(cases, [options.losses])[1]:.1f} times as fast")
            shares = losses(cases, options.losses).most_common(15)
            lines = ([place, f"{share:.1%}"] for place, share in shares)
            print(results.markdown([[preset, "share"], *lines]))
        else:
            rows.append([preset, *(f"{speedup:.2f}" for speedup in speedups(cases, CORES))])
    if not options.losses:
        print(results.markdown(rows))


if __name__ == "__main__":
    main()
