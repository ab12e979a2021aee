"""The numbers of a Gmsh file, which are the same in text and in binary."""

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor

_BYTE_ORDERS = {b"\1\0\0\0": "<", b"\0\0\0\1": ">"}


class Values:
    """A file is text of version 1 until its header says otherwise."""

    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.version = 1.0
        self.is_binary = False
        self.int_type = self.size_type = self.real_type = ""

    def read_header(self) -> None:
        cursor = self.cursor
        version = float(cursor.numbers(1, "the version", real=True)[0])
        if not (1 < version < 3 or version in (4, 4.1)):
            raise cursor.error(f"MSH version {version:g} is not read; save it as 4.1 or 2.2")
        self.version = max(version, 2)
        kind, size = cursor.numbers(2, "the file type and the data size").tolist()
        if kind not in (0, 1) or (kind and size not in (4, 8)):
            raise cursor.error(f"there is no file type {kind} with the data size {size}")
        self.is_binary = kind == 1
        if self.is_binary:
            cursor.rest_of_line()
            order = _BYTE_ORDERS.get(cursor.binary(4, np.uint8, "the header").tobytes())
            if order is None:
                raise cursor.error("the header says binary, but no binary 1 follows it")
            # The size is that of a count from version 4.1 on, and that of a real before.
            count, real = (size, 8) if version == 4.1 else (8, size)
            self.int_type = f"{order}i4"
            self.size_type, self.real_type = f"{order}i{count}", f"{order}f{real}"

    def ints(self, count: int, what: str) -> Array:
        return self._whole(count, self.int_type, what)

    def sizes(self, count: int, what: str) -> Array:
        return self._whole(count, self.size_type, what)

    def reals(self, count: int, what: str) -> Array:
        if self.is_binary:
            return self.cursor.binary(count, self.real_type, what).astype(np.float64)
        return self.cursor.numbers(count, what, real=True)

    def count(self, what: str) -> int:
        if (count := int(self.sizes(1, what)[0])) < 0:
            raise self.cursor.error(f"{what} is {count}, but cannot be negative")
        return count

    def count_line(self, what: str) -> int:
        """A count that is text even in a binary file."""
        count = self.cursor.count(what)
        if self.is_binary:
            self.cursor.rest_of_line()
        return count

    def tagged_reals(self, count: int, width: int, what: str) -> tuple[Array, Array]:
        """The tags and the reals of `count` records, each a tag and then `width` reals."""
        if self.is_binary:
            length = 4 + width * np.dtype(self.real_type).itemsize
            records = self.cursor.binary(count * length, np.uint8, what).reshape(count, length)
            tags = records[:, :4].copy().view(self.int_type)[:, 0]
            reals = records[:, 4:].copy().view(self.real_type)
            return tags.astype(np.int64), reals.astype(np.float64, copy=False)
        table = self.reals(count * (1 + width), what).reshape(count, 1 + width)
        return self.as_tags(table[:, 0], what), table[:, 1:]

    def as_tags(self, reals: Array, what: str) -> Array:
        if not ((reals == np.trunc(reals)) & (np.abs(reals) <= 2**53)).all():
            raise self.cursor.error(f"a tag among {what} above is not a whole number")
        return reals.astype(np.int64)

    def _whole(self, count: int, dtype: str, what: str) -> Array:
        if self.is_binary:
            return self.cursor.binary(count, dtype, what).astype(np.int64, copy=False)
        return self.cursor.numbers(count, what)
