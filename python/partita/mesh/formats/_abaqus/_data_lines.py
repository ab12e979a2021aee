"""The data lines that are most of a deck: those of nodes, elements and sets."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita.io._cursor import Cursor, NumberRows
from partita.mesh._ragged import record_starts
from partita.mesh._records import column, is_whole, padded
from partita.mesh.formats._abaqus._element_types import ElementType
from partita.mesh.formats._abaqus._keywords import Keyword, Span

# The ids of an instance's nodes and elements are raised by a multiple of this.
ID_RANGE = 1 << 32
_EMPTY_FIELD = re.compile(rb",(?=[ \t]*,)")
_OF_INSTANCE = re.compile(rb'(?<![^,\s])("[^"\n]*"|[A-Za-z_][^,\s]*)\.(\d{1,9})\b')
_FULL_LINE = 16
_LAST_NUMBER_OF_ELEMENT = re.compile(rb"\d[ \t]*\n")
_REMEDY = "if the file is whole, end its last line"


class DataLines(Cursor):
    """All the data lines of a keyword, as numbers. An error names their own file and line."""

    def __init__(self, keyword: Keyword, instances: Mapping[str, int] | None = None) -> None:
        self._spans = keyword.data
        text = _EMPTY_FIELD.sub(b",0", b"\n".join(span.text for span in self._spans))
        if instances:
            text = _OF_INSTANCE.sub(lambda found: _raised(found, instances), text)
        super().__init__(text, keyword.line.cursor.name, commas=True, comment=b"**")

    def error(self, cause: str, position: int | None = None) -> FormatError:
        line = self.data.count(b"\n", 0, self.position if position is None else position)
        for span in self._spans:
            if line <= (count := span.text.count(b"\n")):
                break
            line -= count + 1
        return _error_in(span, line, cause)

    def all_rows(self, what: str, *, real: bool = False) -> NumberRows:
        rows = self.run(real=real)
        if not self.at_end():
            raise self.unexpected(what)
        return rows

    def check(self, rows: NumberRows, is_valid: Array, cause: str) -> None:
        if not is_valid.all():
            raise self.row_error(rows, int(is_valid.argmin()), cause)


def node_lines(keyword: Keyword) -> tuple[Array, Array]:
    """The ids, and as many coordinates as the longest line has. A normal may follow those."""
    lines = DataLines(keyword)
    rows = lines.all_rows("a node's number or coordinate", real=True)
    table = padded(rows.values, rows.offsets, min(int(rows.widths.max(initial=2)), 4))
    ids = table[:, 0]
    is_valid = is_whole(ids) & (ids >= 0) & (ids < ID_RANGE)
    lines.check(rows, is_valid, "a node's line must start with its number")
    return ids.astype(np.int64), table[:, 1:]


def element_lines(keyword: Keyword, type: ElementType, instances: Mapping[str, int]) -> Array:
    """For each element, its id and `type.most` nodes. An element goes on until it has its nodes."""
    lines = DataLines(keyword, instances)
    rows = lines.all_rows("an element's number or node")
    if keyword.is_last:
        _check_ending(keyword, lines, rows)
    if (table := _overlong_elements(lines, rows, type)) is not None:
        return table
    if (rows.widths > type.least).all():
        starts = np.arange(rows.size)
    else:
        starts = record_starts(np.searchsorted(rows.offsets, rows.offsets[:-1] + type.least + 1))
    records = rows._replace(offsets=np.append(rows.offsets[starts], len(rows.values)))
    counts, ids = records.widths - 1, column(records, 0)
    cause = f"an element of type {keyword.option('TYPE')} needs {type.least} nodes"
    if keyword.is_last and len(counts) and counts[-1] < type.least:
        cause = f"{cause}, but the file ends sooner; it may be cut short"
        raise lines.row_error(records, records.size - 1, cause)
    # CalculiX passes over what else stands on an element's line, but it may be more elements.
    is_one_line = np.diff(starts, append=rows.size) == 1
    is_several = records.widths % (type.most + 1) == 0
    is_surplus = is_one_line & (records.widths < _FULL_LINE) & ~is_several
    fits = (counts <= type.most) | is_surplus
    lines.check(records, (counts >= type.least) & fits, cause)
    lines.check(records, (ids >= 0) & (ids < ID_RANGE), "an element's number is out of range")
    return padded(records.values, records.offsets, type.most + 1)


def _overlong_elements(lines: DataLines, rows: NumberRows, type: ElementType) -> Array | None:
    """Gmsh gives a curved element that Abaqus lacks the straight one's name, and all its nodes."""
    if not rows.size or not rows.widths[0] == _FULL_LINE > type.most + 1:
        return None
    if not (end := _LAST_NUMBER_OF_ELEMENT.search(lines.data)):
        return None
    lines.position = 0
    length = max(len(lines.run(end=end.end()).values), _FULL_LINE)
    if not np.isin(np.arange(0, len(rows.values) + length, length), rows.offsets).all():
        return None
    return rows.values.reshape(-1, length)[:, : type.most + 1]


def set_lines(keyword: Keyword) -> Iterator[Array | range | str]:
    """A set's members: ids, ranges of ids, and names."""
    lines = DataLines(keyword)
    if "GENERATE" in keyword.options:
        rows = lines.all_rows("the first, the last and the step of a range")
        for first, last, step in padded(rows.values, rows.offsets, 3).tolist():
            yield range(max(first, 0), min(max(first, last) + 1, ID_RANGE), max(step, 1))
        return
    values = lines.run().values
    if lines.at_end():
        yield values
        return
    for fields in keyword.lines():
        for text in filter(None, fields):
            yield np.array([int(text)]) if re.fullmatch(r"[0-9]{1,10}", text) else text


def _check_ending(keyword: Keyword, lines: DataLines, rows: NumberRows) -> None:
    if not rows.size:
        raise keyword.error("the file ends before these elements; it may be cut short")
    # A cut inside the last number leaves a valid element.
    nodes = rows.values[rows.offsets[-2] :][1:]
    if lines.data[-1:].isdigit() and len(nodes) and len(str(nodes[-1])) < len(str(nodes.max())):
        warn(f"{lines.name}: the last cell may be cut off in its last node; {_REMEDY}")


def _raised(found: re.Match[bytes], instances: Mapping[str, int]) -> bytes:
    offset = instances.get(found[1].decode(errors="replace").strip('"').upper())
    return found[0] if offset is None else b"%d" % (offset + int(found[2]))


def _error_in(span: Span, line: int, cause: str) -> FormatError:
    first = span.cursor.data.count(b"\n", 0, span.start) + 1
    return FormatError(cause, span.cursor.name, first + line)
