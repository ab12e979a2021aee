"""Telling a graph file's format: by a signature, then by the suffix, then by the rows."""

import contextlib
from collections.abc import Collection

from partita import _core
from partita._errors import FormatError
from partita.io import _other_kinds
from partita.io._formats import FORMATS, by_suffix
from partita.io._mesh_formats import mesh_format_by_suffix, mesh_format_of, other_mesh_kind
from partita.io._metering import Cost
from partita.io._options import ReadOptions
from partita.io._reading import Path, Source, suffix_of
from partita.io._start import Start
from partita.io.formats import _metis

# Rows to look at, when nothing else tells.
_ROWS = 200
_TABLE_OPTIONS = {"header", "columns", "separator", "decimal"}


def detect(source: Source, path: Path, asked: Collection[str]) -> str:
    """The name of a format. "metis" includes Chaco. `asked` names the options that were given."""
    start = Start(source, suffix_of(path))
    if mesh_format_by_suffix(path):
        raise _mesh_error()
    if start.suffix == ".tgt":
        raise FormatError("this is a Scotch target, a machine and not a graph; see read_topology")
    name = _of_bytes(start) or _by_signature(start, is_binary=False) or _by_suffix(start, path)
    if name is not None:
        return "edge-list" if FORMATS[name].is_tabular and "columns" in asked else name
    if _is_element_list(start.rows):
        raise _mesh_error()
    if b"\0" in start.text:
        raise FormatError("the file is in none of the formats that Partita reads", line=1)
    if not _TABLE_OPTIONS.isdisjoint(asked):
        return "edge-list"
    name = _metis_or_edges(source)
    if name == "edge-list" and (kind := _hypergraph(source)):
        raise kind.error()
    return name


def explained(error: FormatError, source: Source, path: Path) -> FormatError:
    """What to say of a file that was detected as METIS, and is not valid as such."""
    if by_suffix(suffix_of(path)) == "metis":
        return error
    if kind := _hypergraph(source):
        return kind.error()
    guess = "it was taken for a METIS graph, and format= (--format) names another format"
    return FormatError(f"{error.cause}; {guess}", line=error.line)


def _hypergraph(source: Source) -> _other_kinds.Kind | None:
    from partita.io._hypergraphs import kind_of

    return kind_of(source)


def _of_bytes(start: Start) -> str | None:
    """A binary format. It must be told before the file is looked at as text."""
    named = by_suffix(start.suffix)
    is_packed = start.magic.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if is_packed and named is None and start.suffix in (".xlsx", ".xls", ".ods"):
        raise FormatError("this is a spreadsheet's own format; save it as CSV")
    if signed := _by_signature(start, is_binary=True):
        return signed
    if kind := _other_kinds.by_magic(start.magic):
        raise kind.error()
    if named is None or not FORMATS[named].is_binary or FORMATS[named].shares_suffixes:
        return None
    return "metis" if start.magic[:1].isdigit() and _is_metis(start.source) else named


def _by_suffix(start: Start, path: Path) -> str | None:
    """For a file with no signature of ours. Another kind's signature or suffix is an error."""
    named = by_suffix(start.suffix)
    if start.suffix == ".txt" or (named and FORMATS[named].shares_suffixes):
        named = None
    if named is None and (mesh := other_mesh_kind(path, start.text)):
        raise FormatError(f"this is {mesh}, not a graph")
    if named is None and mesh_format_of(path, start.text):
        raise _mesh_error()
    if kind := _other_kinds.by_text(start):
        raise kind.error()
    kind = _other_kinds.by_suffix(start)
    if kind is None and (named is None or FORMATS[named].is_writable):
        return named
    # Under any suffix that it does not write, `write_graph` writes METIS.
    if start.is_numeric and _is_metis(start.source):
        return "metis"
    if kind is not None:
        raise kind.error()
    return named


def _is_metis(source: Source) -> bool:
    """METIS's symmetry and counts are a test that hardly any other file passes by chance."""
    with contextlib.suppress(FormatError):
        _metis.read(source, ReadOptions(""), keep=True)
        return True
    return False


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
        # Words may follow the counts of a METIS header.
        has_counts = len(rows) > 1 and b"".join(header[:2] + rows[1][1]).isdigit()
        return "metis" if has_counts and _is_metis(source) else "edge-list"
    vertices, edges = int(header[0]), int(header[1])
    is_even = 10 * sum(len(cells) == len(header) for _, cells in rows) >= 9 * len(rows)
    if not is_even:
        return "metis"
    if _is_metis(source):
        return "metis"
    # A ring has two numbers on every line too. A broken one must not pass for an edge list.
    if len(header) != 2 or vertices <= 3 or abs(edges - vertices) > 1:
        return "edge-list"
    lines = sum(block.count(b"\n") for block in source.blocks(Cost(), keep=True)) - line
    return "metis" if abs(lines - vertices) <= 1 else "edge-list"
