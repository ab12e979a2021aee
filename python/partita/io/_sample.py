"""The first rows of a table as a person saved it, from which its layout is told."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from partita.graph._columns import Column, check_list, columns_of, is_number
from partita.graph._headings import keyword
from partita.io._options import ReadOptions, check_choice
from partita.io._reading import Source
from partita.io._table import Row, first_rows

# Rows to look at: a surer layout against the time to start reading.
SAMPLE_ROWS = 200
# A title has no more rows than this.
TITLE_ROWS = 12
# In the order in which they win: a comma may also be decimal, or be part of a name.
_SEPARATORS = (";", "\t", ",", "|")
_EXCEL_HINT = re.compile(rb'"?sep=([;\t,|])"?\n')
# The headers that Partita writes.
_OWN_HEADER = re.compile(rb"(?:source([,\t])target(?:\1weight)?|name,part)\n")
_QUOTED_CELL = re.compile(rb'"(?<![^\n;\t,| ]")[^"]*(?:""[^"]*)*"(?![^\n;\t,| ])')


class Sample(NamedTuple):
    separator: str | None
    rows: list[Row]
    comment: Row | None
    """The comment just above the first row, in cells. It may be the header."""

    is_quoted: bool = False
    """Whether the first two rows start with a quote."""

    def columns(self, start: int, header: Row | None, width: int) -> list[Column]:
        data = [row.cells for row in self.rows[start:]]
        return columns_of(header.cells if header else None, data, width)

    def with_corner(self, is_header: Callable[[Row], object]) -> "Sample":
        """Fills the header of R's `write.table`, which has no cell above the names of the rows."""
        width = self.usual_width()
        for index, row in enumerate(self.rows[: min(TITLE_ROWS, len(self.rows) - 1)]):
            if len(row.cells) != width - 1 or any(map(is_number, row.cells)):
                continue
            if len(self.rows[index + 1].cells) == width and (self.is_quoted or is_header(row)):
                first, second = self.columns(index + 1, None, 2)
                is_counted = first.is_counter and first.cells[0] == "1"
                is_no_vertex = not first.shares(second) or first.loops(second)
                is_path = self.separator is None and first.leads_to(second)
                is_likely = is_no_vertex or (is_counted and not is_path)
                if first.is_unique and (self.is_quoted or (is_likely and len(first.cells) > 1)):
                    filled = row._replace(cells=["", *row.cells])
                    return self._replace(rows=[*self.rows[:index], filled, *self.rows[index + 1 :]])
        return self

    def usual_width(self) -> int:
        """The most common number of cells. A title comes first, so later rows break a tie."""
        widths = Counter(len(row.cells) for row in reversed(self.rows))
        return widths.most_common(1)[0][0] if widths else 0

    def width_from(self, start: int, header: Row | None) -> int:
        """The cells in a full row, if the data starts at `rows[start]`."""
        data = self.rows[start:]
        if header is None or (self.separator is None and data):
            return self._replace(rows=data).usual_width()
        return len(header.cells)


def is_sheet(source: Source, suffix: str) -> bool:
    """Whether the table is Parquet or a workbook, and no text."""
    is_workbook = source.magic.startswith(b"PK\x03\x04") and suffix in (".xlsx", ".xlsm")
    return is_workbook or source.magic.startswith(b"PAR1\x15")


def take(head: bytes, options: ReadOptions) -> Sample:
    check_choice("separator", options.separator, (*_SEPARATORS, " "))
    check_choice("decimal", options.decimal, (".", ","))
    if options.header is not None and not isinstance(options.header, bool):
        raise ValueError(f"header must be True, False or None, not {options.header!r}")
    given = options.separator
    if hint := _EXCEL_HINT.match(head):
        given, head = given or hint[1].decode(), head[hint.end() - 1 :]
    separator = _separator(head) if given is None else given.strip(" ") or None
    rows = first_rows(head, separator, SAMPLE_ROWS)
    above = head.split(b"\n", rows[0].line - 1)[:-1] if rows else head.split(b"\n")
    comments = [(line, text) for line, text in enumerate(above, 1) if text.strip()]
    lines = head.split(b"\n", rows[1].line) if len(rows) > 1 else []
    is_quoted = bool(lines) and all(lines[row.line - 1].startswith(b'"') for row in rows[:2])
    for line, text in comments[-1:]:
        for row in first_rows(text.lstrip(b"#% \t"), separator, 1):
            return Sample(separator, rows, Row(line, row.cells), is_quoted)
    return Sample(separator, rows, None, is_quoted)


def _separator(head: bytes) -> str | None:
    if own := _OWN_HEADER.match(head):
        return (own[1] or b",").decode()

    def body(separator: str | None) -> list[list[str]]:
        rows = first_rows(head, separator, SAMPLE_ROWS)
        return [row.cells for row in rows[min(TITLE_ROWS, len(rows) // 2) :]]

    def is_most(verdicts: list[bool]) -> bool:
        return 2 * sum(verdicts) > len(verdicts)

    def is_numbers(cells: list[str]) -> bool:
        return len(cells) > 1 and all(is_number(cell) and cell[-1] != "," for cell in cells)

    # Numbers may have decimal commas, and tabs and spaces may be mixed between them.
    if is_most([is_numbers(cells) for cells in body(None)]):
        rows = body("\t")
        only_tabs = all(len(cells) > 1 and " " not in "".join(cells) for cells in rows)
        return "\t" if only_tabs and all(all(cells) for cells in rows) else None
    if b'"' in head and any(
        '"' in cell for each in _SEPARATORS for cells in body(each) for cell in cells
    ):
        # A mark between quotes separates nothing.
        head = _QUOTED_CELL.sub(b"x", head)
    splits = {each: [len(cells) > 1 for cells in body(each)] for each in (*_SEPARATORS, None)}
    # In a short file, broken rows may be half of those looked at.
    fallback = (each for each in _SEPARATORS if any(splits[each]) or _ends_rows(head, each))
    return next((each for each in splits if is_most(splits[each])), next(fallback, None))


def _ends_rows(head: bytes, separator: str) -> bool:
    """As it does if the second of two columns is empty."""
    return separator != "\t" and head.endswith(f"{separator}\n".encode())


def find(header: Row | None, words: Collection[str]) -> int | None:
    """The first column whose name is among `words`."""
    cells = header.cells if header else []
    return next((column for column, cell in enumerate(cells) if keyword(cell) in words), None)


def named_header(rows: list[Row], columns: Sequence[str | int] | None) -> int | None:
    """The first row that holds every column that the caller names."""
    check_list(columns)
    names = {str(each).strip().casefold() for each in columns or () if not str(each).isdecimal()}
    for index, row in enumerate(rows[:TITLE_ROWS]):
        if names and names <= {cell.casefold() for cell in row.cells}:
            return index
    return None
