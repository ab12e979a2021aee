"""A partition and its measures."""

import json
import sys
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from partita import _core, _drawing, _pickling
from partita._arrays import Array, Labels, as_labels, read_only
from partita._errors import BalanceWarning, ConstraintWarning, warn
from partita._threads import thread_count
from partita.engine._balance import Balance
from partita.engine._config import Config, restored_config
from partita.engine._options import Criteria
from partita.engine._subdomains import Subdomain, subdomains
from partita.engine._timings import Timings
from partita.graph._graph import Graph

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Partition:
    """A label for each vertex, measured in the graph's own weights.

    `partition`, `refine`, `repartition` and `evaluate` return one; it is not constructed directly.
    """

    __slots__ = (
        "__weakref__",
        "_config",
        "_core",
        "_criteria",
        "_graph",
        "_labels",
        "_migrated",
        "_part_weights",
        "_timings",
    )

    def __init__(self, graph: Graph, core: _core.Partition, criteria: Criteria) -> None:
        self._graph, self._core, self._criteria = graph, core, criteria
        self._labels: Labels = read_only(core.labels())
        weights, k = core.part_weights(), core.k
        self._part_weights = read_only(weights if len(weights) == k else weights.reshape(k, -1))
        self._migrated = core.migrated()
        # Few programs ask for these, so they are converted on first use.
        self._config: Config | None = None
        self._timings: Timings | None = None

    def _warn_of_violations(self, *, balance_only: bool = False) -> None:
        for message, is_about_balance in self._core.violations():
            if is_about_balance:
                warn(BalanceWarning(message))
            elif not balance_only:
                warn(ConstraintWarning(message))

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
        return self._core.cut()

    @property
    def volume(self) -> int | float:
        """The sum, over the vertices, of size times the number of other parts next to each."""
        return self._core.volume()

    @property
    def cost(self) -> int | float:
        """The cut or the volume, whichever is the objective, weighted by the topology's costs."""
        return self._core.cost()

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
        return self._core.imbalance()

    @property
    def underload(self) -> float:
        """The smallest value of the `underload` parameter that this partition meets."""
        return self._core.underload()

    @property
    def balanced(self) -> bool:
        """Whether every part is within its limit, and meets any lower bound that was given."""
        return self._core.balanced()

    @property
    def config(self) -> Config | None:
        """The settings that the search used, after the preset was fitted to the graph.

        `preset=` takes it back, changed or not. None after `evaluate` and the classic methods.
        """
        if self._config is None and (text := self._core.config()):
            self._config = Config(json.loads(text))
        return self._config

    @property
    def timings(self) -> Timings | None:
        """The seconds of the search, by phase and level. None where `config` is."""
        if self._timings is None and (text := self._core.timings()):
            self._timings = Timings._from_dict(json.loads(text))
        return self._timings

    def quotient(self) -> Graph:
        """The graph of the parts. Its weights are the sums of those that it stands for."""
        return Graph._wrap(self._core.quotient())

    def subdomains(self, overlap: int = 1) -> list[Subdomain]:
        """Each part with its ghosts, the vertices within `overlap` edges, and its halo lists."""
        return subdomains(self._graph, self._core, overlap)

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
        if self._criteria.topology is not None:
            rows.append(("cost", show(self.cost)))
        if self._migrated is not None:
            rows.append(("migrated", show(self._migrated)))
        rows += [*self._upper_side(), self._lower_side()]
        return "\n".join(f"{name:<14}{value}" for name, value in rows)

    def _upper_side(self) -> list[tuple[str, str]]:
        are_equal, fullest = self._criteria.balance.has_equal_parts, self._core.fullest_parts()
        rows, columns = [], self._part_weights.reshape(self.k, -1).T.tolist()
        for weights, (part, limit, _) in zip(columns, fullest, strict=True):
            whose = "" if are_equal else f" for part {part}, the fullest"
            span = f"{show(min(weights))} to {show(max(weights))}"
            rows.append(("part weights", f"{span} (limit {limit}{whose})"))
        verdict = "within the limit" if all(met for *_, met in fullest) else "over the limit"
        verdict = "balanced" if self.balanced else verdict
        return [*rows, ("imbalance", f"{self.imbalance:.2%} ({verdict})")]

    def _lower_side(self) -> tuple[str, str]:
        balance, notes = self._criteria.balance, []
        are_equal = balance.targets is None and balance.min_weights is None
        for part, least, is_met in self._core.emptiest_parts():
            whose = "" if are_equal else f" for part {part}"
            note = f"lower bound {least}{whose}{'' if is_met else ', not met'}"
            notes.append("no lower bound" if least == "0" else note)
        return "underload", f"{self.underload:.2%} ({'; '.join(notes)})"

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
        balance, objective, topology = self._criteria
        return _pickling.stamped(
            graph=self._graph,
            labels=self._labels,
            k=self.k,
            **balance.stored(self.k, self._graph._core.constraints),
            objective=objective,
            topology=topology,
            migrated=self._migrated,
            # As plain dicts, which a release without these classes can load too.
            config=self.config and self.config.to_dict(),
            timings=self.timings and self.timings.to_dict(),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        graph, k = state["graph"], state["k"]
        labels = as_labels(state["labels"], "labels", graph.num_vertices, 0, k)
        balance = Balance.restored(state)
        criteria = Criteria(balance, state.get("objective", "cut"), state.get("topology"))
        core = _core.evaluate(graph._core, labels, k, criteria.for_core(thread_count()))
        Partition.__init__(self, graph, core, criteria)
        self._migrated = state.get("migrated")
        if config := state.get("config"):
            self._config = restored_config(config)
        if timings := state.get("timings"):
            self._timings = Timings._from_dict(timings)


def measured(graph: Graph, labels: Labels, k: int, criteria: Criteria, threads: int) -> Partition:
    """The labels as they are, judged by the core."""
    core = _core.evaluate(graph._core, labels, k, criteria.for_core(threads))
    return Partition(graph, core, criteria)


def show(value: float) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    return f"{float(min(value, sys.float_info.max)):,.8g}"
