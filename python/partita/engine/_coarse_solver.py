"""The door through which a Python function splits the coarsest graphs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partita import _core
from partita._arrays import Labels, as_labels, read_only
from partita.graph._graph import Graph


@dataclass(frozen=True, eq=False, kw_only=True)
class CoarseProblem:
    """A small graph for a coarse solver to split. Its weights are the integers of the search."""

    graph: Graph
    k: int
    targets: NDArray[np.float64]
    """Each part's share of the total weight. They sum to 1."""
    max_weights: NDArray[np.int64]
    """The most that each part should weigh. The engine repairs an excess."""
    seed: int


CoarseSolver: TypeAlias = Callable[[CoarseProblem], ArrayLike]
EngineSolver: TypeAlias = Callable[[_core.Graph, list[float], list[int], int], Labels]


def solver_kind(choice: str | CoarseSolver) -> str:
    """The core's name for the choice. To the core, every solver in Python is the host's."""
    if callable(choice):
        return "host"
    if not isinstance(choice, str) or choice not in ("auto", "growing", "spectral"):
        raise ValueError(
            f'coarse_solver must be "auto", "growing", "spectral" or a function, not {choice!r}'
        )
    return "host" if choice == "spectral" else choice


def solver_for_engine(choice: str | CoarseSolver) -> EngineSolver | None:
    if callable(choice):
        return _for_engine(choice)
    return None if choice == "growing" else _SPECTRAL


def _spectral(problem: CoarseProblem) -> ArrayLike:
    from partita.spectral.recursion import solve

    return solve(problem)


def _for_engine(solver: CoarseSolver) -> EngineSolver:
    def solve(graph: _core.Graph, shares: list[float], limits: list[int], seed: int) -> Labels:
        problem = CoarseProblem(
            graph=Graph._wrap(graph),
            k=len(limits),
            targets=read_only(np.array(shares, np.float64)),
            max_weights=read_only(np.array(limits, np.int64)),
            seed=seed,
        )
        name = "the coarse solver's labels"
        return as_labels(solver(problem), name, graph.num_vertices, 0, len(limits))

    return solve


_SPECTRAL = _for_engine(_spectral)
