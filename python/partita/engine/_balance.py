"""What each part may weigh: the limits for a search, and the verdict on a result."""

import functools
import math
import sys
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from partita._arrays import Array
from partita.engine import _limits
from partita.graph._graph import Graph


class Load(NamedTuple):
    """One part under one constraint."""

    part: int
    weight: int | float
    limit: int | float | Fraction


class Balance(NamedTuple):
    imbalances: _limits.Imbalances
    # None for equal parts.
    shares: _limits.Shares | None = None
    # Shape (k, c). They bind in place of the imbalances.
    capacities: Array | None = None

    @property
    def has_equal_parts(self) -> bool:
        return self.shares is None and self.capacities is None

    def search_terms(self, graph: Graph, k: int) -> tuple[list[list[float]], list[list[int]]]:
        """For each constraint, the parts' relative sizes and their limits in the search."""
        fractional = graph._core.has_fractional_vertex_weights
        sizes, limits = [], []
        for index, total in enumerate(graph._core.search_weights):
            if self.capacities is None:
                terms = self.share_terms(total, fractional, k, index)
            else:
                capacities = _search_capacities(graph, self.capacities[:, index], index)
                terms = self._sizes_within(capacities, index), capacities
            sizes.append(terms[0])
            limits.append(terms[1])
        return sizes, limits

    def share_terms(
        self, total: int, fractional: bool, k: int, index: int
    ) -> tuple[list[float], list[int]]:
        """The same for one constraint whose weights sum to `total`, without capacities."""
        slack = self.imbalances[index]
        if self.shares is None:
            return [1.0] * k, _limits.search_limits(total, [_one_in(k)], slack, fractional) * k
        shares = self.shares[index]
        return _as_sizes(shares), _limits.search_limits(total, shares, slack, fractional)

    def _sizes_within(self, limits: list[int], index: int) -> list[float]:
        """The targets, or else the capacities. A part that can hold nothing aims at nothing."""
        rooms: Array = np.array(limits, np.float64)
        if not rooms.any():
            # This constraint weighs nothing at all.
            assert self.capacities is not None
            rooms = (self.capacities[:, index] > 0) | ~self.capacities.any()
        sizes = rooms
        if self.shares is not None:
            sizes = np.array(_as_sizes(self.shares[index])) * (rooms > 0)
        chosen = sizes if sizes.any() else rooms if rooms.any() else np.ones(len(limits))
        result: list[float] = chosen.astype(np.float64).tolist()
        return result

    def fullest(self, weights: list[Any], index: int) -> Load:
        """The part that is furthest over its limit, or nearest to it. `weights` has each part's."""
        if self.capacities is None:
            total = sum(weights)
            part, share = self._neediest(weights, total, index)
            return Load(part, weights[part], _limits.limit(total, share, self.imbalances[index]))
        capacities = self.capacities[:, index].tolist()
        if isinstance(weights[0], float):
            limits = [capacity * float(1 + _limits.TOLERANCE) for capacity in capacities]
        else:
            limits = [math.floor(min(capacity, _limits.MOST_WEIGHT)) for capacity in capacities]
        part = _largest_ratio(weights, limits)
        return Load(part, weights[part], limits[part])

    def least_imbalance(self, weights: list[Any], index: int) -> float:
        total = sum(weights)
        part, share = self._neediest(weights, total, index)
        return _limits.least_imbalance(weights[part], total, share)

    def _neediest(self, weights: list[Any], total: Any, index: int) -> tuple[int, Fraction]:
        """The part that needs the most imbalance, and its share."""
        if self.shares is None:
            return weights.index(max(weights)), _one_in(len(weights))
        shares = self.shares[index]
        if isinstance(total, float):
            part = _largest_ratio(weights, list(map(float, shares)))
        else:
            part = _largest_ratio(weights, [_limits.due(total, share) for share in shares])
        return part, shares[part]


@functools.lru_cache(maxsize=64)
def _one_in(k: int) -> Fraction:
    return Fraction(1, k)


def _as_sizes(shares: tuple[Fraction, ...]) -> list[float]:
    """Only a share of 0 lets a part be empty, so no other may round to it."""
    return [max(float(share), sys.float_info.min) if share else 0.0 for share in shares]


def _largest_ratio(weights: list[Any], rooms: list[Any]) -> int:
    """Compares cross products, which are exact for integers and allow a room of 0."""
    if isinstance(weights[0], float):
        with np.errstate(all="ignore"):
            return int(np.where(weights, np.divide(weights, rooms), -1).argmax())
    best, most, its_room = 0, 0, 1
    for part, (weight, room) in enumerate(zip(weights, rooms, strict=True)):
        if weight * its_room > most * room:
            best, most, its_room = part, weight, room
    return best


def _search_capacities(graph: Graph, capacities: Array, index: int) -> list[int]:
    """One constraint's capacities in the integers of the search. They must hold its total."""
    total = graph._core.search_weights[index]
    real: int | float = total
    if graph._core.has_fractional_vertex_weights and total:
        real = graph.vertex_weights.reshape(graph.num_vertices, -1)[:, index].sum().item()
        fitted = np.minimum(capacities, real)
        scaled = fitted / real * float(total * (1 + _limits.TOLERANCE / 2))
        limits = np.minimum(scaled.astype(np.int64), total).tolist()
        room = fitted.sum().item()
    else:
        limits = [math.floor(min(capacity, total)) for capacity in capacities.tolist()]
        room = sum(limits)
    if sum(limits) < total:
        which = f" of constraint {index}" if graph._core.constraints > 1 else ""
        raise ValueError(
            f"max_weights hold {room} in all, less than the total vertex weight{which}, {real}"
        )
    return list(limits)
