"""A partition and its measures."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from partita import _core, _limits, _pickling
from partita._arrays import Array, Labels, as_labels, read_only
from partita._graph import Graph
from partita._subdomains import Subdomain, subdomains
from partita._threads import thread_count
from partita._topology import Topology

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from partita.io._reading import Path


class Partition:
    """A label for each vertex, measured in the graph's own weights.

    `partition`, `refine` and `evaluate` return one; it is not constructed directly.
    """

    __slots__ = (
        "__weakref__",
        "_cost",
        "_cut",
        "_graph",
        "_imbalances",
        "_labels",
        "_part_weights",
        "_shares",
        "_threads",
        "_topology",
        "_volume",
    )

    def __init__(
        self,
        graph: Graph,
        labels: Labels,
        k: int,
        imbalances: _limits.Imbalances,
        threads: int,
        shares: _limits.Shares | None = None,
        topology: Topology | None = None,
    ) -> None:
        self._hold(graph, labels, k, imbalances, threads, shares, topology)

    def _hold(
        self,
        graph: Graph,
        labels: Labels,
        k: int,
        imbalances: _limits.Imbalances,
        threads: int,
        shares: _limits.Shares | None,
        topology: Topology | None,
    ) -> None:
        self._graph, self._imbalances, self._threads = graph, imbalances, threads
        self._shares, self._topology = shares, topology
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
        """The value of the objective: the cut, or under a topology the sum of weight times cost."""
        if self._topology is None:
            return self.cut
        if self._cost is None:
            parts = self.quotient()._core
            first, second = np.repeat(np.arange(self.k), np.diff(parts.indptr())), parts.indices()
            once, weights = first < second, parts.edge_weights()
            # Python's integers, since the products can pass 64 bits.
            costs = self._topology._between(first[once], second[once]).astype(object)
            total = (costs if weights is None else costs * weights[once].astype(object)).sum()
            self._cost = float(total) if isinstance(self.cut, float) else total
        return self._cost

    @property
    def part_weights(self) -> Array:
        """Shape (k,), or (k, c) for several constraints."""
        return self._part_weights

    @property
    def imbalance(self) -> float:
        """The smallest value of the `imbalance` parameter that this partition meets."""
        return max(
            _limits.least_imbalance(weight, total, share)
            for _, weight, total, share, _ in self._fullest()
        )

    @property
    def balanced(self) -> bool:
        """Whether every part is within its limit."""
        return all(
            weight <= _limits.limit(total, share, slack)
            for _, weight, total, share, slack in self._fullest()
        )

    def _fullest(self) -> Iterator[tuple[int, Any, Any, Fraction, Fraction]]:
        """For each constraint, the part that needs the most imbalance.

        With it come its weight, the total, its share and the imbalance that is allowed.
        """
        for index, weights in enumerate(self._columns()):
            total = sum(weights)
            if self._shares is None:
                part, share = weights.index(max(weights)), Fraction(1, self.k)
            else:
                shares = self._shares[index]
                needs = list(map(_limits.least_imbalance, weights, [total] * self.k, shares))
                part = needs.index(max(needs))
                share = shares[part]
            yield part, weights[part], total, share, self._imbalances[index]

    def _columns(self) -> list[list[Any]]:
        """The part weights under each constraint, as Python's exact numbers."""
        weights = self._part_weights
        columns: list[list[Any]] = [weights.tolist()] if weights.ndim == 1 else weights.T.tolist()
        return columns

    def _excess(self) -> str:
        """Why a partition with one constraint is not balanced."""
        [(part, weight, total, share, slack)] = self._fullest()
        limit, vertex_weights = _limits.limit(total, share, slack), self._graph.vertex_weights
        vertex = int(np.where(self._labels == part, vertex_weights, -1).argmax())
        heaviest = vertex_weights[vertex].item()
        if heaviest > limit:
            reason = f"vertex {vertex} alone weighs {_show(heaviest)}"
        else:
            reason = f"no way was found to pack the vertex weights into {self.k} such parts"
        return (
            f"part {part} weighs {_show(weight)}, over the limit of"
            f" {_show(limit)}: {reason}; this result meets imbalance={self.imbalance}"
        )

    def quotient(self) -> Graph:
        """The graph of the parts. Its weights are the sums of those that it stands for."""
        return Graph._wrap(_core.quotient(self._graph._core, self._labels, self.k, self._threads))

    def subdomains(self, overlap: int = 1) -> list[Subdomain]:
        """Each part with its ghosts, the vertices within `overlap` edges, and its halo lists."""
        return subdomains(self._graph, self._labels, self.k, overlap, self._threads)

    def plot(
        self,
        path: "Path | None" = None,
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
        from partita.plot import draw

        return draw(self, path, figure, coordinates=coordinates)

    def _repr_html_(self) -> str:
        from partita._notebook import table

        return table(self.summary())

    def summary(self) -> str:
        """A few lines for a person to read. Their layout may change."""
        graph = self._graph
        rows = [
            ("graph", f"{graph.num_vertices:,} vertices, {graph.num_edges:,} edges"),
            ("parts", f"{self.k:,}"),
            ("cut", _show(self.cut)),
            ("volume", _show(self.volume)),
        ]
        if self._topology is not None:
            rows.append(("cost", _show(self.cost)))
        for weights, fullest in zip(self._columns(), self._fullest(), strict=True):
            part, _, total, share, slack = fullest
            limit = _show(_limits.limit(total, share, slack))
            whose = "" if self._shares is None else f" for part {part}, the fullest"
            span = f"{_show(min(weights))} to {_show(max(weights))}"
            rows.append(("part weights", f"{span} (limit {limit}{whose})"))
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
        ratios = [value.as_integer_ratio() for value in self._imbalances]
        shares = self._shares and [[s.as_integer_ratio() for s in row] for row in self._shares]
        return _pickling.stamped(
            graph=self._graph,
            labels=self._labels,
            k=self.k,
            imbalance=ratios,
            shares=shares,
            topology=self._topology,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        graph, k = state["graph"], state["k"]
        labels = as_labels(state["labels"], "labels", graph.num_vertices, 0, k)
        imbalances = tuple(Fraction(*ratio) for ratio in state["imbalance"])
        rows = state.get("shares") or ()
        shares = tuple(tuple(Fraction(*ratio) for ratio in row) for row in rows) or None
        self._hold(graph, labels, k, imbalances, thread_count(), shares, state.get("topology"))


def _show(value: float | Fraction) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    return f"{float(min(value, sys.float_info.max)):,.8g}"
