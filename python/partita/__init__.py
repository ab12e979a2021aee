"""Multilevel graph partitioning: balanced, repeatable and fast."""

import importlib as _importlib
import typing as _typing

from partita import _core, _drawing
from partita._errors import BalanceWarning, ConstraintWarning, FormatError, GraphError
from partita.engine._coarse_solver import CoarseProblem
from partita.engine._config import Config
from partita.engine._hierarchy import Hierarchy, coarsen
from partita.engine._ordering import nested_dissection, vertex_separator
from partita.engine._partitioning import evaluate, partition, refine, repartition
from partita.engine._progress import ProgressEvent
from partita.engine._result import Partition
from partita.engine._search import SearchInterrupted
from partita.engine._subdomains import Subdomain
from partita.engine._timings import Timings
from partita.engine._topology import Topology
from partita.graph._graph import Graph
from partita.io import (
    read_coordinates,
    read_graph,
    read_labels,
    read_topology,
    write_graph,
    write_labels,
)
from partita.mesh import MeshPartition, dual_graph, nodal_graph, partition_mesh, read_mesh

__version__ = _core.VERSION

__all__ = [
    "BalanceWarning",
    "CoarseProblem",
    "Config",
    "ConstraintWarning",
    "FormatError",
    "Graph",
    "GraphError",
    "Hierarchy",
    "MeshPartition",
    "Partition",
    "ProgressEvent",
    "SearchInterrupted",
    "Subdomain",
    "Timings",
    "Topology",
    "coarsen",
    "dual_graph",
    "evaluate",
    "nested_dissection",
    "nodal_graph",
    "partition",
    "partition_mesh",
    "read_coordinates",
    "read_graph",
    "read_labels",
    "read_mesh",
    "read_topology",
    "refine",
    "repartition",
    "vertex_separator",
    "write_graph",
    "write_labels",
]

# Pickles and tracebacks name the public place, so the private modules are free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__


def _load_draw() -> _drawing.Draw:
    from partita.plot._figure import draw

    return draw


_drawing.load = _load_draw

if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The subpackages that few programs use load when they are first named."""
        if name in ("classic", "compat", "mpi"):
            return _importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
