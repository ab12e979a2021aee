"""The memory that a search needs, in multiples of a plain multilevel cycle.

The figures are bytes of address space, and lie above the peaks that `benches/engine/awkward.py`
prints under PARTITA_CHECK_MEMORY=0. With the check on, its trial allocation is the peak.
"""

import contextlib
import math
import sys

from partita import _memory
from partita.graph._graph import Graph

PLAIN = 1.0
# For the orderings, and for levels that are kept in the caller's weights.
DOUBLE = 2.0
# For several cycles, a start of any quality, or a second copy of the graph.
HEAVY = 3.0

_PER_VERTEX = 70
# With hubs, every vertex has its gains cached.
_PER_VERTEX_WITH_HUBS = 150
_PER_ARC = 8
# An edge that does not contract stays on every level. This is for each halving of the vertices.
_PER_TANGLED_ARC = 5
_PER_BORDER_VERTEX = 150
_PER_PART = 900
_PER_EXTRA_WEIGHT = 40
# A thread's share of a cycle, where it does not run one of its own.
_THREAD_SHARE = 0.25
# No search on fewer vertices and edges needs enough to ask.
_TINY = 2000


def for_scipy() -> int:
    """The buffers of its BLAS, which ends the process if it cannot have them, and its libraries."""
    return 80 << 20 if "scipy.sparse.linalg" in sys.modules else 256 << 20


def clear_search(
    graph: Graph, k: int, threads: int, cycles: float, extra: float = 0, parallel: bool = False
) -> int:
    """Raises `MemoryError`, or returns the threads that fit. If `parallel`, each runs a cycle."""
    count, arcs = graph.num_vertices, 2 * graph.num_edges
    if count + arcs < _TINY:
        return threads

    def clear(has_hubs: bool, is_wide: bool, tangle: float) -> int:
        tangled = tangle**2 * max(arcs - 2 * count, 0) * math.log2(count)
        per_vertex = (
            (_PER_VERTEX_WITH_HUBS if has_hubs else _PER_VERTEX)
            + _PER_BORDER_VERTEX * (k / count) ** (1 / 3)
            + _PER_EXTRA_WEIGHT * (graph._core.constraints - 1)
        )
        cycle = per_vertex * count + (1 + is_wide) * (_PER_ARC * arcs + _PER_TANGLED_ARC * tangled)
        need = cycles * cycle + _PER_PART * k + extra
        what = f"a search on {count:,} vertices and {arcs // 2:,} edges"
        return _memory.require(need, what, threads, need if parallel else _THREAD_SHARE * cycle)

    # The graph is only looked at if the worst that it could be does not fit.
    with contextlib.suppress(MemoryError):
        if clear(True, True, 1.0) == threads:
            return threads
    return clear(*graph._core.profile())
