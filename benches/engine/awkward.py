"""Awkward graphs through every public call, at one size and at ten times that. Needs Linux.

Each call runs on one thread in a process of its own, and is measured in processor time.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import re
import resource
import signal
import time
import warnings
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from benches.graphs.awkward_cases import CALLS, GRAPHS, Case
from benches.harness import results
from benches.harness.footprint import status_bytes
from benches.harness.track import note, positive

# Shorter times are mostly the cost of a call as such, so growth is counted from this at least.
LEAST_SECONDS = 0.005
# Linear time grows tenfold and quadratic time a hundredfold. Caches explain something between.
MOST_GROWTH = 40
TICK_SECONDS = 0.005


class Cost(NamedTuple):
    seconds: float
    # The longest stretch in which no signal handler could run: the wait for Ctrl-C.
    deaf_seconds: float
    # The address space that the call added at its peak.
    bytes: int
    error: str = ""


def measure(call: Callable[[], Any], limit: int) -> Cost:
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
            os.write(writer, json.dumps(_measure_here(call)).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader, "rb") as pipe:
        answer = pipe.read()
    status = os.waitpid(child, 0)[1]
    return (
        Cost(*json.loads(answer)) if answer else Cost(math.inf, 0, 0, f"ended by signal {status}")
    )


def _measure_here(call: Callable[[], Any]) -> Cost:
    before, ticks, error = status_bytes("VmSize"), [time.process_time()], ""
    signal.signal(signal.SIGPROF, lambda *_: ticks.append(time.process_time()))
    signal.setitimer(signal.ITIMER_PROF, TICK_SECONDS, TICK_SECONDS)
    try:
        call()
    except BaseException as raised:
        error = repr(raised)
    signal.setitimer(signal.ITIMER_PROF, 0)
    ticks.append(time.process_time())
    deaf = max(later - earlier for earlier, later in pairwise(ticks))
    return Cost(ticks[-1] - ticks[0], deaf, status_bytes("VmPeak") - before, error)


def _row(name: str, cases: list[Case], calls: list[str], limit: int) -> tuple[list[str], bool]:
    costs = {}
    for call in calls:
        small, large = (measure(lambda c=case, f=CALLS[call]: f(c), limit) for case in cases)
        growth = large.seconds / max(small.seconds, LEAST_SECONDS)
        costs[call] = growth, large.seconds, large.deaf_seconds, small.error or large.error
        note(
            f"{name:14}{call:20}{small.seconds:7.3f} s{large.seconds:8.3f} s{growth:6.1f} times;"
            f" deaf for {large.deaf_seconds:.2f} s; {large.bytes / 1e6:6.1f} MB {costs[call][3]}"
        )

    def worst(column: int, spelling: str) -> str:
        call = max(costs, key=lambda call: costs[call][column])
        return f"{costs[call][column]:{spelling}} ({call})"

    usual = (cost for call, cost in costs.items() if call == "partition default")
    failed = [call for call, cost in costs.items() if cost[3] or cost[0] > MOST_GROWTH]
    cells = [
        name,
        f"{cases[1].count:,}",
        "".join(f"{seconds:.2f}, {growth:.0f} times" for growth, seconds, *_ in usual),
        worst(1, ".1f"),
        worst(0, ".0f"),
        worst(2, ".2f"),
        ", ".join(failed),
    ]
    return cells, bool(failed)


def main(arguments: Sequence[str] | None = None) -> int:
    """Fails if a call raised, ran out of time, or grew nearly quadratically."""
    parser = argparse.ArgumentParser(prog="python -m benches.engine.awkward", description=__doc__)
    add = parser.add_argument
    add("--size", type=positive, default=10_000, help="the smaller size (default: 10000)")
    add("--graph", default="", help="a pattern for the names of the graphs")
    add("--call", default="", help="a pattern for the names of the calls")
    add("--timeout", type=positive, default=600, help="seconds a call (default: 600)")
    options = parser.parse_args(arguments)
    os.environ["PARTITA_THREADS"] = "1"
    warnings.simplefilter("ignore")
    calls = [call for call in CALLS if re.search(options.call, call)]
    # Imports happen here, and not in the measured processes.
    for call in calls:
        CALLS[call](GRAPHS["grid"](400))
    rows = [
        _row(name, [build(options.size), build(10 * options.size)], calls, options.timeout)
        for name, build in GRAPHS.items()
        if re.search(options.graph, name)
    ]
    head = ["graph", "vertices", "default: seconds, growth", "slowest: seconds", "steepest: growth"]
    print(results.markdown([[*head, "wait for Ctrl-C", "failed"], *(cells for cells, _ in rows)]))
    return int(any(failed for _, failed in rows))


if __name__ == "__main__":
    raise SystemExit(main())
