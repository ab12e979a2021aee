"""Telling a graph file's format: by a signature, then by the suffix, then by the rows."""

import contextlib
import re

from partita import _core
from partita._errors import FormatError
from partita.io import _metis
from partita.io._formats import FORMATS, by_suffix
from partita.io._mesh_formats import mesh_format_by_suffix, mesh_format_of, other_mesh_kind
from partita.io._metering import Cost
from partita.io._options import ReadOptions
from partita.io._reading import Path, Source, suffix_of
from partita.io._start import Start

# Rows to look at, when nothing else tells.
_ROWS = 200
# Compiled only when a file is not plainly METIS.
_OTHER = (
    rb"(?i)\s*(<\?xml|<graphml|<gexf|<!doctype|<html|\*vertices|(strict )?(di)?graph\b.*\s*[{[])"
)


def detect(source: Source, path: Path, is_table: bool) -> str:
    """The name of a format. "metis" includes Chaco. `is_table` is the caller's own hint."""
    suffix = suffix_of(path)
    named = by_suffix(suffix)
    start = Start(source, suffix)
    if mesh_format_by_suffix(path):
        raise _mesh_error()
    is_packed = source.magic.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if is_packed and named is None and suffix in (".xlsx", ".xls", ".ods"):
        raise FormatError("this is a spreadsheet's own format; save it as CSV")
    if suffix == ".tgt":
        raise FormatError("this is a Scotch target, a machine and not a graph; see read_topology")
    if signed := _by_signature(start, is_binary=True):
        return signed
    if named is not None and FORMATS[named].is_binary:
        return named
    if signed := _by_signature(start, is_binary=False):
        return signed
    if named is not None and suffix != ".txt":
        return named
    if kind := other_mesh_kind(path, start.text):
        raise FormatError(f"this is {kind}, not a graph")
    if mesh_format_of(path, start.text) or _is_element_list(start.rows):
        raise _mesh_error()
    if b"\0" in start.text or re.match(_OTHER, start.text):
        raise FormatError("the file is in none of the formats that Partita reads", line=1)
    return "edge-list" if is_table else _metis_or_edges(source)


def _by_signature(start: Start, *, is_binary: bool) -> str | None:
    """Of formats that share a signature, as zip files do, the one with the file's suffix wins."""
    matches = [
        name
        for name, format in FORMATS.items()
        if format.is_binary == is_binary and format.signature and format.signature(start)
    ]
    named = by_suffix(start.suffix)
    return named if named in matches else next(iter(matches), None)


def _mesh_error() -> FormatError:
    return FormatError(
        "this is a mesh, not a graph; dual_graph(read_mesh(path)) gives the graph of its cells"
    )


def _is_element_list(rows: list[list[bytes]]) -> bool:
    """METIS's mesh files start with a count alone."""
    is_whole = all(cell.isdigit() for cells in rows for cell in cells)
    return is_whole and len(rows) > 1 and len(rows[0]) == 1 and len(rows[1]) > 2


def _metis_or_edges(source: Source) -> str:
    # This is how a plain edge list of ours starts.
    if source.head[:100].lower().split()[:3] == [b"#", b"source", b"target"]:
        return "edge-list"
    rows = _core.first_rows(source.head, None, _ROWS)
    if not rows:
        return "metis"
    line, header = rows[0]
    if not (2 <= len(header) <= 4 and all(cell.isdigit() and len(cell) < 19 for cell in header)):
        return "edge-list"
    vertices, edges = int(header[0]), int(header[1])
    is_even = 10 * sum(len(cells) == len(header) for _, cells in rows) >= 9 * len(rows)
    if not is_even:
        return "metis"
    # METIS's symmetry and counts are a test that hardly any edge list passes by chance.
    with contextlib.suppress(FormatError):
        _metis.read(source, ReadOptions(""), keep=True)
        return "metis"
    # A ring has two numbers on every line too. A broken one must not pass for an edge list.
    if len(header) != 2 or vertices <= 3 or abs(edges - vertices) > 1:
        return "edge-list"
    lines = sum(block.count(b"\n") for block in source.blocks(Cost(), keep=True)) - line
    return "metis" if abs(lines - vertices) <= 1 else "edge-list"
