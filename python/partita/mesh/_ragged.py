"""Rows of unequal length, held as offsets and values."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array


class Ragged(NamedTuple):
    """Row r is `values[offsets[r]:offsets[r + 1]]`."""

    offsets: Array
    values: Array

    @classmethod
    def of_widths(cls, widths: Array, values: Array) -> "Ragged":
        return cls(np.append(0, np.cumsum(widths, dtype=np.int64)), values)

    @classmethod
    def of_table(cls, table: Array) -> "Ragged":
        return cls(np.arange(len(table) + 1) * table.shape[1], table.ravel())

    @classmethod
    def cut(cls, values: Array, starts: Array, widths: Array) -> "Ragged":
        """The stretches of `values` with these starts and widths."""
        offsets = cls.of_widths(widths, values).offsets
        places = np.repeat(starts - offsets[:-1], widths)
        places += np.arange(len(places))
        return cls(offsets, values[places])

    @classmethod
    def joined(cls, parts: list["Ragged"]) -> "Ragged":
        if len(parts) == 1:
            return parts[0]
        widths = np.concatenate([part.widths for part in parts])
        return cls.of_widths(widths, np.concatenate([part.values for part in parts]))

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def widths(self) -> Array:
        return np.diff(self.offsets)

    def taken(self, rows: Array) -> "Ragged":
        starts = self.offsets[rows]
        return self.cut(self.values, starts, self.offsets[rows + 1] - starts)

    def table(self, rows: Array, width: int) -> Array:
        """These rows, which all have this width, along a last axis."""
        return self.values[self.offsets[rows][..., np.newaxis] + np.arange(width)]


def record_starts(following: Array) -> Array:
    """The places that start a record, where one at place p is followed by one at `following[p]`.

    The first is at place 0. A search of the graph of these steps keeps the loop compiled.
    """
    from scipy.sparse import csgraph, csr_matrix

    size = len(following)
    targets = np.append(np.clip(following, np.arange(size) + 1, size), size)
    steps = csr_matrix((np.ones(size + 1), targets, np.arange(size + 2)), (size + 1, size + 1))
    reached: Array = csgraph.breadth_first_order(steps, 0, return_predecessors=False)
    return reached[:-1].astype(np.int64)


def filling_records(lengths: Array) -> Array | None:
    """Where the records of a list start, if one that starts at i takes `lengths[i]` places.

    None unless the last record ends with the list.
    """
    count = len(lengths)
    if not count:
        return np.zeros(0, np.int64)
    first = int(lengths[0])
    if first > 0 and count % first == 0 and (lengths[::first] == first).all():
        return np.arange(0, count, first)
    places = np.arange(count)
    fits = (lengths > 0) & (lengths <= count - places)
    starts = record_starts(np.where(fits, places + lengths, count))
    return starts if fits[starts[-1]] else None
