"""Which columns of a table are the two ends and the weight: by the header, then by the content."""

import itertools
from collections.abc import Sequence

from partita._errors import FormatError, warn
from partita.graph import _headings
from partita.graph._columns import LEAST_ROWS, Column, chosen_columns, option_for

# Columns further right are not searched for the ends by their content.
_SEARCHED = 8


def edge_columns(
    columns: list[Column], given: Sequence[str | int] | None, table: str, line: int | None = None
) -> list[int]:
    """The two ends, and then any weight, from 0. Messages call the `table` so, and name `line`."""
    if given is not None:
        header = [column.name for column in columns if column.name is not None]
        chosen = chosen_columns(given, header, len(columns), line)
        if len(chosen) not in (2, 3):
            raise ValueError("columns must be the two ends of an edge, and then any weight")
        return chosen
    try:
        if len(columns) < 2:
            raise FormatError("expected the two ends of an edge, but found one column")
        while (
            len(columns) > 2 and columns[0].name is not None and _headings.is_index(columns[0].name)
        ):
            columns = columns[1:]
        ends = _named_ends(columns) or _ends_by_content(_possible_ends(columns))
        return [column.index for column in (*ends, *_weight(columns, ends, table))]
    except FormatError as error:
        raise FormatError(error.cause, line=line) from None


def _names(columns: Sequence[Column]) -> list[str]:
    return [column.name or "" for column in columns]


def _named_ends(columns: list[Column]) -> list[Column] | None:
    names = _names(columns)
    usual = _headings.usual_ends(names)
    # A start and an end may be those of a span of time.
    if usual and "start" not in _headings.keyword(names[usual[0]]):
        return [columns[index] for index in usual]
    if _headings.are_placeholders(names):
        return None
    for pair in [*_headings.likely_ends(names), *([usual] if usual else [])]:
        ends = [columns[index] for index in pair]
        is_span = all(end.is_date or end.is_unix_time for end in ends) and not ends[0].shares(
            ends[1]
        )
        if not is_span and not any(end.has_fraction for end in ends):
            return ends
    return None


def _possible_ends(columns: list[Column]) -> list[Column]:
    """Leaves out what names no vertex, the surest signs first, while two columns remain."""
    signs = (
        lambda column: column.is_date or _headings.is_moment(column.name or ""),
        lambda column: _headings.keyword(column.name or "") in _headings.WEIGHTS,
        lambda column: _headings.is_time(column.name or ""),
        lambda column: column.has_fraction or not any(column.cells),
        lambda column: _headings.is_kind(column.name or ""),
        lambda column: _headings.is_measure(column.name or ""),
        lambda column: column.is_unix_time,
    )
    left = columns[:_SEARCHED]
    # The first two columns are the ends unless something speaks against it.
    for sign in signs:
        kept = [column for column in left if not sign(column)]  # type: ignore[no-untyped-call]
        is_pair = left[0].shares(left[1]) > 1 and not {*left[:2]} & {*kept}
        left = kept if len(kept) >= 2 and not is_pair else left
    return left


def _ends_by_content(columns: list[Column]) -> list[Column]:
    if len(columns) == 2:
        return columns
    first, second, third = columns[:3]
    is_long = len(first.cells) >= LEAST_ROWS
    is_named_id = first.name is not None and _headings.is_id(first.name) and first.is_unique
    as_usual = columns[:3] if third.numbers else columns[:2]
    if (is_named_id or (is_long and first.is_counter)) and not _is_end(first, second, third):
        is_apart = not first.shares(second) and (second.shares(third) or not third.numbers)
        makes_loops = first.loops(second) and not second.loops(third)
        is_id = is_named_id and (first.is_counter or second.shares(third))
        if is_apart or makes_loops or (is_id and not first.leads_to(second)):
            return [second, third]
        raise _unclear(as_usual, [second, third])
    if first.shares(second) or not is_long:
        return [first, second]
    for one, other in itertools.combinations(columns, 2):
        if not _are_alike(one, other):
            continue
        if not one.numbers and (first.name is None or (first.is_unique and one is not first)):
            return [one, other]
        is_around_a_word = one is first and not second.numbers
        is_above = min(first.numbers, default=0) > max([0, *one.numbers, *other.numbers])
        is_after_serial = first.is_unique or (is_above and len(first.values) > 2)
        if not one.numbers or is_around_a_word or (one is second and is_after_serial):
            raise _unclear(as_usual, [one, other])
    return [first, second]


