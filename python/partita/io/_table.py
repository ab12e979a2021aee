"""The rows of a table, read and written by the core."""

import bisect
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from partita import _core
from partita._arrays import Array
from partita._errors import FormatError
from partita.io._metering import Cost
from partita.io._reading import Source

_ROWS_PER_BLOCK = 1 << 17
# What a word takes if it is a new name.
_NAME_BYTES = 150
# The headers of Partita's own tables, under which every name is meant as it stands.
OWN_HEADER = re.compile(rb"(?m)(# )?source[ \t,]target([ \t,]weight)?$|name,part$")
# A row of sums at the end of rows that start with a number, and the bytes searched for it.
_TOTAL = re.compile(
    rb'(?im)^"?\d.*\n[\s,;|]*^"?(?:grand )?(?:totals?|sum|summe|gesamt)\b[-+\d.,;:|"\s]*\Z'
)
_TAIL = 1 << 10


class Row(NamedTuple):
    line: int
    cells: list[str]


class Layout(NamedTuple):
    separator: str | None
    """None stands for any run of blanks."""
    decimal: str | None
    """None leaves it to the numbers."""
    first_line: int
    width: int
    has_tags: bool = False
    """Whether a row that starts like `#tag` is data."""
    has_gaps: bool = False
    """Whether an empty cell in a column of numbers stands for 0."""


class Table(NamedTuple):
    keys: Array
    """A column per key: the numbers in the file, or indices into `names`."""
    names: list[bytes] | None
    values: Array
    runs: list[tuple[int, int]]

    def line_of(self, row: int) -> int:
        first_row, line = self.runs[bisect.bisect(self.runs, row, key=lambda run: run[0]) - 1]
        return line + row - first_row

    def refuse(self, is_bad: Array, cells: Array, cause: str) -> None:
        """Raises for the first cell that `is_bad` marks. `cause` has a place for that cell."""
        if is_bad.any():
            place = tuple(np.argwhere(is_bad)[0])
            raise FormatError(cause.format(cells[place]), line=self.line_of(int(place[0])))

    def whole_numbers(self, what: str, least: int, most: int) -> Array:
        """The first column of values."""
        column = self.values[:, 0]
        is_bad = (column < least) | (column > most) | (column % 1 != 0)
        self.refuse(is_bad, column, f"expected {what} from {least} to {most}, but found {{}}")
        return column.astype(np.int64)


def first_rows(text: bytes, separator: str | None, most: int) -> list[Row]:
    """Up to `most` rows, leaving out comments and blank rows."""
    rows = _core.first_rows(text, separator, most)
    return [Row(line, list(map(_as_text, cells))) for line, cells in rows]


def _as_text(cell: bytes) -> str:
    try:
        return cell.decode()
    except UnicodeDecodeError:
        return cell.decode("cp1252", "replace")


def read(
    source: Source,
    layout: Layout,
    keys: list[int],
    numbers: list[int],
    clean: Callable[[bytes], bytes] = bytes,
) -> Table:
    """`keys` and `numbers` are the columns, from 0, that hold vertices and numbers."""
    # Rows that lie apart take as much again as two cells, and their empty lines pay for that.
    cells = max(len(keys) + len(numbers), 2)
    naming = _NAME_BYTES * len(keys) / max(layout.width, 1)
    cost = Cost(line=8 * cells, finish=1.25, passing_word=naming, passing_byte=4)
    blocks, meter = source.metered(cost)
    tail = b""

    def cleaned(block: bytes) -> bytes:
        nonlocal tail
        tail = (tail + block[-_TAIL:])[-_TAIL:]
        return clean(block)

    found = _core.read_table(map(cleaned, blocks), layout, keys, numbers, meter.report)
    rows, codes, names, values, marks, runs = found
    _check_decimal_marks(marks, layout.separator)
    values = np.empty(0, np.int64) if values is None else values
    table = Table(codes.reshape(rows, len(keys)), names, values.reshape(rows, len(numbers)), runs)
    if rows and _TOTAL.search(tail) and not OWN_HEADER.match(source.head):
        cause = "the last row is a total; delete it, or start it with '# '"
        raise FormatError(cause, line=table.line_of(rows - 1))
    return table


def _check_decimal_marks(marks: list[list[tuple[int, str] | None]], separator: str | None) -> None:
    (sure_point, other_point), (sure_comma, other_comma) = marks
    point, comma = sure_point or other_point, sure_comma or other_comma
    remedy = 'give decimal="." or decimal="," (--decimal)'
    if point and comma:
        first, second = sorted([point, comma])
        cause = f"{second[1]} has another decimal mark than {first[1]} on line {first[0]}"
        raise FormatError(f"{cause}; {remedy}", line=second[0])
    # Semicolons go with decimal commas, and every other separator with points.
    sure, unusual = (sure_point, point) if separator == ";" else (sure_comma, comma)
    if unusual and not sure:
        cause = f"the mark in {unusual[1]} may be decimal or may group thousands"
        raise FormatError(f"{cause}; {remedy}", line=unusual[0])


def write(columns: Sequence[Array], separator: str) -> Iterator[bytes]:
    """Each column is int64, float64, or objects that are strings."""
    for start in range(0, len(columns[0]), _ROWS_PER_BLOCK):
        pieces = [np.ascontiguousarray(each[start : start + _ROWS_PER_BLOCK]) for each in columns]
        cells = [piece.tolist() if piece.dtype == object else piece for piece in pieces]
        yield _core.format_table(cells, separator)
