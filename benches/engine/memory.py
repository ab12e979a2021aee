"""The memory that a search expects to need, over what it then takes at its peak. Needs Linux.

Both are bytes of address space on one thread. The estimate is read from the call's refusal to run
in a third of its peak.
"""

from __future__ import annotations

import argparse
import multiprocessing
import os
import re
import resource
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benches.engine.awkward import measure
from benches.graphs.awkward_cases import CALLS, GRAPHS, Case
from benches.graphs.csr import Csr
from benches.graphs.suites import SUITES
from benches.harness import results
from benches.harness.footprint import status_bytes
from benches.harness.tools import partita_graph
from benches.harness.track import Track, note, positive

SEARCHES = ("partition fast", "partition default", "exact fast", "dissection fast", "coarsen")
TIMEOUT = 600


def _ratio(call: Callable[[], Any]) -> tuple[float, float]:
    def run(check: str, room: int | None = None) -> None:
        os.environ["PARTITA_CHECK_MEMORY"] = check
        if room is not None:
            resource.setrlimit(resource.RLIMIT_AS, 2 * (status_bytes("VmSize") + room,))
        call()

    peak = measure(partial(run, "0"), TIMEOUT).bytes
    refusal = measure(partial(run, "1", peak // 3), TIMEOUT).error
    found = re.search(r"search on .* needs about ([\d,.]+) ([MG])iB", refusal)
    if found is None:
        return float("nan"), peak
    return float(found[1].replace(",", "")) * 1024 ** (2 + (found[2] == "G")) / peak, peak


def _ratios(path: Path, k: int, searches: Sequence[str]) -> list[tuple[float, float]]:
    os.environ["PARTITA_THREADS"] = "1"
    warnings.simplefilter("ignore")
    for search in searches:
        CALLS[search](GRAPHS["grid"](400))
    case = Case(partita_graph(Csr.load(path)), k)
    return [_ratio(partial(CALLS[search], case)) for search in searches]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.engine.memory", description=__doc__)
    parser.add_argument("--suite", choices=SUITES, action="append")
    parser.add_argument("--call", default="", help="a pattern for the names of the calls")
    parser.add_argument("-k", type=positive, default=64)
    Track.add_options(parser)
    options = parser.parse_args(arguments)
    library, spawn = Track.from_options(options).library, multiprocessing.get_context("spawn")
    # Otherwise the heap that loading has left would hide a part of the peak.
    os.environ["MALLOC_MMAP_THRESHOLD_"] = "131072"
    searches = [search for search in SEARCHES if re.search(options.call, search)]
    table = []
    for suite in options.suite or ("medium-mesh", "varied"):
        for name in SUITES[suite].graphs:
            with ProcessPoolExecutor(1, spawn) as pool:
                row = pool.submit(_ratios, library.path(name), options.k, searches).result()
            note(
                f"{name:26}" + "".join(f"{ratio:5.1f} of {peak / 1e6:<4.0f}" for ratio, peak in row)
            )
            table.append([ratio for ratio, _ in row])
    rows = [
        [search, *(f"{summary(column):.1f}" for summary in (min, geometric_mean, max))]
        for search, column in zip(searches, zip(*table, strict=True), strict=True)
    ]
    print(results.markdown([["estimate / peak", "least", "mean", "most"], *rows]))


if __name__ == "__main__":
    main()
