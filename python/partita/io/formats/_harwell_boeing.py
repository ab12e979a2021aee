"""Harwell-Boeing and Rutherford-Boeing files: a matrix by columns, in Fortran's fixed fields."""

import re
from typing import NamedTuple

import numpy as np

from partita import _core
from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.io import _matrices
from partita.io._metering import Cost
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_TYPE = re.compile(r"\s*([RCPIQ])([SUHZR])([AE])" + r"\s+(\d{1,14})" * 3, re.I)
_FIELDS = re.compile(r"(?:(-?\d{1,2})P,?)?(\d{0,4})\(?(I|ES|[EDFG])(\d{1,3})(?:\.(\d{1,3}))?", re.I)
_VALUE_COLUMNS = {"P": 0, "Q": 0, "R": 1, "I": 1, "C": 2}


class _Section(NamedTuple):
    first_line: int
    fields: tuple[int, int, tuple[int, int] | None]
    length: int

    def line_of(self, index: int) -> int:
        return self.first_line + index // self.fields[0]

    def next_line(self) -> int:
        return self.line_of(self.length + self.fields[0] - 1)

    def read(self, text: bytes, what: str) -> Array:
        # No number is shorter than a byte. An array doubles when it is full.
        require(16 * min(self.length, len(text)), what)
        numbers = _core.read_fortran(text, self.first_line, self.fields, self.length)
        return np.empty(0, np.int64) if numbers is None else numbers

    def refuse(self, is_bad: Array, numbers: Array, cause: str) -> None:
        if is_bad.any():
            index = int(np.argmax(is_bad))
            raise FormatError(cause.format(numbers[index]), line=self.line_of(index))


def _fields(formats: list[str], index: int) -> tuple[int, int, tuple[int, int] | None]:
    found = _FIELDS.match(formats[index]) if index < len(formats) else None
    if found is None or not int(found[2] or 1) * int(found[4]):
        what = ("column pointers", "row indices", "values")[index]
        raise FormatError(f"expected a Fortran format such as (16I5) for the {what}", line=4)
    scale, per_line, letter, width, decimals = found.groups()
    is_whole = index < 2 or letter.upper() == "I"
    return (
        int(per_line or 1),
        int(width),
        None if is_whole else (int(decimals or 0), int(scale or 0)),
    )


def read(source: Source, options: ReadOptions) -> Loaded:
    text = b"".join(source.blocks(Cost(byte=1, finish=1)))
    lines = [line.decode("latin-1") for line in source.head.split(b"\n", 4)[:4]] + [""] * 3
    kind = _TYPE.match(lines[2])
    if kind is None:
        cause = "expected a matrix type such as RSA, and the numbers of rows, columns and entries"
        raise FormatError(cause, line=3)
    if kind[3].upper() == "E":
        raise FormatError("the matrix is a list of elements; assemble it first", line=3)
    height, width, entries = map(int, kind.groups()[3:])
    formats = re.findall(r"\(((?:[^()]|\([^()]*\))*)\)", "".join(lines[3][:200].split()))
    # A fifth count is of the lines of right-hand sides, which have a line of the header too.
    has_vectors = any(count.strip("0") for count in lines[1].split()[4:5])

    starts = _Section(5 + has_vectors, _fields(formats, 0), width + 1)
    indices = _Section(starts.next_line(), _fields(formats, 1), entries)
    pointers, rows = starts.read(text, source.what), indices.read(text, source.what)
    is_bad = (np.diff(pointers, prepend=1) < 0) | (pointers < 1)
    is_bad[0] |= pointers[0] != 1
    is_bad[-1] |= pointers[-1] != entries + 1
    starts.refuse(
        is_bad, pointers, f"column pointers must rise from 1 to {entries + 1}; found {{}}"
    )
    indices.refuse((rows < 1) | (rows > height), rows, f"row {{}} is not among 1 to {height}")
    shape, columns = (height, width), np.repeat(np.arange(width), np.diff(pointers))
    _matrices.check_shape(shape, entries, 3)

    value_columns = _VALUE_COLUMNS[kind[1].upper()]
    if options.weights and value_columns:
        section = _Section(indices.next_line(), _fields(formats, 2), entries * value_columns)
        values = section.read(text, source.what).reshape(-1, value_columns)
        graph = _matrices.graph_of_magnitudes(shape, rows - 1, columns, values, options)
        return Loaded(graph, shape=shape)
    graph = _matrices.graph_of(shape, rows - 1, columns, None, options)
    return Loaded(graph, value_columns > 0, shape)
