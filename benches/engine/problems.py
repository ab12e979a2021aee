"""The constrained problems: what Partita is asked, and which peer is asked the same."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from benches.graphs import scenarios
from benches.graphs.csr import AnyInts, Csr
from benches.harness import recount, scotch
from benches.harness.tools import Call, libmetis_call, partita_call

PARTITA, PEER = "partita", "peer"
WEIGHTS_IMBALANCE = 0.05


@dataclass(frozen=True)
class Problem:
    options: Mapping[str, Any]
    peer: Callable[[Csr], Call]
    measure: Callable[[Csr, AnyInts, int], float] | None = None  # None for the cut
    prepare: Callable[[Csr], Csr] = lambda graph: graph
    machine: tuple[int, ...] | None = None

    @property
    def imbalance(self) -> float:
        return self.options.get("imbalance", recount.IMBALANCE)

    @property
    def contiguous(self) -> bool:
        return "contiguous" in self.options


def _metis(**settings: Any) -> Callable[[Csr], Call]:
    """Debian's build alone: it is the one in gpmetis, and PyMetis balances only one weight."""
    return partial(libmetis_call, **settings)


def _mapping(shape: tuple[int, ...]) -> Problem:
    return Problem(
        {},
        lambda graph: lambda k, seed: scotch.gmap(graph, shape),
        lambda graph, labels, k: recount.mapping_cost(graph, labels, shape),
        machine=shape,
    )


PROBLEMS = {
    "weights": Problem(
        {"imbalance": WEIGHTS_IMBALANCE},
        _metis(imbalance=WEIGHTS_IMBALANCE),
        prepare=scenarios.with_regional_weights,
    ),
    "volume": Problem({"objective": "volume"}, _metis(objtype=1), recount.volume),
    "contiguous": Problem({"contiguous": True}, _metis(contig=1)),
    "neighbors": Problem({"fewer_neighbors": True}, _metis(minconn=1), recount.mean_neighbors),
    **{name: _mapping(shape) for name, shape in scenarios.MACHINES.items()},
}


def adapter(kind: str, tool: str, path: Path, threads: int) -> Call:
    """With its first two arguments bound, an adapter that can be sent to a worker."""
    problem = PROBLEMS[kind]
    graph = problem.prepare(Csr.load(path))
    if tool == PEER:
        return problem.peer(graph)
    import partita

    # The recount reports what gave way.
    warnings.simplefilter("ignore", partita.ConstraintWarning)
    machine = {"topology": partita.Topology.mesh(*problem.machine)} if problem.machine else {}
    return partita_call(graph, threads, **problem.options, **machine)
