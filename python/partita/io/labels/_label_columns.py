"""Which columns of a table are the vertex and its part: by the header, then by the content."""

from collections.abc import Hashable, Sequence

from partita._errors import FormatError
from partita.graph import _headings
from partita.graph._columns import Column, option_for
from partita.io.labels._label_formats import GROUP_HEADERS, PART_HEADERS

_VERTICES = ("vertex", "vertexid", "node", "nodeid", "name", "cell", "element", "id")


def label_columns(columns: list[Column], names: Sequence[Hashable] | None, line: int) -> list[int]:
    """Any column of the vertices, and then that of the parts, from 0."""
    parts = _named_parts(columns) or _parts_by_content(columns)
    if not parts:
        raise FormatError("no column is named part; columns= chooses", line=line)
    readings = [[*_vertex([c for c in columns if c not in parts], names), part] for part in parts]
    if len(readings) > 1:
        both = ", or ".join(
            f"{each[-1].cells[0][:24]}, with {option_for(each)}" for each in readings[:2]
        )
        cause = f"the table has two readings; choose one: its first label is {both}"
        raise FormatError(f"{cause}, or name the right column part", line=line)
    return [column.index for column in readings[0]]


def _called(columns: list[Column], words: Sequence[str]) -> list[Column]:
    """In the order of `words`."""
    named = [(_headings.keyword(column.name or ""), column) for column in columns]
    return [column for word in words for name, column in named if name == word]


def _named_parts(columns: list[Column]) -> list[Column]:
    if sure := _called(columns, PART_HEADERS):
        return sure[:1]
    likely = _called(columns, GROUP_HEADERS)
    # In Gephi's tables, the label is a caption, and by default the id again.
    ids = _called(columns, ["id"]) if len(columns) > 2 else []
    if gephi := _called(columns, ["modularityclass"]):
        return gephi[:1]
    captions = [each for each in _called(likely, ["label"]) if ids and each.cells == ids[0].cells]
    return [column for column in likely if column.has_number and column not in captions]


def _parts_by_content(columns: list[Column]) -> list[Column]:
    whole = [each for each in columns if each.has_number and not each.has_fraction]
    repeating = [column for column in whole if not column.is_unique]
    if len(columns) > 2:
        return [column for column in repeating if not _is_data(column)]
    first, last = columns[0], columns[-1]
    is_vertex = not last.has_number or _called([last], _VERTICES) or _is_numbering(last)
    is_reversed = first in repeating and is_vertex and not _called([first], _VERTICES)
    part = first if is_reversed else last
    return [] if _called([part], _VERTICES) else [part]


def _is_data(column: Column) -> bool:
    tests = (_headings.is_measure, _headings.is_axis, _headings.is_time)
    return column.is_date or any(test(column.name or "") for test in tests)


def _is_numbering(column: Column) -> bool:
    count = len(column.cells)
    return column.values in ({*range(count)}, {*range(1, count + 1)})


def _vertex(others: list[Column], names: Sequence[Hashable] | None) -> list[Column]:
    """One column, or none if the rows are in the order of the vertices."""

    def may_be_vertex(column: Column) -> bool:
        return any(column.cells) and not (_is_data(column) or column.has_fraction)

    named = _called(others, _VERTICES)
    rest = [each for each in others if each not in named and may_be_vertex(each)]
    rest = [column for column in rest if column.is_unique or len(others) == 1]
    # Row numbers stand for the vertices only if no other column does.
    ranked = sorted(named + rest, key=lambda column: _only_counts_rows(column, named))
    if names is None:
        numbered = [each for each in ranked if each.numbers and _fits_numbers(each, named)]
        return (numbered or ranked)[:1]
    known = set(map(str, names))
    return ([each for each in ranked if known.issuperset(each.cells)] or ranked)[:1]


def _only_counts_rows(column: Column, named: list[Column]) -> bool:
    is_index = column.name is not None and _headings.is_index(column.name)
    return is_index or (column not in named and column.is_counter)


def _fits_numbers(column: Column, named: list[Column]) -> bool:
    """Whether a column may number vertices that have no names."""
    return column in named or not named
