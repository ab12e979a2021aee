"""Where an edge list starts, and which of its columns are the two ends and the weight."""

from typing import NamedTuple

from partita._errors import FormatError, warn
from partita.io._options import ReadOptions
from partita.io._sample import TITLE_ROWS, Sample, chosen_columns, find, keyword, named_header
from partita.io._table import Layout, Row, is_number

_NOUNS = ("", "id", "node", "nodeid", "vertex", "name")
_STEMS = (
    *(("source", "target"), ("source", "destination"), ("src", "dst"), ("src", "dest")),
    *(("from", "to"), ("start", "end"), ("tail", "head"), ("origin", "destination")),
)
_NUMBERED = ("node", "vertex", "id", "name", "user")
# Names that no edge is likely to join. Others, such as u and v, are judged by the rows below them.
_ENDS = [
    *((first + noun, second + noun) for first, second in _STEMS for noun in _NOUNS),
    *((noun + first, noun + second) for first, second in _STEMS for noun in _NOUNS[1:]),
]
_LIKELY_ENDS = [("u", "v"), ("i", "j"), ("v1", "v2")] + [
    (noun + first, noun + second) for noun in _NUMBERED for first, second in ("12", "ab")
]
_WEIGHTS = ("weight", "weights", "edgeweight", "w", "value", "cost", "capacity", "count")
_COLUMNS = "columns= (--columns)"


class EdgeLayout(NamedTuple):
    layout: Layout
    ends: list[int]
    weight: list[int]
    """One column, or none."""
    may_have_header: bool
    """Whether only the rest of the file can show that the first row is an edge."""


def named_ends(row: Row | None, pairs: list[tuple[str, str]] = _ENDS) -> list[int] | None:
    words = [keyword(cell) for cell in row.cells] if row else []
    found = (pair for pair in pairs if pair[0] in words and pair[1] in words)
    return next(([words.index(first), words.index(second)] for first, second in found), None)


def edge_layout(sample: Sample, options: ReadOptions, is_konect: bool) -> EdgeLayout:
    header, start = _header_and_start(sample, options)
    data, width = sample.rows[start:], sample.width_from(start, header)
    first_line = data[0].line if data else header.line + 1 if header else 1
    if data and width < 2:
        raise FormatError("expected the two ends of an edge, but found one column", line=first_line)
    if options.columns is not None:
        if len(options.columns) not in (2, 3):
            raise ValueError("columns must be the two ends of an edge, and then any weight")
        chosen = chosen_columns(options.columns, header, width)
        ends, weight = chosen[:2], chosen[2:]
    else:
        # R and pandas number the rows in a first column that has no name.
        skip = int(header is not None and not header.cells[0] and width > 2)
        ends = named_ends(header, _ENDS + _LIKELY_ENDS) or [skip, skip + 1]
        others = [column for column in range(skip, width) if column not in ends]
        weight = others[:1] if is_konect else _weight(header, data, others, options)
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
        if is_as_wide and named_ends(comment, _ENDS + _LIKELY_ENDS):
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
        not is_number(cell) and all(_has_numbers(row, [column]) for row in rest)
        for column, cell in enumerate(first.cells)
        if rest and column > 1
    )
    ends = {cell for row in rest for cell in row.cells[:2]}
    # An edge with a bad weight must be reported, not passed over as a header.
    is_no_edge = rest and ends.isdisjoint(first.cells[:2]) and not _has_numbers(first, [0, 1])
    is_likely = is_no_edge and (is_over_numbers or named_ends(first, _LIKELY_ENDS))
    has_index = not first.cells[0] and len(first.cells) > 2 and first.cells[1] not in ends
    if options.header or is_likely or has_index or first.cells[:3] == ["", "0", "1"]:
        return first, start + 1
    return None, start


def _is_header(row: Row, sample: Sample, index: int) -> bool:
    ends = named_ends(row)
    if ends is None:
        return False
    if index == 0 and row.cells[:2] == ["source", "target"]:
        return sample.comment is None or not named_ends(sample.comment)
    # An edge from "start" to "end" is no header if others lead there too.
    names = {row.cells[column] for column in ends}
    others = [other for other in sample.rows[index + 1 :] if not named_ends(other)]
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


def _weight(
    header: Row | None, data: list[Row], others: list[int], options: ReadOptions
) -> list[int]:
    for word in _WEIGHTS:
        if (column := find(header, [word])) in others:
            return [column]
    numeric = [each for each in others if any(_has_numbers(row, [each]) for row in data)]
    if not numeric:
        return []
    if header is None:
        if len(others) > 1:
            cause = "with no header, it is not clear which column is the weight, if any"
            remedy = f"give {_COLUMNS}, such as 1,2 or 1,2,{numeric[0] + 1}"
            raise FormatError(f"{cause}; {remedy}", line=data[0].line)
        return numeric
    # A header in other words, or in another language, is taken to be in the usual order.
    if len(others) == 1 and not named_ends(header):
        return numeric
    names = [header.cells[column] for column in numeric if column < len(header.cells)]
    warn(f"{options.name}: no column is named weight, so {names} went unused; {_COLUMNS} chooses")
    return []
