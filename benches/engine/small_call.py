"""The cost of one small call: a mesh of 3,000 vertices into 4 parts, beside PyMetis.

PyMetis starts from arrays already in its own integer type. Partita starts from a `Graph`, and also
from a SciPy matrix, where its time includes building and validating the graph.
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from functools import partial
from statistics import fmean, median

import numpy as np

from benches.graphs import generators
from benches.harness.recount import recount
from benches.harness.results import markdown
from benches.harness.tools import pymetis_call, timed
from benches.harness.track import positive

VERTICES, K, CALLS = 3000, 4, 300


def measure(calls: int = CALLS, threads: int | None = None) -> dict[str, tuple[float, float]]:
    """Each tool's mean cut and median seconds. The tools alternate, with a new seed each round."""
    import partita

    graph = generators.delaunay(VERTICES)
    matrix = graph.to_scipy()

    def split(source: object, k: int, seed: int) -> tuple[np.ndarray, float]:
        return timed(lambda: partita.partition(source, k, seed=seed, threads=threads).labels)

    tools = {
        "partita": partial(split, partita.Graph(matrix)),
        "partita from a matrix": partial(split, matrix),
        "pymetis": pymetis_call(graph),
    }
    rounds = [{name: call(K, seed) for name, call in tools.items()} for seed in range(calls)]
    return {
        name: (
            fmean(recount(graph, np.asarray(done[name][0]), K).cut for done in rounds),
            median(done[name][1] for done in rounds),
        )
        for name in tools
    }


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benches.engine.small_call", description=__doc__
    )
    parser.add_argument("--calls", type=positive, default=CALLS, help="calls of each tool")
    parser.add_argument("--threads", type=positive, help="default: Partita's own choice")
    options = parser.parse_args(arguments)
    figures = measure(options.calls, options.threads)
    base_cut, base_time = figures["pymetis"]
    rows = [
        [name, f"{cut:.1f}", f"{1000 * time:.3f}", f"{cut / base_cut:.3f} @ {time / base_time:.2f}"]
        for name, (cut, time) in figures.items()
    ]
    print(markdown([["tool", "mean cut", "median ms", "cut @ time"], *rows]))


if __name__ == "__main__":
    main()
