"""Elements that a file lists more than once: for each of their groups, or again as ghosts."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita.mesh.formats._gmsh._blocks import Block

_ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def originals(blocks: Sequence[Block], ids: Array, physical: Array) -> Array:
    """For each element, the place of the one that it repeats, or else its own place.

    A repeat has the nodes of an earlier element, and its id or another physical tag. A boundary
    face stays once for each group, since that is how solvers learn its conditions.
    """
    result = np.arange(len(ids))
    has_distinct_ids = (ids[1:] > ids[:-1]).all() or len(np.unique(ids)) == len(ids)
    # Version 4 gives groups to entities, so it repeats nothing for them.
    if has_distinct_ids and (blocks[0].entity is not None or physical.min() == physical.max()):
        return result
    highest = max(block.kind.dimension for block in blocks)
    by_kind, start = defaultdict(list), 0
    for block in blocks:
        by_kind[block.kind].append((block.nodes, result[start : start + len(block.ids)]))
        start += len(block.ids)
    for kind, pieces in by_kind.items():
        nodes, places = (np.concatenate(column) for column in zip(*pieces, strict=True))
        later, first = _coinciding(nodes)
        is_regrouped = physical[places[later]] != physical[places[first]]
        if kind.dimension < highest and is_regrouped.any():
            top = [block.nodes.ravel() for block in blocks if block.kind.dimension == highest]
            is_regrouped &= ~np.isin(nodes[later], np.concatenate(top)).all(axis=1)
        is_repeat = is_regrouped | (ids[places[later]] == ids[places[first]])
        result[places[later[is_repeat]]] = places[first[is_repeat]]
    return result


def _coinciding(nodes: Array) -> tuple[Array, Array]:
    """The rows that have the nodes of an earlier row, in any order, and the first such rows."""
    mixed = nodes.astype(np.uint64) * _ODD_MULTIPLIER
    hashes = ((mixed ^ (mixed >> np.uint64(29))) * _ODD_MULTIPLIER).sum(axis=1)
    _, groups, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    rows = np.flatnonzero(counts[groups] > 1)
    keys = np.sort(nodes[rows], axis=1)
    order = np.lexsort(keys.T)
    rows, keys = rows[order], keys[order]
    is_later = np.zeros(len(rows), bool)
    is_later[1:] = (keys[1:] == keys[:-1]).all(axis=1)
    firsts = rows[~is_later][np.cumsum(~is_later) - 1]
    return rows[is_later], firsts[is_later]
