"""A place in a file that is held whole, from which words, numbers and binary arrays are read."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from partita import _core
from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require

_ALL = 2**62
_WORD = re.compile(rb"\s*(\S*)")
_BLANKS = re.compile(rb"\s*")
_LONGEST_QUOTE = 24
# The most that a run takes for each byte of its text: a value and a row for two bytes, and as much
# again while an array grows.
_RUN_BYTES = 16


class RunRequest(NamedTuple):
    """What the core reads, by these names."""

    start: int
    end: int
    most_values: int
    most_rows: int
    real: bool
    commas: bool
    comment: bytes


class NumberRows(NamedTuple):
    """Lines of numbers: row r is `values[offsets[r]:offsets[r + 1]]`."""

    values: Array
    offsets: Array
    request: RunRequest

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def widths(self) -> Array:
        return np.diff(self.offsets)


class Cursor:
    """Lines are counted only for an error, so moving about is cheap.

    `commas` makes commas part numbers, and `comment` starts a comment to the end of its line.
    """

    def __init__(
        self, data: bytes, name: str, *, commas: bool = False, comment: bytes = b""
    ) -> None:
        self.data, self.name, self.position = data, name, 0
        self.commas, self.comment = commas, comment
        require(min(_RUN_BYTES * len(data), 4 * len(data) + (1 << 26)), f"reading {name}")

    def error(self, cause: str, position: int | None = None) -> FormatError:
        """An error on the line of `position`, by default the cursor's own."""
        position = min(self.position if position is None else position, len(self.data) - 1)
        return FormatError(cause, self.name, self.data.count(b"\n", 0, max(position, 0)) + 1)

    def unexpected(self, what: str) -> FormatError:
        """An error that says what stands here in place of `what`."""
        if self.at_end():
            return self.error(f"expected {what}, but the file ends; it may be cut short")
        start, word = self.position, self.word()
        quote = word[:_LONGEST_QUOTE].decode(errors="replace")
        return self.error(f"expected {what}, but found {quote!r}", start)

    def row_error(self, rows: NumberRows, row: int, cause: str) -> FormatError:
        """An error on the line of one of `rows`."""
        request = rows.request._replace(most_values=int(rows.offsets[row]) + 1)
        return self.error(cause, _core.read_numbers(self.data, request)[2] - 1)

    def at_end(self) -> bool:
        """Skips white space and comments, and tells whether nothing follows."""
        while True:
            found = _BLANKS.match(self.data, self.position)
            self.position = found.end() if found else len(self.data)
            if not (self.comment and self.data.startswith(self.comment, self.position)):
                return self.position == len(self.data)
            self.rest_of_line()

    def word(self) -> bytes:
        """The next word, on whatever line. It is empty at the end of the file."""
        self.at_end()
        found = _WORD.match(self.data, self.position)
        assert found is not None
        self.position = found.end()
        return found[1]

    def rest_of_line(self) -> bytes:
        """The text up to the next line, to whose start the cursor moves."""
        start, end = self.position, self.data.find(b"\n", self.position)
        self.position = len(self.data) if end < 0 else end + 1
        return self.data[start : self.position].strip()

    def line(self) -> bytes:
        """The next line that holds anything but a comment. It is empty at the end of the file."""
        self.at_end()
        return self.rest_of_line()

    def integer(self, what: str) -> int:
        return int(self.numbers(1, what)[0])

    def count(self, what: str) -> int:
        """A number of things that follow, which the rest of the file could hold."""
        value = self.integer(what)
        if value < 0:
            raise self.error(f"{what} is {value}, but cannot be negative")
        if value > len(self.data) - self.position:
            raise self.error(f"{what} is {value}, but the file ends sooner; it may be cut short")
        return value

    def numbers(self, count: int, what: str, *, real: bool = False) -> Array:
        """The next `count` numbers, on whatever lines, as int64 or float64."""
        values = self._run(
            self._request(real)._replace(most_values=self._checked(count, what))
        ).values
        if len(values) < count:
            raise self.unexpected(what)
        return values

    def numbers_up_to(self, count: int, *, real: bool = False) -> Array:
        """The next `count` numbers, or fewer if a word that is none comes sooner."""
        return self._run(self._request(real)._replace(most_values=min(count, _ALL))).values

    def rows(self, count: int, what: str, *, real: bool = False) -> NumberRows:
        """The next `count` lines that are not blank. They must hold numbers alone."""
        rows = self._run(self._request(real)._replace(most_rows=self._checked(count, what)))
        is_whole = self.position == len(self.data) or self.data[self.position - 1] == ord("\n")
        if rows.size < count or (count and not is_whole):
            raise self.unexpected(what)
        return rows

    def run(self, *, real: bool = False, end: int | None = None) -> NumberRows:
        """All the numbers up to `end`, or up to the first word that is none."""
        request = self._request(real)
        return self._run(request if end is None else request._replace(end=end))

    def binary(self, count: int, dtype: DTypeLike, what: str) -> Array:
        """The next `count` items as they are stored, in a read-only view."""
        length = self._checked(count, what) * np.dtype(dtype).itemsize
        if length > len(self.data) - self.position:
            raise FormatError(f"the file ends within {what}; it may be cut short", self.name)
        self.position += length
        return np.frombuffer(self.data, dtype, count, self.position - length)

    def _checked(self, count: int, what: str) -> int:
        if count < 0:
            raise self.error(f"the count of {what} is {count}, but cannot be negative")
        return min(int(count), _ALL)

    def _request(self, real: bool) -> RunRequest:
        return RunRequest(self.position, _ALL, _ALL, _ALL, real, self.commas, self.comment)

    def _run(self, request: RunRequest) -> NumberRows:
        values, ends, self.position = _core.read_numbers(self.data, request)
        return NumberRows(values, np.concatenate([[0], ends]), request)
