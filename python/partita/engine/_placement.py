"""Where vertices may go: fixed vertices, groups and contiguous parts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Array, Labels, as_indices, as_labels, vector
from partita._scalars import flag
from partita.engine._limits import Shares
from partita.graph._graph import Graph


class Placement(NamedTuple):
    # Each vertex's part or -1. A vertex counts as fixed if another of its group is.
    fixed: Labels | None = None
    # Each vertex's group, numbered from 0, or -1.
    groups: Labels | None = None
    # The caller's id of each group.
    group_ids: Array | None = None
    contiguous: bool = False

    def holds(self, labels: Labels) -> bool:
        """Whether the fixed vertices are in their parts and the groups are whole."""
        if self.fixed is not None and ((self.fixed >= 0) & (self.fixed != labels)).any():
            return False
        if self.groups is None:
            return True
        members = np.flatnonzero(self.groups >= 0)
        return np.array_equal(labels[members], labels[_leaders(self.groups, members)[members]])

    def split_parts(self, graph: Graph, labels: Labels, k: int) -> list[int]:
        """The parts that should be connected and are not."""
        return _core.split_parts(graph._core, labels, k).tolist() if self.contiguous else []


FREE: Placement = Placement()


def checked_placement(
    graph: Graph,
    k: int,
    fixed: ArrayLike | None,
    groups: ArrayLike | None,
    contiguous: bool,
    shares: Shares | None,
) -> Placement:
    """`FREE` itself if nothing is asked."""
    if fixed is None and groups is None and contiguous is False:
        return FREE
    contiguous, count = flag(contiguous, "contiguous"), graph.num_vertices
    parts = None if fixed is None else as_labels(_ids(fixed, "fixed"), "fixed", count, -1, k)
    if parts is not None and parts.max() < 0:
        parts = None
    numbers, ids = (None, None) if groups is None else _renumbered(_ids(groups, "groups"), count)
    if parts is not None and numbers is not None and ids is not None:
        parts = _with_their_groups(parts, numbers, ids)
    if parts is not None and shares is not None:
        _check_targets(graph, parts, shares)
    if parts is None and numbers is None and not contiguous:
        return FREE
    return Placement(parts, numbers, ids, contiguous)


def _ids(values: ArrayLike, name: str) -> Array:
    array = vector(values, name, ValueError)
    if array.dtype.kind == "b":
        raise ValueError(f"{name} must hold an integer per vertex, or -1 for none, not booleans")
    return as_indices(array, name, ValueError)


def _renumbered(groups: Array, count: int) -> tuple[Labels, Array] | tuple[None, None]:
    if len(groups) != count:
        raise ValueError(f"groups must be one per vertex, but there are {len(groups)} for {count}")
    if groups.min() < -1:
        vertex = int(np.argmax(groups < -1))
        raise ValueError(f"groups must be at least -1, but vertex {vertex} has {groups[vertex]}")
    members = np.flatnonzero(groups >= 0)
    if not len(members):
        return None, None
    numbers = np.full(count, -1, np.int32)
    ids, numbers[members] = np.unique(groups[members], return_inverse=True)
    return numbers, ids


def _leaders(groups: Labels, candidates: Array) -> Array:
    """For each vertex, one of `candidates` that is in its group, or -1."""
    # The last entry stays -1, for the vertices in no group.
    by_group = np.full(len(groups) + 1, -1)
    by_group[groups[candidates]] = candidates
    return by_group[groups]


def _with_their_groups(fixed: Labels, groups: Labels, ids: Array) -> Labels:
    leaders = _leaders(groups, np.flatnonzero((fixed >= 0) & (groups >= 0)))
    parts = np.where(leaders >= 0, fixed[leaders], fixed)
    if len(torn := np.flatnonzero((fixed >= 0) & (fixed != parts))):
        vertex, other = torn[0], leaders[torn[0]]
        raise ValueError(
            f"group {ids[groups[vertex]]} is fixed to two parts: vertex {vertex} to part"
            f" {fixed[vertex]}, and vertex {other} to part {fixed[other]}"
        )
    return parts


def _check_targets(graph: Graph, fixed: Labels, shares: Shares) -> None:
    vertices = np.flatnonzero(fixed >= 0)
    weights = graph.vertex_weights.reshape(len(fixed), -1)[vertices]
    closed = ~np.array(shares, bool).T[fixed[vertices]]
    if len(faults := np.argwhere(closed & (weights > 0))):
        row, index = faults[0]
        which = f" under constraint {index}" if len(shares) > 1 else ""
        raise ValueError(
            f"vertex {vertices[row]} weighs {weights[row, index]}{which}, but it or its group is"
            f" fixed to part {fixed[vertices[row]]}, whose entry in targets is 0"
        )
