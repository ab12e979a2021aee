"""The one call into the core for each of partition, refine and repartition."""

from typing import NamedTuple

from partita import _core, _memory
from partita._arrays import Labels
from partita.engine._coarse_solver import EngineSolver, solver_for_engine
from partita.engine._options import Options
from partita.engine._progress import EngineListener, listening
from partita.engine._result import Partition
from partita.graph._graph import Graph


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a call with `search_time`. `best` is the best partition found until then."""

    def __init__(self, best: Partition) -> None:
        super().__init__(best)
        self.best = best


class Start(NamedTuple):
    """What a search starts from. The core reads the fields by name."""

    # None for a new partition.
    labels: Labels | None = None
    # None unless it is a repartition.
    migration_cost: float | None = None


class Callbacks(NamedTuple):
    """What the core may call while it searches. It reads the fields by name."""

    progress: EngineListener | None
    solver: EngineSolver | None
    solver_memory: int


def search(graph: Graph, k: int | None, start: Start, options: Options, threads: int) -> Partition:
    """Without k the core finds it. The criteria are then alike for all parts, so one stands in."""
    criteria = options.criteria(graph, k or 1)
    converted = options.for_search(graph, k or graph.num_vertices, criteria, threads)
    with listening(options.progress) as listener:
        solver = solver_for_engine(options.coarse_solver)
        callbacks = Callbacks(listener, solver, _memory.for_scipy())
        found, interrupted = _core.search(graph._core, k, start, converted, callbacks)
    if k is None:
        criteria = options.criteria(graph, found.k)
    result = Partition(graph, found, criteria)
    result._warn_of_violations()
    if interrupted:
        raise SearchInterrupted(result)
    return result
