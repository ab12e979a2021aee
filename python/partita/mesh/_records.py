"""Steps that the readers of solvers' input files share."""

from collections.abc import Mapping, Sequence

import numpy as np

from partita._arrays import Array
from partita._memory import require
from partita.io._cursor import NumberRows
from partita.mesh._builder import CellRun


def padded(values: Array, offsets: Array, width: int) -> Array:
    """The first `width` values between each two offsets, with zeros where there are fewer."""
    widths = np.diff(offsets)
    if (widths == width).all():
        return values[offsets[0] : offsets[-1]].reshape(-1, width)
    table = values.take(offsets[:-1, np.newaxis] + np.arange(width), mode="clip")
    table[np.arange(width) >= widths[:, np.newaxis]] = 0
    return table


def column(rows: NumberRows, index: int) -> Array:
    """One value of each row. Past a row's end, it is that of a later row."""
    values: Array = rows.values.take(rows.offsets[:-1] + index, mode="clip")
    return values


def is_whole(values: Array) -> Array:
    """Which of these reals could be ids."""
    flags: Array = (np.abs(values) < 2**53) & (values == np.floor(values))
    return flags


def cell_sets(sets: Mapping[str, Array], runs: Sequence[CellRun]) -> dict[str, list[Array]]:
    """From places among all cells to meshio's form, which has the places within each block."""
    require(8 * len(sets) * len(runs), "listing the sets of cells")
    starts = np.cumsum([0, *(len(run.ids) for run in runs)])
    nothing, result = np.zeros(0, np.int32), {}
    for name, places in sets.items():
        blocks = np.searchsorted(starts, places, "right") - 1
        order = np.argsort(blocks, kind="stable")
        used, firsts = np.unique(blocks[order], return_index=True)
        result[name] = lists = [nothing] * len(runs)
        for block, members in zip(used, np.split(places[order], firsts[1:]), strict=False):
            lists[block] = (members - starts[block]).astype(np.int32)
    return result
