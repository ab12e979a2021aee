"""The records of a PLY file. A place is a byte of a binary file, or a number of a text file."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.mesh._lists import as_declared, list_lengths, record_bounds
from partita.mesh._ragged import Ragged
from partita.mesh.formats._ply.header import Element, Header, Property

_WIDEST_TYPE = 8


class Table(NamedTuple):
    columns: dict[str, Array]
    lists: dict[str, Ragged]


class Body:
    def __init__(self, header: Header) -> None:
        self._order, self._cursor = header.byte_order, header.cursor
        self._place = 0
        if self._order is None:
            self._rows = self._cursor.run(real=True)
            if not self._cursor.at_end():
                raise self._cursor.unexpected("a number")
            self._end = len(self._rows.values)
        else:
            # With the padding, a value of any type can be read at every place.
            self._bytes = self._cursor.data[self._cursor.position :] + bytes(_WIDEST_TYPE)
            self._end = len(self._bytes) - _WIDEST_TYPE

    def read(self, element: Element) -> Table:
        def following(places: Array) -> Array:
            for property in element.properties:
                places = self._after(property, places)
            return places

        bounds = record_bounds(following, element.size, range(self._place, self._end))
        if len(bounds) <= element.size:
            cause = f"the file ends within {element.name} {len(bounds)} of {element.size}"
            raise FormatError(f"{cause}; it may be cut short", self._cursor.name)
        places, self._place = bounds[:-1], int(bounds[-1])
        table = Table({}, {})
        for property in element.properties:
            if property.length is None:
                stored = self._everywhere(property.dtype)[places]
                table.columns[property.name] = self._typed(stored, property.dtype)
            else:
                table.lists[property.name] = self._lists(property.dtype, property.length, places)
            places = self._after(property, places)
        return table

    def check_end(self) -> None:
        cause = "more follows the elements that the header declares"
        if self._order is None and self._place < self._end:
            row = int(np.searchsorted(self._rows.offsets, self._place, "right")) - 1
            raise self._cursor.row_error(self._rows, row, cause)
        if self._order is not None and self._bytes[self._place :].strip(b"\0\r\n "):
            raise FormatError(cause, self._cursor.name)

    def _size(self, dtype: np.dtype) -> int:
        return 1 if self._order is None else dtype.itemsize

    def _everywhere(self, dtype: np.dtype) -> Array:
        """The value of this type that starts at each place."""
        if self._order is None:
            return self._rows.values
        stored = dtype.newbyteorder("<" if self._order == "<" else ">")
        return np.ndarray((self._end,), stored, self._bytes, strides=(1,))

    def _typed(self, values: Array, dtype: np.dtype) -> Array:
        return as_declared(values, dtype) if self._order is None else values.astype(dtype)

    def _lengths(self, dtype: np.dtype, places: Array) -> Array:
        return list_lengths(self._everywhere(dtype)[np.minimum(places, self._end - 1)], self._end)

    def _lists(self, dtype: np.dtype, length: np.dtype, places: Array) -> Ragged:
        lengths, step = self._lengths(length, places), self._size(dtype)
        offsets = np.append(0, np.cumsum(lengths))
        firsts = np.repeat(places + self._size(length) - step * offsets[:-1], lengths)
        return Ragged(offsets, self._everywhere(dtype)[firsts + step * np.arange(len(firsts))])

    def _after(self, property: Property, places: Array) -> Array:
        if property.length is None:
            return places + self._size(property.dtype)
        items = self._lengths(property.length, places) * self._size(property.dtype)
        after: Array = places + self._size(property.length) + items
        return after
