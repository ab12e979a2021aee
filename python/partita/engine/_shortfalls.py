"""The constraints that a result does not meet, each with its reason."""

import numpy as np

from partita._arrays import Array
from partita._errors import BalanceWarning, ConstraintWarning, warn
from partita.engine._balance import Load
from partita.engine._placement import FREE, Placement
from partita.engine._result import Partition, show

# A message names this many parts and counts the rest.
MOST_NAMED = 5


def shortfalls(
    result: Partition, placement: Placement = FREE, sizes: list[list[float]] | None = None
) -> list[ConstraintWarning]:
    """Empty parts are sought only if `sizes`, the relative sizes of the search, is given."""
    found: list[ConstraintWarning] = []
    if placement is not FREE and (
        split := placement.split_parts(result._graph, result.labels, result.k)
    ):
        found.append(ConstraintWarning(f"{_parts_are(split)} not connected{_blame(placement)}"))
    if sizes is not None:
        is_empty = np.bincount(result.labels, minlength=result.k) == 0
        if is_empty.any() and (empty := np.flatnonzero(is_empty & np.any(sizes, axis=0)).tolist()):
            found.append(ConstraintWarning(f"{_parts_are(empty)} empty{_blame(placement)}"))
    for index, load in enumerate(result._loads()):
        if load.weight > load.limit:
            found.append(BalanceWarning(_excess(result, placement, index, load)))
            break
    return found


def warn_of_excess(result: Partition) -> None:
    """For methods that take limits alone."""
    for warning in shortfalls(result):
        warn(warning)


def _parts_are(parts: list[int]) -> str:
    if len(parts) == 1:
        return f"part {parts[0]} is"
    rest = f" and {len(parts) - MOST_NAMED:,} more" if len(parts) > MOST_NAMED else ""
    return f"parts {', '.join(map(str, parts[:MOST_NAMED]))}{rest} are"


def _held(placement: Placement) -> str:
    """What always holds, in words, or nothing."""
    kinds = ("the fixed vertices", placement.fixed), ("the groups", placement.groups)
    return " and ".join(name for name, values in kinds if values is not None)


def _blame(placement: Placement) -> str:
    held = _held(placement)
    return f": no way was found to avoid that and keep {held}" if held else ""


def _excess(result: Partition, placement: Placement, index: int, load: Load) -> str:
    weights = result._graph.vertex_weights.reshape(len(result.labels), -1)
    which = f" under constraint {index}" if weights.shape[1] > 1 else ""
    members = np.flatnonzero(result.labels == load.part)
    reason = _too_heavy(placement, members, weights[members, index], load)
    if reason is None:
        kind = "connected parts" if placement.contiguous else "parts"
        reason = f"no way was found to pack the vertex weights into {result.k} such {kind}"
        if held := _held(placement):
            reason += f" and keep {held}"
        if placement.contiguous:
            reason += ", and contiguity comes first"
    has_imbalance = result._balance.capacities is None
    return (
        f"part {load.part} weighs {show(load.weight)}{which}, over the limit of {show(load.limit)}:"
        f" {reason}{f'; this result meets imbalance={result.imbalance}' if has_imbalance else ''}"
    )


def _too_heavy(placement: Placement, members: Array, weights: Array, load: Load) -> str | None:
    """What is over the limit by itself, among the members of a part."""
    if (heaviest := weights.max().item()) > load.limit:
        return f"vertex {members[weights.argmax()]} alone weighs {show(heaviest)}"
    if placement.groups is not None and placement.group_ids is not None:
        # The last entry takes the vertices in no group.
        sums = np.zeros(len(placement.group_ids) + 1, weights.dtype)
        np.add.at(sums, placement.groups[members], weights)
        group = sums[:-1].argmax()
        if (heaviest := sums[group].item()) > load.limit:
            return f"group {placement.group_ids[group]} alone weighs {show(heaviest)}"
    if placement.fixed is not None:
        pinned = weights[placement.fixed[members] >= 0].sum().item()
        if pinned > load.limit:
            return f"the vertices fixed to it weigh {show(pinned)}"
    return None
