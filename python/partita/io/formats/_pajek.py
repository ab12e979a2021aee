"""Pajek networks.

NetworkX is not used here: it takes a second section, or a list of neighbours, for rows of edges,
and merges the vertices that share a label.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.graph._sources import parallel_sums
from partita.io import _matrices, _networks, _numbered_edges
from partita.io._cursor import Cursor
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_HEADING = re.compile(rb"(?m)^[ \t]*\*(\w*)(.*)")
_VERTEX = re.compile(r'([0-9]{1,18})(?:\s+(?:"(.*?)"(?!\S)|(\S+))(.*))?')
# The number of a relation before an edge, and how it is drawn after it.
_DECORATION = re.compile(rb'(?im)^[ \t]*\d+:|(?<=[ \t])(?!nan\b|inf)[a-z"\[].*')
# These hold data on the vertices, below a *Vertices of their own.
_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_VERTEX_BYTES = 200


class _Section(NamedTuple):
    kind: str
    words: list[bytes]
    line: int
    body: bytes
    """It starts with the end of the heading's line."""


def read(source: Source, options: ReadOptions) -> Loaded:
    sections = _network(_networks.bytes_of(source))
    first = next(sections, None)
    sizes = first.words[:2] if first and first.kind == "vertices" else []
    if first is None or not sizes or not (sizes[0].isdigit() and len(sizes[0]) < 19):
        raise FormatError("expected Pajek's *Vertices and their number", line=first and first.line)
    count = int(sizes[0])
    # A network of two modes also gives the size of the first.
    left = int(sizes[1]) if sizes[1:] and sizes[1].isdigit() and len(sizes[1]) < 19 else 0
    _matrices.check_shape((count, count), 0, first.line)
    arcs, values = [np.empty((0, 2), np.int64)], [np.empty(0, np.int64)]
    for section in sections:
        try:
            edges, weights = _links(section, count, min(left, count), options)
        except FormatError as error:
            raise FormatError(error.cause, line=section.line + (error.line or 1) - 1) from None
        for way in (edges, edges[:, ::-1])[: 1 + section.kind.startswith("edges")]:
            arcs.append(way)
            values.append(np.ones(len(edges), np.int64) if weights is None else weights)
    weights = _networks.as_weights(np.concatenate(values), options)
    graph = _matrices.graph_of_edges(count, *parallel_sums(np.concatenate(arcs), weights), options)
    if not first.body.strip():
        return Loaded(graph)
    return _networks.named(graph, *_vertices(first, count, options))


def _network(text: bytes) -> Iterator[_Section]:
    """The sections of the file's one network."""
    parts = _HEADING.split(re.sub(rb"(?m)^[ \t]*[%#].*", b"", text))
    line, has_started, is_data = 1 + parts[0].count(b"\n"), False, False
    if parts[0].strip():
        raise FormatError("expected Pajek's *Vertices and their number", line=1)
    for name, rest, body in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        kind = name.decode().lower()
        if has_started and (kind == "network" or (kind == "vertices" and not is_data)):
            raise FormatError("a second network starts here; save one by itself", line=line)
        is_data = kind in _DATA or (is_data and kind == "vertices")
        if not is_data and kind != "network":
            has_started = True
            yield _Section(kind, rest.split(), line, body)
        line += body.count(b"\n")


def _links(
    section: _Section, count: int, left: int, options: ReadOptions
) -> tuple[Array, Array | None]:
    if section.kind in ("edges", "arcs"):
        is_plain = not section.body.translate(None, b"0123456789.- \t\n")
        body = section.body if is_plain else _DECORATION.sub(b"", section.body)
        return _numbered_edges.read(Cursor(body, options.name), count)
    if section.kind in ("edgeslist", "arcslist"):
        # A sign only says how the link is drawn.
        cursor = Cursor(section.body.replace(b"-", b" "), options.name)
        rows = _numbered_edges.all_rows(cursor, "a vertex and its neighbours")
        ends = _numbered_edges.vertices(cursor, rows, np.arange(len(rows.values)), count)
        tails = np.repeat(ends[rows.offsets[:-1]], rows.widths - 1)
        return np.column_stack([tails, np.delete(ends, rows.offsets[:-1])]), None
    if section.kind != "matrix":
        raise FormatError(f"Pajek's section *{section.kind[:40]} is not read")
    entries = _numbered_edges.all_rows(Cursor(section.body, options.name), "a number").values
    height, width = left or count, count - left
    if len(entries) != height * width:
        raise FormatError(f"expected {height} by {width} numbers, but found {len(entries)}")
    places = np.flatnonzero(entries)
    return np.column_stack([places // width, places % width + left]), entries[places]


def _vertices(
    section: _Section, count: int, options: ReadOptions
) -> tuple[list[str], list[list[str | None]]]:
    """The names and the places. A vertex needs no line, and is then called by its number."""
    require(_VERTEX_BYTES * count, f"reading {options.name}")
    numbers = list(map(str, range(1, count + 1)))
    labels = numbers.copy()
    places: list[list[str | None]] = [[None] * 3] * count
    seen = set()
    lines = map(str.strip, _networks.decoded(section.body, options).split("\n"))
    for line, text in enumerate(lines, section.line):
        if not text:
            continue
        found = _VERTEX.fullmatch(text)
        if found is None or not 1 <= (vertex := int(found[1])) <= count or vertex in seen:
            cause = f"expected a new vertex from 1 to {count}, but found {text[:40]!r}"
            raise FormatError(cause, line=line)
        seen.add(vertex)
        # Pajek and igraph spell some characters by their numbers, as HTML does.
        label = found[2] or found[3] or found[1]
        labels[vertex - 1] = re.sub(r"&#\d{1,7};", lambda code: html.unescape(code[0]), label)
        places[vertex - 1] = [*(found[4] or "").split()[:3], None, None, None][:3]
    return labels if _networks.are_names(labels) else numbers, places
