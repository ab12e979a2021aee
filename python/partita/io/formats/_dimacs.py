"""The graphs of the DIMACS and PACE challenges: a line `p PROBLEM n m`, and then an edge a line."""

import re

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita.graph._graph import Graph
from partita.io import _matrices, _networks, _numbered_edges
from partita.io._cursor import Cursor
from partita.io._metering import Cost
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_PROBLEM = re.compile(rb"p\s+(\w+)\s+(\d{1,18})\s+(\d{1,18})")
# The letter that starts the line of an edge. PACE's files have none.
_LETTERS = {
    **dict.fromkeys([b"edge", b"edges", b"col", b"clq"], b"e"),
    **dict.fromkeys([b"sp", b"max"], b"a"),
    **dict.fromkeys([b"tw", b"td", b"tdp", b"ds", b"cep", b"tww"], b""),
}
_COST = Cost(byte=2, word=16, finish=1)


def read(source: Source, options: ReadOptions) -> Loaded:
    text = _networks.bytes_of(source, _COST)
    if b"#" in text or b"%" in text:
        text = re.sub(rb"(?m)^[#%]", b"c", text)
    cursor = Cursor(text, options.name, comment=b"c")
    cursor.at_end()
    start, problem = cursor.position, _PROBLEM.fullmatch(cursor.line())
    if problem is None:
        raise cursor.error("expected DIMACS's line of the form p edge VERTICES EDGES", start)
    kind, count, promised = problem[1], int(problem[2]), int(problem[3])
    if kind not in _LETTERS:
        cause = f"this is DIMACS's problem {kind[:20].decode()!r}; edge, col, sp and max are read"
        raise cursor.error(cause, start)
    # Lines are emptied and not removed, so that errors name the right ones.
    body = b"\n" * text.count(b"\n", 0, cursor.position) + text[cursor.position :]
    letter = _LETTERS[kind]
    # The other letters are those of a vertex, and of the geometry and parameters of a generator.
    numbers = re.sub(rb"\n[ \t]*(?:c.*|[ndvx][ \t].*|%b(?=[ \t]))" % (letter or b"e"), b"\n", body)
    lines = Cursor(numbers, options.name)
    edges, weights = _numbered_edges.read(lines, count)
    _check_count(len(edges), promised, options)
    _matrices.check_shape((count, count), len(edges), None)
    weights = None if weights is None else _networks.as_weights(weights, options)
    graph = _matrices.graph_of_edges(count, edges, weights, options)
    if letter == b"e" and re.search(rb"\n[ \t]*n[ \t]", body):
        core, loads = graph._core, _vertex_weights(body, count, options)
        graph = Graph.from_csr(
            core.indptr(), core.indices(), core.edge_weights(), vertex_weights=loads
        )
    return Loaded(graph)


def _check_count(found: int, promised: int, options: ReadOptions) -> None:
    counts = f"the p line promises {promised:,} edges, but the file has {found:,}"
    # Some files count each edge from both ends, and some list it from both.
    if found < promised and 2 * found != promised:
        raise FormatError(f"{counts}; it may be cut short")
    if found not in (promised, 2 * promised):
        warn(f"{options.name}: {counts}")


def _vertex_weights(body: bytes, count: int, options: ReadOptions) -> Array:
    """From the lines `n VERTEX WEIGHT`. Other vertices weigh 1."""
    cursor = Cursor(re.sub(rb"\n(?:[ \t]*n(?=[ \t])|.*)", b"\n", body), options.name)
    rows = _numbered_edges.all_rows(cursor, "a vertex and its weight")
    if (is_bad := rows.widths != 2).any():
        raise cursor.row_error(rows, int(is_bad.argmax()), "expected n, a vertex and its weight")
    weights = np.ones(count, rows.values.dtype)
    weights[_numbered_edges.vertices(cursor, rows, rows.offsets[:-1], count)] = rows.values[1::2]
    return weights