def _are_alike(one: Column, other: Column) -> bool:
    """Whether two columns draw on the same vertices."""
    most = max(len(one.values), len(other.values))
    return one.shares(other) >= max(most / 4, 2) and not one.loops(other)


def _is_end(first: Column, second: Column, third: Column) -> bool:
    """Whether a first column with no repeat holds vertices, as in a path, a star or a tree."""
    if _headings.is_measure(third.name or "") or bool(second.numbers) != bool(third.numbers):
        return True
    if first.loops(second):
        return False
    rows, is_called_id = len(first.cells), _headings.is_id(first.name or "unnamed")
    # Rows that would be loops or repeated edges, if the other two columns were the ends.
    pairs = {frozenset(pair) for pair in zip(second.cells, third.cells, strict=True)}
    odd = rows - sum(len(pair) == 2 for pair in pairs)
    if not first.shares(second):
        return len(second.values) == 1 and (odd > 0 or not (third.is_sorted or is_called_id))
    if not second.shares(third):
        return True
    if is_called_id:
        return False
    is_tree = bool(first.numbers) and all(map(float.__gt__, first.numbers, second.numbers))
    has_few_values = 3 * len(third.values) <= len(second.values)
    has_many_loops = 20 * second.loops(third) >= rows
    return first.leads_to(second) or has_few_values or has_many_loops or (is_tree and odd > 0)


def _weight(columns: list[Column], ends: list[Column], table: str) -> list[Column]:
    others = [column for column in columns if column not in ends]
    for word in _headings.WEIGHTS:
        for column in others:
            if _headings.keyword(column.name or "") == word:
                return [column]
    numeric = [column for column in others if column.has_number and not column.is_date]
    numeric = [column for column in numeric if not _tells_rows_apart(column, ends)]
    if ends[0].name is None or _headings.are_placeholders(_names(columns)):
        return _unnamed_weight(numeric, ends, table)
    numeric = [each for each in numeric if not (_headings.is_id(str(each)) or each.is_unix_time)]
    # A header in other words, or in another language, is taken to be in the usual order.
    if len(others) == len(numeric) == 1 and not _headings.usual_ends(_names(ends)):
        name = str(numeric[0])
        is_moment = _headings.is_moment(name) or (_headings.is_time(name) and numeric[0].is_sorted)
        if not is_moment and not _headings.is_kind(name):
            if _headings.is_time(name) or numeric[0].may_be_unix_time:
                raise _unclear([*ends, *numeric], ends)
            return numeric
    if numeric:
        _warn_unused(table, f"no column is named weight, so {_names(numeric)} went unused")
    return []


def _tells_rows_apart(column: Column, ends: list[Column]) -> bool:
    """Whether a column is an id or a time that comes before the ends."""
    name = column.name or ""
    is_serial = column.is_unique and not column.has_fraction and not _headings.is_measure(name)
    is_time = column.is_unix_time or _headings.is_time(name)
    return column.index < min(end.index for end in ends) and (is_serial or is_time)


def _unnamed_weight(numeric: list[Column], ends: list[Column], table: str) -> list[Column]:
    is_alone = len(numeric) == 1
    times = [each for each in numeric if (each.is_unix_time if is_alone else each.may_be_unix_time)]
    left = [column for column in numeric if column not in times]
    if len(left) > 1 or (left and left[0].may_be_unix_time):
        raise _unclear([*ends, left[0]], ends)
    if len(times) == len(numeric) > 0:
        _warn_unused(table, f"column {times[0]} was taken for a time, and not for a weight")
    return left


def _warn_unused(table: str, what: str) -> None:
    warn(f"{table}: {what}; columns= (--columns) chooses")


def _unclear(*readings: list[Column]) -> FormatError:
    def described(reading: list[Column]) -> str:
        one, other, *weight = ("".join(column.cells[:1])[:24] for column in reading)
        weighs = f"of weight {weight[0]}" if weight else "with no weight"
        flag = ",".join(str(column.index + 1) for column in reading)
        return f"from {one} to {other} {weighs}, with {option_for(reading)} (--columns {flag})"

    both = ", or ".join(map(described, readings))
    return FormatError(f"the table has two readings; choose one: its first edge goes {both}")
