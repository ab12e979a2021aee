"""Wavefront OBJ: faces, lines and points."""

import re

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.io._cursor import Cursor, NumberRows
from partita.mesh._builder import MeshBuilder, runs_of
from partita.mesh._file import MeshFile
from partita.mesh._lists import POLYGONS, polygon_kinds
from partita.mesh._ragged import Ragged
from partita.mesh._records import is_whole

# Each statement's keyword becomes a number, so that the scanner reads the whole file at once.
_VERTEX, _TEXTURE, _NORMAL, _GROUP, _FACE, _LINE, _POINT = range(7)
_CODES = {b"v": _VERTEX, b"vt": _TEXTURE, b"vn": _NORMAL, b"fo?": _FACE, b"l": _LINE, b"p": _POINT}
_CONTINUED = re.compile(rb"\\\n(?:.*\\\n)*.*")
_UNSUPPORTED = re.compile(rb"\n(curv2?|surf|call|bsp|bzp|cdc|cdp)\s")
_NO_KEYWORD = re.compile(rb"\n[^a-z\r\n]")
# Every pattern stops at each line, so long runs of blank lines are folded meanwhile.
_BLANK_LINES, _FOLDED = b"\n" * 256, b"\n" + b"\r" * 254 + b"\n"
_POLY_VERTEX, _POLY_LINE = -1, -2
_TYPES = {**POLYGONS, _POLY_VERTEX: "polyvertex", _POLY_LINE: "polyline"}


def read(file: MeshFile) -> MeshBuilder:
    cursor = _coded(file)
    rows = cursor.run(real=True)
    if not cursor.at_end():
        raise cursor.unexpected("a number")
    codes = rows.values[rows.offsets[:-1]]
    builder = MeshBuilder()
    vertices = np.flatnonzero(codes == _VERTEX)
    axes = np.minimum(rows.widths[vertices] - 1, 3)
    if (is_short := axes < axes.max(initial=2)).any():
        raise cursor.row_error(rows, vertices[is_short.argmax()], "this vertex lacks a coordinate")
    # A weight or a colour may follow the coordinates.
    builder.add_nodes(_table(rows, vertices)[:, :3])
    for name, code in (("obj:vt", _TEXTURE), ("obj:vn", _NORMAL)):
        if len(own := np.flatnonzero(codes == code)) == len(vertices):
            builder.point_data[name] = _table(rows, own)
    _add_elements(builder, cursor, rows, codes)
    _warn_of_a_cut(file)
    return builder


def _warn_of_a_cut(file: MeshFile) -> None:
    """Nothing counts or closes the faces, so only an open last line can show a cut."""
    *_, above, last = (line.split() for line in [b"", *file.text.rsplit(b"\n", 2)[-2:]])
    if last[:1] != [b"f"] or len(last) < 2 or b"#" in b"".join(last):
        return
    digits = [len(word.partition(b"/")[0]) for word in last[1:]]
    lacks_corners = above[:1] == [b"f"] and len(last) < len(above)
    lacks_digits = file.text[-1:].isdigit() and b"/" not in last[-1] and digits[-1] < max(digits)
    if lacks_corners or lacks_digits or last[-1].count(b"/") < last[1].count(b"/"):
        warn(f"{file.name}: the last cell may be cut off; if the file is whole, end its last line")


def _coded(file: MeshFile) -> Cursor:
    """A cursor over numbers alone, on the lines where the file has them."""
    text = re.sub(rb"#.*", b"", b"\n" + file.text.lower().replace(_BLANK_LINES, _FOLDED))
    text = re.sub(rb"\\[ \t]+\n", b"\\\\\n", text)
    text = _CONTINUED.sub(lambda s: s[0].replace(b"\\\n", b" ") + b"\n" * s[0].count(b"\n"), text)
    text = re.sub(rb"\n[ \t]+", b"\n", text)
    if found := _UNSUPPORTED.search(text) or _NO_KEYWORD.search(text):
        cursor = Cursor(text[1:].replace(b"\r", b"\n"), file.name)
        cursor.position = found.start()
        if found.re is _NO_KEYWORD:
            raise cursor.unexpected("a statement of an OBJ file")
        raise cursor.error(f"the statement {found[1].decode()!r} is not supported; export polygons")
    text = re.sub(rb"\ng(?!\S).*", b"\n%d" % _GROUP, text)
    for keyword, code in _CODES.items():
        text = re.sub(rb"\n%b(?!\S)" % keyword, b"\n%d" % code, text)
    # What remains names materials, objects and the like. After a slash come textures and normals.
    text = re.sub(rb"/\S*", b"", re.sub(rb"\n[a-z].*", b"\n", text))
    return Cursor(text[1:].replace(b"\r", b"\n"), file.name)


def _table(rows: NumberRows, chosen: Array) -> Array:
    """The columns that all the `chosen` rows have."""
    width = rows.widths[chosen].min() if len(chosen) else 4
    table: Array = rows.values[rows.offsets[chosen, np.newaxis] + np.arange(1, width)]
    return table


def _add_elements(builder: MeshBuilder, cursor: Cursor, rows: NumberRows, codes: Array) -> None:
    chosen = np.flatnonzero(codes >= _FACE)
    widths, own_codes = rows.widths[chosen] - 1, codes[chosen]
    if (is_short := widths < np.where(own_codes == _FACE, 3, 1)).any():
        raise cursor.row_error(rows, chosen[is_short.argmax()], "this element has too few vertices")
    offsets, named = Ragged.cut(rows.values, rows.offsets[chosen] + 1, widths)
    # A negative index counts back from the vertices so far.
    seen = np.cumsum(codes == _VERTEX)
    nodes = np.where(named < 0, named + np.repeat(seen[chosen], widths), named - 1)
    if (is_wrong := ~is_whole(nodes) | (nodes < 0) | (nodes >= seen.max(initial=0))).any():
        place = is_wrong.argmax()
        row = chosen[np.searchsorted(offsets, place, "right") - 1]
        raise cursor.row_error(rows, row, f"there is no vertex {named[place]:.15g}")
    kinds = polygon_kinds(offsets)
    kinds[(own_codes == _POINT) & (widths > 1)] = _POLY_VERTEX
    kinds[(own_codes == _LINE) & (widths > 2)] = _POLY_LINE
    groups = np.cumsum(codes == _GROUP)[chosen] - 1
    nodes = nodes.astype(np.int64)
    for run in runs_of(kinds, widths, groups):
        cells = nodes[offsets[run.start] : offsets[run.stop]].reshape(-1, widths[run.start])
        builder.add_cells(_TYPES[kinds[run.start]], cells, fields={"obj:group_ids": groups[run]})
