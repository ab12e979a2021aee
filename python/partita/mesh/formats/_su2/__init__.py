"""SU2's native meshes. Each zone numbers its own points, and its sections come in any order."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.io._cursor import NumberRows
from partita.mesh._builder import MeshBuilder, runs_of
from partita.mesh._file import MeshFile
from partita.mesh._records import column, padded
from partita.mesh.formats._su2._element_types import SOLUTION_DEGREE, element_type

_KEYWORD = re.compile(rb"([A-Za-z_]\w*)[ \t]*=[ \t]*(.*)")
_INTEGER = re.compile(rb"\+?(\d{1,18})(?![\w.])")
# SU2 passes over other text between sections, but numbers there could be cells.
_DATA = re.compile(rb"[-+.\d]*\d")
# Data lines follow these, but hold no cells.
_OTHER_DATA = (b"FFD_", b"PERIODIC_INDEX")


class _Run(NamedTuple):
    type: str
    nodes: Array
    ids: Array
    tags: Array


def read(file: MeshFile) -> MeshBuilder:
    return _Reader(file).read()


class _Reader:
    def __init__(self, file: MeshFile) -> None:
        self._cursor, self._builder = file.cursor(comment=b"%"), MeshBuilder()
        self._num_axes = self._tag = self._zones_left = self._markers_left = 0
        self._line = 0
        self._sections: set[bytes] = set()
        self._runs: list[list[_Run]] = []
        """The cells of this zone. Those in one inner list make one block."""
        self._marker_runs: dict[str, list[_Run]] = {}
        """The cells of this zone's markers, which make one block of each type."""

    def read(self) -> MeshBuilder:
        cursor, holds_other_data = self._cursor, False
        if re.fullmatch(rb"[\w./-]+\.su2\s*", cursor.data):
            raise cursor.error("this is only the path of another mesh, left by a symbolic link")
        while not cursor.at_end():
            self._line = cursor.position
            if found := _KEYWORD.match(cursor.data, cursor.position):
                cursor.rest_of_line()
                self._follow(found[1].upper(), found[2].strip())
                holds_other_data = found[1].upper().startswith(_OTHER_DATA)
            elif holds_other_data or not _DATA.match(cursor.data, cursor.position):
                cursor.rest_of_line()
            else:
                raise cursor.unexpected("a keyword, such as NELEM=")
        self._end_zone()
        if self._zones_left > 0:
            raise cursor.error("the file ends before its last zone; it may be cut short")
        return self._builder

    def _follow(self, keyword: bytes, value: bytes) -> None:
        if keyword == b"IZONE" or keyword in self._sections:
            self._end_zone()
        if keyword in (b"NPOIN", b"NELEM", b"NMARK"):
            self._sections.add(keyword)
        if keyword == b"NZONE":
            self._zones_left = self._count(keyword, value)
        elif keyword == b"NDIME":
            self._num_axes = self._count(keyword, value)
        elif keyword == b"NPOIN":
            self._add_points(self._count(keyword, value))
        elif keyword == b"NELEM":
            self._add_cells(self._count(keyword, value))
        elif keyword == b"NMARK":
            self._markers_left = self._count(keyword, value)
        elif keyword == b"MARKER_TAG":
            # A marker with a name takes the next number.
            self._tag = int(value) if re.fullmatch(rb"[-+]?\d{1,9}", value) else self._tag + 1
        elif keyword == b"MARKER_ELEMS":
            self._add_marker(self._count(keyword, value))

    def _count(self, keyword: bytes, value: bytes) -> int:
        if not (found := _INTEGER.match(value)):
            raise self._cursor.error(f"{keyword.decode()} must be a count", self._line)
        return int(found[1])

    def _rows(self, count: int, noun: str, *, real: bool = False) -> NumberRows:
        cursor = self._cursor
        rows = cursor.run(real=real)
        is_open = rows.size < count or self._is_within_line()
        if is_open and not cursor.at_end() and not _KEYWORD.match(cursor.data, cursor.position):
            raise cursor.unexpected(f"the numbers of {noun}")
        cause = f"this section announces {count} {noun}, but holds {rows.size}"
        if rows.size < count:
            hint = "; the file may be cut short" if cursor.at_end() else ""
            raise cursor.error(cause + hint, self._line)
        if rows.size > count:
            warn(f"{cursor.error(cause, self._line)}; the rest are left out, as SU2 leaves them")
        return rows._replace(offsets=rows.offsets[: count + 1])

    def _is_within_line(self) -> bool:
        data, position = self._cursor.data, self._cursor.position
        return bool(data[data.rfind(b"\n", 0, position) + 1 : position].strip())

    def _check_widths(self, rows: NumberRows, is_valid: Array, cause: str) -> None:
        if not is_valid.all():
            row = int(is_valid.argmin())
            is_cut = row == rows.size - 1 and self._cursor.at_end()
            hint = "; the file may be cut short" if is_cut else ""
            raise self._cursor.row_error(rows, row, cause + hint)

    def _add_points(self, count: int) -> None:
        """Indices may follow the coordinates, but a point's number is its place."""
        if (axes := self._num_axes) not in (2, 3):
            raise self._cursor.error("NDIME= 2 or NDIME= 3 must come before NPOIN", self._line)
        rows = self._rows(count, "points", real=True)
        self._check_widths(rows, rows.widths >= axes, f"a point needs {axes} coordinates")
        self._builder.add_nodes(padded(rows.values, rows.offsets, axes))

    def _add_marker(self, count: int) -> None:
        cursor = self._cursor
        self._markers_left -= 1
        if not cursor.at_end() and cursor.data.startswith(b"SEND_TO", cursor.position):
            # These list the points of a periodic boundary, and are no cells.
            cursor.rest_of_line()
            self._rows(count, "points")
        else:
            runs = self._read_runs(count, self._tag)
            for run in sorted(runs, key=lambda run: run.nodes.shape[1]):
                self._marker_runs.setdefault(run.type, []).append(run)

    def _add_cells(self, count: int) -> None:
        runs = itertools.groupby(self._read_runs(count, 0), lambda run: run.type)
        self._runs += [list(same) for _, same in runs]

    def _read_runs(self, count: int, tag: int) -> Iterator[_Run]:
        rows = self._rows(count, "cells")
        codes = column(rows, 0)
        codes = np.where(codes > 0, codes % SOLUTION_DEGREE, 0)
        types, counts = {}, np.zeros(rows.size, np.int64)
        for code in np.unique(codes).tolist():
            if (type := element_type(code)) is None:
                row = int(np.argmax(codes == code))
                cause = f"elements of type {column(rows, 0)[row]} are not supported"
                raise self._cursor.row_error(rows, row, cause)
            types[code], counts[codes == code] = type, len(type.order)
        # Up to two indices may follow the nodes.
        fits = (rows.widths > counts) & (rows.widths <= counts + 3)
        self._check_widths(rows, fits, "the number of nodes does not fit the element's type")
        for run in runs_of(codes):
            name, order = types[codes[run.start]]
            nodes = rows.values[rows.offsets[run, np.newaxis] + 1 + order]
            tags = np.full(len(nodes), tag, np.int32)
            yield _Run(name, nodes, np.arange(run.start, run.stop), tags)

    def _end_zone(self) -> None:
        blocks = [*self._runs, *self._marker_runs.values()]
        if not self._sections and not blocks:
            return
        missing = sorted(name.decode() for name in {b"NELEM", b"NPOIN"} - self._sections)
        if missing or self._markers_left > 0:
            lack = missing[0] if missing else "all the markers that NMARK announces"
            hint = "; the file may be cut short" if self._cursor.at_end() else ""
            raise self._cursor.error(f"the zone ends without {lack}{hint}")
        for runs in blocks:
            _, *columns = zip(*runs, strict=True)
            nodes, ids, tags = map(np.concatenate, columns)
            self._builder.add_cells(runs[0].type, nodes, ids, {"su2:tag": tags})
        self._builder.end_zone()
        self._sections, self._runs, self._marker_runs = set(), [], {}
        self._zones_left -= 1
