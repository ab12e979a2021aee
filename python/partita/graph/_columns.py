"""A table's column as its first rows show it."""

import functools
import itertools
import re
from collections.abc import Sequence

from partita._errors import FormatError

NUMBER = re.compile(r"[-+\u2212]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?|[-+]?(?i:nan|inf)", re.ASCII)
_DATE = re.compile(r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4}|\d\d?:\d\d)(?![.\d]).*")
_SERIAL = re.compile(r"(\D*)(\d{1,18})")
# The years 1995 to 2036, in seconds since 1970.
_FIRST_SECOND, _LAST_SECOND = 8e8, 2.1e9
# Fewer rows than this show no pattern.
LEAST_ROWS = 4


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


class Column:
    """`index` counts from 0. `name` is None if the table has no header."""

    def __init__(self, index: int, name: str | None, cells: list[str]) -> None:
        self.index, self.name, self.cells = index, name, cells

    def __str__(self) -> str:
        return self.name or str(self.index + 1)

    @functools.cached_property
    def numbers(self) -> list[float]:
        """Empty unless every cell that is filled holds a number."""
        filled = [cell for cell in self.cells if cell]
        try:
            is_numeric = all(map(is_number, filled))
            return [float(cell.replace(",", ".")) for cell in filled] if is_numeric else []
        except ValueError:
            return []

    @functools.cached_property
    def values(self) -> set[float | str]:
        return {*self.numbers} or {*self.cells}

    @property
    def has_number(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def has_fraction(self) -> bool:
        return any(number % 1 > 0 for number in self.numbers)

    @property
    def is_unique(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @property
    def is_sorted(self) -> bool:
        return len(self.values) > 1 and bool(self.numbers) and self.numbers == sorted(self.numbers)

    @property
    def is_counter(self) -> bool:
        """Whether it goes up by one with each row, perhaps after letters, as `e1`, `e2`."""
        numbers = [] if self.has_fraction else self.numbers
        serials = [found for cell in self.cells if (found := _SERIAL.fullmatch(cell))]
        if not numbers and len({serial[1] for serial in serials}) == 1:
            numbers = [int(serial[2]) for serial in serials]
        steps = {after - before for before, after in itertools.pairwise(numbers)}
        return len(numbers) == len(self.cells) and steps == {1}

    @property
    def is_date(self) -> bool:
        return bool(self.cells) and all(map(_DATE.fullmatch, self.cells))

    @property
    def may_be_unix_time(self) -> bool:
        """In seconds, or in thousandths, millionths or billionths of them."""
        low, high = min(self.numbers, default=0), max(self.numbers, default=0)
        units = (1, 1e3, 1e6, 1e9)
        unit = next((u for u in units if _FIRST_SECOND * u <= low < high <= _LAST_SECOND * u), 0)
        # Capacities of a billion are round.
        return bool(unit) and any(number % (unit * 1e6) for number in self.numbers)

    @property
    def is_unix_time(self) -> bool:
        is_close = self.may_be_unix_time and max(self.numbers) < 1.3 * min(self.numbers)
        return is_close or (self.may_be_unix_time and self.is_sorted and len(self.cells) > 2)

    def shares(self, other: "Column") -> int:
        """How many values are in both columns."""
        return len(self.values & other.values or (set(self.cells) & set(other.cells)) - {""})

    def loops(self, other: "Column") -> int:
        """How many rows have the same cell in both columns."""
        return sum(map(str.__eq__, self.cells, other.cells))

    def leads_to(self, other: "Column") -> bool:
        """Whether most rows end where the next one starts, or the reverse, as along a path."""
        onward = sum(map(str.__eq__, other.cells, self.cells[1:]))
        back = sum(map(str.__eq__, self.cells, other.cells[1:]))
        return 3 * max(onward, back) > 2 * (len(self.cells) - 1)


def columns_of(
    header: Sequence[str] | None, rows: Sequence[Sequence[str]], width: int
) -> list[Column]:
    def cell(row: Sequence[str], index: int) -> str:
        return row[index] if index < len(row) else ""

    return [
        Column(
            index, None if header is None else cell(header, index), [cell(r, index) for r in rows]
        )
        for index in range(width)
    ]


def chosen_columns(
    columns: Sequence[str | int], header: Sequence[str] | None, width: int, line: int | None = None
) -> list[int]:
    """From 0. The caller gives names in the header, which is on `line`, or numbers from 1."""
    check_list(columns)
    names = [cell.casefold() for cell in header or ()]
    chosen = []
    for column in columns:
        if isinstance(column, str) and column.strip().casefold() in names:
            chosen.append(names.index(column.strip().casefold()))
        elif str(column).isdecimal() and 1 <= int(column) <= width:
            chosen.append(int(column) - 1)
        else:
            known = f" or {list(header)}" if header else ""
            cause = f"there is no column {column!r}; the columns are 1 to {width}{known}"
            raise FormatError(cause, line=line)
    return chosen


def check_list(columns: Sequence[str | int] | None) -> None:
    if isinstance(columns, str):
        raise TypeError(f"columns must be a list of names or numbers, not {columns!r}")


def option_for(reading: Sequence[Column]) -> str:
    """The argument that picks these columns."""
    return f"columns={[column.index + 1 for column in reading]}"
