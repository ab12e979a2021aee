"""Where an edge list starts, and what its header is."""

import re
from typing import NamedTuple

from partita.graph import _headings
from partita.graph._columns import is_number
from partita.graph._edge_columns import edge_columns
from partita.io._options import ReadOptions
from partita.io._sample import TITLE_ROWS, Sample, find, named_header
from partita.io._table import Layout, Row

_NUMBERED = ("node", "vertex", "id", "name", "user", "v")
# Cytoscape names an edge after its ends and its kind, and exports no other column for the ends.
JOINED_ENDS = re.compile(r"(?m)^(.+?) \([^()\n]*\) (.+)$")


class EdgeLayout(NamedTuple):
    layout: Layout
    ends: list[int]
    """Two columns, or one that holds both ends."""
    weight: list[int]
    """One column, or none."""
    may_have_header: bool
    """Whether only the rest of the file can show that the first row is an edge."""


def _named_ends(row: Row | None) -> list[int] | None:
    return _headings.usual_ends(row.cells) if row else None


def _has_likely_ends(row: Row | None) -> bool:
    """Whether the row names two ends, if the rows below it show that it is no edge."""
    if row is None or any(map(is_number, row.cells)):
        return False
    # Vertices are often called a and b, or n1 and n2.
    pairs = ([row.cells[end] for end in pair] for pair in _headings.likely_ends(row.cells))
    return bool(_named_ends(row)) or any(map(_is_no_edge, pairs))


def _is_no_edge(names: list[str]) -> bool:
    *noun, role = _headings.words_of(names[0])
    return role not in ("1", "a") or "".join(noun) in _NUMBERED


def edge_layout(sample: Sample, options: ReadOptions, is_in_order: bool) -> EdgeLayout:
    """`is_in_order` says that the file's writer puts the ends first, and any weight third."""
    if options.header is not False:
        sample = sample.with_corner(_has_likely_ends)
    header, start = _header_and_start(sample, options)
    # A vertex with a blank in its name makes a long row, which is no title.
    if is_in_order and start and is_number(sample.rows[0].cells[-1]):
        is_long = len(sample.rows[0].cells) > sample.usual_width()
        header, start = (None, 0) if is_long else (header, start)
    data, width = sample.rows[start:], sample.width_from(start, header)
    first_line = data[0].line if data else header.line + 1 if header else 1
    columns = sample.columns(start, header, width if data else max(width, 2))
    joined = find(header, ["name", "sharedname"])
    if options.columns is None and header is None and is_in_order and width > 1:
        ends, weight = [0, 1], [2][: width - 2]
    elif (
        options.columns is None
        and joined is not None
        and find(header, ["interaction", "sharedinteraction"]) is not None
        and not _has_likely_ends(header)
        and all(map(JOINED_ENDS.fullmatch, columns[joined].cells))
    ):
        named = (find(header, [word]) for word in _headings.WEIGHTS)
        ends, weight = [joined], [column for column in named if column is not None][:1]
    else:
        line = header.line if header and options.columns else first_line
        chosen = edge_columns(columns, options.columns, options.name, line)
        ends, weight = chosen[:2], chosen[2:]
    has_names = not all(_has_numbers(row, ends) for row in data)
    has_tags = has_names and sample.separator is not None
    layout = Layout(sample.separator, options.decimal, first_line, width, has_tags)
    return EdgeLayout(layout, ends, weight, header is None and options.header is None)


def _has_numbers(row: Row, columns: list[int]) -> bool:
    return all(column < len(row.cells) and is_number(row.cells[column]) for column in columns)


def _header_and_start(sample: Sample, options: ReadOptions) -> tuple[Row | None, int]:
    """The header, if there is one, and the index of the first row of data."""
    rows, width = sample.rows, sample.usual_width()
    index = named_header(rows, options.columns)
    if options.header is not False:
        if index is None:
            found = [i for i, row in enumerate(rows[:TITLE_ROWS]) if _is_header(row, sample, i)]
            # A title may use the same words.
            index = next(
                (i for i in found if len(rows[i].cells) == width), min(found, default=None)
            )
        if index is not None:
            return rows[index], index + 1
        comment = sample.comment
        is_as_wide = comment is not None and (not rows or len(comment.cells) == width)
        if is_as_wide and _has_likely_ends(comment):
            return comment, 0
    if not rows:
        return None, 0

    start = _after_title(rows, width)
    if options.header is False:
        return None, start
    if start and len(rows[start - 1].cells) >= width and _has_numbers(rows[start], [0, 1]):
        return rows[start - 1], start
    first, rest = rows[start], rows[start + 1 :]
    is_over_numbers = any(
        not is_number(cell) and (column.numbers or column.is_date)
        for cell, column in zip(first.cells, sample.columns(start + 1, None, width), strict=False)
        if cell and (column.index > 1 or (width > 2 and not any(map(is_number, first.cells))))
    )
    ends = {cell for row in rest for cell in row.cells[:2]}
    # An edge with a bad weight must be reported, not passed over as a header.
    is_no_edge = rest and ends.isdisjoint(first.cells[:2]) and not _has_numbers(first, [0, 1])
    is_known = _has_likely_ends(first) or find(first, ["sharedname", "suid"]) is not None
    is_alone = not rest and width > 2 and is_known
    is_likely = is_alone or (is_no_edge and (is_over_numbers or is_known))
    has_index = not first.cells[0] and len(first.cells) > 2 and first.cells[1] not in ends
    if options.header or is_likely or has_index or first.cells[:3] == ["", "0", "1"]:
        return first, start + 1
    return None, start


def _is_header(row: Row, sample: Sample, index: int) -> bool:
    ends = _named_ends(row)
    if ends is None:
        return False
    if index == 0 and row.cells[:2] == ["source", "target"]:
        return sample.comment is None or not _named_ends(sample.comment)
    # An edge from "start" to "end" is no header if others lead there too.
    names = {row.cells[column] for column in ends}
    others = [other for other in sample.rows[index + 1 :] if not _named_ends(other)]
    return all(names.isdisjoint(other.cells) for other in others)


def _after_title(rows: list[Row], width: int) -> int:
    """The first row that looks like the ones below it."""
    top = list(enumerate(rows[:TITLE_ROWS]))
    start = next((index for index, row in top if _has_numbers(row, [0, 1])), None)
    if start is not None and all(_has_numbers(row, [0, 1]) for row in rows[start:]):
        # Numbers alone are a broken edge, not a title.
        start = next((i for i, row in top[:start] if all(map(is_number, row.cells))), start)
        # Rows above are text, unless they could be edges: a header is the last, and has no number.
        full = [row.cells[:2] for row in rows[:start] if len(row.cells) == width]
        words = [cell for cells in full for cell in cells]
        if not (full and any(map(is_number, full[-1]))) and len(set(words)) == len(words):
            return start
    # A short or long row that shares a vertex with others is a broken edge, to be reported.
    for index, row in top:
        ends = {cell for other in rows[index + 1 :] for cell in other.cells[:2]}
        if len(row.cells) == width or (row.cells[0] and row.cells[0] in ends):
            return index
    return 0
