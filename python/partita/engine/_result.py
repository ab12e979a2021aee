"""A partition and its measures."""

import sys
from fractions import Fraction
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from partita import _core, _drawing, _pickling
from partita._arrays import Array, Labels, as_labels, read_only
from partita._threads import thread_count
from partita.engine._balance import Balance, Load
from partita.engine._objective import CUT, Objective, mapped_cut, mapped_volume
from partita.engine._subdomains import Subdomain, subdomains
from partita.graph._graph import Graph

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Partition:
    """A label for each vertex, measured in the graph's own weights.

    `partition`, `refine`, `repartition` and `evaluate` return one; it is not constructed directly.
    """

    __slots__ = (
        "__weakref__",
        "_balance",
        "_cost",
        "_cut",
        "_graph",
        "_labels",
        "_migrated",
        "_objective",
        "_part_weights",
        "_threads",
        "_volume",
    )

    def __init__(
        self,
        graph: Graph,
        labels: Labels,
        k: int,
        balance: Balance,
        threads: int,
        objective: Objective = CUT,
        migrated: int | float | None = None,
    ) -> None:
        self._graph, self._balance, self._threads = graph, balance, threads
        self._objective, self._migrated = objective, migrated
        self._labels: Labels = read_only(labels)
        weights = _core.part_weights(graph._core, labels, k)
        self._part_weights = read_only(weights if len(weights) == k else weights.reshape(k, -1))
        # Each takes a pass over the edges, and so waits until it is asked for.
        self._cut: int | float | None = None
        self._cost: int | float | None = None
        self._volume: int | float | None = None

    @property
    def labels(self) -> Labels:
        """Each vertex's part, as a read-only int32 array."""
        return self._labels

    @property
    def k(self) -> int:
        return len(self._part_weights)

    @property
    def cut(self) -> int | float:
        """The total weight of the edges between parts."""
        if self._cut is None:
            self._cut = _core.cut(self._graph._core, self._labels, self.k, self._threads)
        return self._cut

    @property
    def volume(self) -> int | float:
        """The sum, over the vertices, of size times the number of other parts next to each."""
        if self._volume is None:
            self._volume = _core.volume(self._graph._core, self._labels, self.k, self._threads)
        return self._volume

    @property
    def cost(self) -> int | float:
        """The cut or the volume, whichever is the objective, weighted by the topology's costs."""
        name, topology = self._objective
        if topology is None:
            return self.cut if name == "cut" else self.volume
        if self._cost is None:
            if name == "volume":
                self._cost = mapped_volume(self._graph, self._labels, topology)
            else:
                total = mapped_cut(self.quotient(), topology)
                self._cost = float(total) if isinstance(self.cut, float) else total
        return self._cost

    @property
    def migrated(self) -> int | float | None:
        """After `repartition`, the vertex weight that left its old part. Otherwise None."""
        return self._migrated

    @property
    def part_weights(self) -> Array:
        """Shape (k,), or (k, c) for several constraints."""
        return self._part_weights

    @property
    def imbalance(self) -> float:
        """The smallest value of the `imbalance` parameter that this partition meets."""
        columns = enumerate(self._columns())
        return max(self._balance.least_imbalance(weights, index) for index, weights in columns)

    @property
    def balanced(self) -> bool:
        """Whether every part is within its limit."""
        return all(load.weight <= load.limit for load in self._loads())

    def _loads(self) -> list[Load]:
        """The fullest part under each constraint."""
        columns = enumerate(self._columns())
        return [self._balance.fullest(weights, index) for index, weights in columns]

    def _columns(self) -> list[list[Any]]:
        """The part weights under each constraint, as Python's exact numbers."""
        weights = self._part_weights
        columns: list[list[Any]] = [weights.tolist()] if weights.ndim == 1 else weights.T.tolist()
        return columns

    def quotient(self) -> Graph:
        """The graph of the parts. Its weights are the sums of those that it stands for."""
        return Graph._wrap(_core.quotient(self._graph._core, self._labels, self.k, self._threads))

    def subdomains(self, overlap: int = 1) -> list[Subdomain]:
        """Each part with its ghosts, the vertices within `overlap` edges, and its halo lists."""
        return subdomains(self._graph, self._labels, self.k, overlap, self._threads)

    def plot(
        self,
        path: str | PathLike[str] | None = None,
        *,
        coordinates: ArrayLike | None = None,
        figure: "Figure | None" = None,
    ) -> "Figure":
        """Draws the parts beside their weights. It needs the `plot` extra.

        Args:
            path: Where to save the picture, in the format that the extension names.
            coordinates: Each vertex's place. By default the graph's own, or a computed layout.
            figure: An empty Matplotlib figure to draw in, such as `pyplot.figure()`.
        """
        return _drawing.load()(self, path, figure, coordinates=coordinates)

    def _repr_html_(self) -> str:
        from partita._notebook import table

        return table(self.summary())

    def summary(self) -> str:
        """A few lines for a person to read. Their layout may change."""
        graph = self._graph
        rows = [
            ("graph", f"{graph.num_vertices:,} vertices, {graph.num_edges:,} edges"),
            ("parts", f"{self.k:,}"),
            ("cut", show(self.cut)),
            ("volume", show(self.volume)),
        ]
        if self._objective.topology is not None:
            rows.append(("cost", show(self.cost)))
        if self._migrated is not None:
            rows.append(("migrated", show(self._migrated)))
        are_equal = self._balance.has_equal_parts
        for weights, load in zip(self._columns(), self._loads(), strict=True):
            whose = "" if are_equal else f" for part {load.part}, the fullest"
            span = f"{show(min(weights))} to {show(max(weights))}"
            rows.append(("part weights", f"{span} (limit {show(load.limit)}{whose})"))
        verdict = "balanced" if self.balanced else "over the limit"
        rows.append(("imbalance", f"{self.imbalance:.2%} ({verdict})"))
        return "\n".join(f"{name:<14}{value}" for name, value in rows)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if copy is None:
            return np.asarray(self._labels, dtype)
        return np.array(self._labels, dtype, copy=copy)

    def __repr__(self) -> str:
        return (
            f"<Partition: k={self.k}, cut={self.cut}, imbalance={self.imbalance:.4f},"
            f" balanced={self.balanced}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        imbalances, shares, capacities = self._balance
        return _pickling.stamped(
            graph=self._graph,
            labels=self._labels,
            k=self.k,
            imbalance=[value.as_integer_ratio() for value in imbalances],
            shares=shares and [[share.as_integer_ratio() for share in row] for row in shares],
            max_weights=capacities,
            objective=self._objective.name,
            topology=self._objective.topology,
            migrated=self._migrated,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        graph, k = state["graph"], state["k"]
        labels = as_labels(state["labels"], "labels", graph.num_vertices, 0, k)
        imbalances = tuple(Fraction(*ratio) for ratio in state["imbalance"])
        rows = state.get("shares") or ()
        shares = tuple(tuple(Fraction(*ratio) for ratio in row) for row in rows) or None
        balance = Balance(imbalances, shares, state.get("max_weights"))
        objective = Objective(state.get("objective", "cut"), state.get("topology"))
        migrated = state.get("migrated")
        Partition.__init__(self, graph, labels, k, balance, thread_count(), objective, migrated)


def show(value: float | Fraction) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    return f"{float(min(value, sys.float_info.max)):,.8g}"
