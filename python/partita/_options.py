"""The parameters of a search, checked and put in the engine's terms."""

from typing import NamedTuple

from partita._coarse_solver import CoarseSolver, EngineSolver, choose_solvers
from partita._graph import Graph
from partita._limits import Imbalances, search_limit
from partita._scalars import checked_search_time, checked_seed

PRESETS = ("fast", "default", "strong")


class Request(NamedTuple):
    """What the core reads, by these names."""

    shares: list[float]
    limits: list[int]
    preset: str
    seed: int
    threads: int
    search_time: float | None
    growing: bool
    solver: EngineSolver | None


def make_request(
    graph: Graph,
    k: int,
    imbalances: Imbalances,
    preset: str,
    seed: int,
    threads: int,
    coarse_solver: str | CoarseSolver,
    search_time: float | None,
) -> Request:
    core = graph._core
    if core.constraints > 1:
        raise ValueError(
            f"the graph has {core.constraints} weights per vertex, and only one can be balanced;"
            " keep one of them, or their sum"
        )
    if not isinstance(preset, str) or preset not in PRESETS:
        raise ValueError(f'preset must be "fast", "default" or "strong", not {preset!r}')
    limit = search_limit(core.search_weight, k, imbalances[0], core.has_fractional_vertex_weights)
    growing, solver = choose_solvers(coarse_solver, preset)
    seed, search_time = checked_seed(seed), checked_search_time(search_time)
    return Request([1.0] * k, [limit] * k, preset, seed, threads, search_time, growing, solver)
