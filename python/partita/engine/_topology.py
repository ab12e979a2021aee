"""The cost of an edge between two parts."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from partita import _memory, _pickling
from partita._arrays import Array, numbers, read_only, vector
from partita._scalars import integer
from partita.graph._graph import MOST_VERTICES

# A k by k array of costs takes 2 GiB at this k, and a call holds a few.
MOST_MATRIX_PARTS = 1 << 14


class CoreTopology(NamedTuple):
    """The core reads the fields by name."""

    kind: str
    shape: tuple[int, ...]
    costs: Array


class Topology:
    """What an edge of weight 1 costs between each pair of k parts.

    `costs` is a symmetric k by k array of numbers of at least 0. Its diagonal is ignored: an edge
    within a part is free. The named machines number their parts as NumPy numbers the cells of an
    array, with the last axis changing fastest.
    """

    __slots__ = ("_kind", "_shape", "_values")

    _kind: str
    _shape: tuple[int, ...]
    # The matrix, or a hierarchy's cost on each level.
    _values: Array

    def __init__(self, costs: ArrayLike) -> None:
        matrix = numbers(costs, "topology", ValueError)
        if matrix.ndim != 2 or not 0 < len(matrix) == matrix.shape[1]:
            raise ValueError(f"topology must have shape (k, k), not {matrix.shape}")
        _clear_matrix(len(matrix))
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0)
        matrix = _checked_costs(matrix, "topology")
        if len(differing := np.argwhere(matrix != matrix.T)):
            a, b = differing[0]
            raise ValueError(
                f"topology must be symmetric, but [{a}, {b}] is {matrix[a, b]}"
                f" and [{b}, {a}] is {matrix[b, a]}"
            )
        self._kind, self._shape, self._values = "matrix", (len(matrix),), matrix

    @classmethod
    def _named(cls, kind: str, sizes: Iterable[int], name: str, costs: ArrayLike = ()) -> Topology:
        shape = tuple(integer(size, f"each of {name}", least=1) for size in sizes)
        if not shape or math.prod(shape) > MOST_VERTICES:
            raise ValueError(f"{name} must give from 1 to {MOST_VERTICES} parts, not {shape}")
        topology = cls.__new__(cls)
        topology._kind, topology._shape = kind, shape
        topology._values = _checked_costs(vector(costs, "costs", ValueError), "costs")
        return topology

    @classmethod
    def hypercube(cls, d: int) -> Topology:
        """2**d parts. The cost is the number of bits in which two labels differ."""
        if integer(d, "d", least=0) >= MOST_VERTICES.bit_length():
            raise ValueError(f"d must be below {MOST_VERTICES.bit_length()}, not {d}")
        return cls.mesh(*([2] * d or [1]))

    @classmethod
    def mesh(cls, *dims: int) -> Topology:
        """A grid of parts. The cost is the number of steps along its axes."""
        return cls._named("mesh", dims, "dims")

    @classmethod
    def torus(cls, *dims: int) -> Topology:
        """A mesh whose axes wrap around."""
        return cls._named("torus", dims, "dims")

    @classmethod
    def hierarchy(cls, sizes: Iterable[int], costs: ArrayLike) -> Topology:
        """Nested groups, outermost first. The outermost level that separates two parts counts.

        `hierarchy([4, 8], [10, 1])` is 4 nodes of 8 cores, at cost 10 between nodes.
        """
        topology = cls._named("hierarchy", sizes, "sizes", costs)
        if len(topology._values) != len(topology._shape):
            raise ValueError(
                f"a hierarchy takes one cost per level, but there are {len(topology._values)}"
                f" for {len(topology._shape)}"
            )
        return topology

    @property
    def k(self) -> int:
        """The number of parts."""
        return math.prod(self._shape)

    def to_numpy(self) -> Array:
        """A new k by k array of the costs, int64 or float64."""
        _clear_matrix(self.k)
        parts = np.arange(self.k)
        return self._between(parts[:, np.newaxis], parts)

    def _between(self, first: Array, second: Array) -> Array:
        """The costs between two arrays of parts, which broadcast."""
        if self._kind == "matrix":
            return np.asarray(self._values[first, second])
        costs: Array = np.zeros(np.broadcast_shapes(first.shape, second.shape), self._values.dtype)
        for axis, size in reversed(list(enumerate(self._shape))):
            steps = np.abs(first % size - second % size)
            if self._kind == "hierarchy":
                costs[steps != 0] = self._values[axis]
            else:
                costs += np.minimum(steps, size - steps) if self._kind == "torus" else steps
            first, second = first // size, second // size
        return costs

    def _for_core(self) -> CoreTopology:
        return CoreTopology(self._kind, self._shape, self._values.ravel())

    def __repr__(self) -> str:
        if self._kind == "matrix":
            return f"<Topology: {self.k:,} parts>"
        if self._kind == "hierarchy":
            return f"Topology.hierarchy({list(self._shape)}, {self._values.tolist()})"
        if self._kind == "mesh" and set(self._shape) == {2}:
            return f"Topology.hypercube({len(self._shape)})"
        return f"Topology.{self._kind}({', '.join(map(str, self._shape))})"

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(kind=self._kind, shape=self._shape, costs=self._values)

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        self._kind, self._shape = state["kind"], tuple(state["shape"])
        self._values = _checked_costs(state["costs"], "costs")


TopologyLike: TypeAlias = Topology | ArrayLike


def as_topology(topology: TopologyLike | None, k: int | None) -> Topology | None:
    """A `Topology`, which has k parts if k is known."""
    if topology is None:
        return None
    result = topology if isinstance(topology, Topology) else Topology(topology)
    if k is not None and result.k != k:
        raise ValueError(f"the topology has {result.k} parts, but k = {k}")
    return result


def _clear_matrix(k: int) -> None:
    if k > MOST_MATRIX_PARTS:
        raise ValueError(
            f"a matrix of costs holds at most {MOST_MATRIX_PARTS:,} parts, not {k:,};"
            " partition takes a Topology.mesh, torus, hypercube or hierarchy of any size"
        )
    _memory.require(32 * k * k, f"a matrix of costs between {k:,} parts")


def _checked_costs(costs: Array, name: str) -> Array:
    """A read-only copy. Whole-valued floats count as integers, as weights do."""
    reals = costs.astype(np.float64)
    if len(faults := np.argwhere(~(np.isfinite(reals) & (reals >= 0)))):
        raise ValueError(
            f"{name} must be finite and at least 0, but {faults[0].tolist()} is"
            f" {costs[tuple(faults[0])]}"
        )
    is_whole = np.all((reals == np.floor(reals)) & (reals < 2.0**63))
    return read_only(costs.astype(np.int64) if is_whole else reals)
