"""Converts arguments for the crate `partita-metis`, which says what METIS's options mean."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Labels
from partita._errors import BalanceWarning, ConstraintWarning, warn
from partita._threads import thread_count
from partita.engine._balance import as_targets
from partita.graph._graph import Graph, as_searchable_graph
from partita.mesh._cells import Cells
from partita.mesh._elements import Elements
from partita.mesh._fields import vertex_weights
from partita.mesh._graphs import indexed_by_node

_LARGEST = 2**63 - 1


class GraphLabels(NamedTuple):
    """`cost` is the cut or the volume, whichever is the objective."""

    cost: int | float
    vertices: Labels


class MeshLabels(NamedTuple):
    """`cost` is that of the graph that was split. An unused node has label -1."""

    cost: int | float
    cells: Labels
    nodes: Labels


class _SettingFields(NamedTuple):
    """The core reads the fields by name."""

    is_recursive: bool
    counts_volume: bool
    ufactor: int | None
    ubvec: tuple[float, ...] | None
    contig: bool
    minconn: bool
    ncuts: int
    nseps: int
    seed: int


class Settings:
    """The options that have a counterpart, by METIS's names."""

    def __init__(
        self,
        *,
        ptype: str = "kway",
        objtype: str = "cut",
        ufactor: int | None = None,
        ubvec: tuple[float, ...] | None = None,
        contig: bool = False,
        minconn: bool = False,
        ncuts: int = 1,
        nseps: int = 1,
        seed: int = -1,
    ) -> None:
        fields = _SettingFields(
            is_recursive=ptype == "rb",
            counts_volume=objtype == "vol",
            ufactor=None if ufactor is None else _clamped(ufactor),
            ubvec=ubvec,
            contig=contig,
            minconn=minconn,
            ncuts=_clamped(ncuts),
            nseps=_clamped(nseps),
            seed=_wrapped(seed),
        )
        self._core = _core.MetisSettings(fields, thread_count())

    @classmethod
    def of_codes(cls, codes: dict[str, int], *, is_ordering: bool) -> "Settings":
        """From the integer codes of the options, by their names."""
        fitted = {name: _clamped(code) for name, code in codes.items()}
        fitted["seed"] = _wrapped(codes.get("seed", -1))
        settings = cls.__new__(cls)
        settings._core = _core.MetisSettings.of_codes(fitted, is_ordering, thread_count())
        return settings

    @staticmethod
    def first_number(numbering: int) -> int:
        """What vertices, nodes and parts are counted from, given the code of `numbering`."""
        return _core.MetisSettings.first_number(_clamped(numbering))

    def part_graph(self, graph: Graph, k: int, targets: ArrayLike | None = None) -> GraphLabels:
        core = as_searchable_graph(graph, 1)._core
        parts = _clamped(k), as_targets(targets, k, core.constraints)
        labels, (cost, violations) = self._core.part_graph(core, parts)
        _warn_of(violations)
        return GraphLabels(cost, labels)

    def part_mesh(
        self, mesh: Elements, k: int, targets: ArrayLike | None = None, ncommon: int | None = None
    ) -> MeshLabels:
        """Through the dual graph if `ncommon` is given, and else through the nodal graph."""
        cells = Cells(mesh)
        weights, constraints = vertex_weights(cells, None if ncommon is None else mesh.weights)
        dual = None if ncommon is None else (_clamped(ncommon), weights, constraints)
        parts = _clamped(k), as_targets(targets, k, constraints)
        labels, nodes, (cost, violations) = self._core.part_mesh(
            indexed_by_node(cells, cells.top), cells.num_nodes, dual, parts
        )
        _warn_of(violations)
        return MeshLabels(cost, labels, nodes)

    def order(self, graph: Graph) -> Labels:
        """METIS's `perm`, for `A[perm][:, perm]`. Its `iperm` is the inverse."""
        return self._core.order(graph._core)


def _clamped(value: int) -> int:
    return max(-_LARGEST, min(value, _LARGEST))


def _wrapped(seed: int) -> int:
    """The lowest 64 bits, as a signed integer."""
    return (seed + 2**63) % 2**64 - 2**63


def _warn_of(violations: list[tuple[str, bool]]) -> None:
    for message, is_about_balance in violations:
        warn(BalanceWarning(message) if is_about_balance else ConstraintWarning(message))
