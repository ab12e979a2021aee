"""What the formats with named vertices and attributes share: text, names, weights and places."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita.graph._graph import Graph
from partita.io import _matrices, _names
from partita.io._metering import Cost
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

# The objects of Python that a byte of such a file becomes take up to this many bytes.
_COST = Cost(byte=1, finish=40)
# There may be this many more lines than characters that are not blank.
_MOST_BLANK_LINES = 1 << 20
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")


def bytes_of(source: Source, cost: Cost = _COST) -> bytes:
    """The whole text. One of almost nothing but line ends would take long, and is refused."""
    blocks, surplus = [], 0
    for block in source.blocks(cost):
        blocks.append(block)
        surplus += block.count(b"\n") - len(block.translate(None, b" \t\n#%"))
        if surplus > _MOST_BLANK_LINES:
            raise FormatError(f"the file has over {_MOST_BLANK_LINES:,} blank lines, the limit")
    return b"".join(blocks)


def decoded(data: bytes, options: ReadOptions) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        warn(
            f"{options.name} is not UTF-8, so it was read as Windows-1252;"
            " encoding= (--encoding) names the code page"
        )
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError as error:
        cause = "the text is neither UTF-8 nor Windows-1252; give encoding= (--encoding)"
        raise FormatError(cause, line=data.count(b"\n", 0, error.start) + 1) from None


def lines_of(source: Source, options: ReadOptions) -> list[tuple[int, str]]:
    """Each line that is not blank, stripped, after its number."""
    text = decoded(bytes_of(source), options)
    if control := re.search(r"[\0-\x08\x0e-\x1b]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise FormatError(f"the text has the control character {control[0]!r}", line=line)
    lines = map(str.strip, text.split("\n"))
    found = [(number, line) for number, line in enumerate(lines, 1) if line]
    if not found:
        raise FormatError("the file is empty", line=1)
    return found


def are_names(labels: Sequence[Any]) -> bool:
    """Whether every vertex has a label of its own."""
    is_plain = all(isinstance(label, str | int) and label != "" for label in labels)
    return is_plain and len(set(labels)) == len(labels)


def as_names(keys: Sequence[Hashable]) -> tuple[Hashable, ...] | None:
    """Whole numbers if all are, and None if they count from 0."""
    if all(isinstance(key, str) and _WHOLE.fullmatch(key) for key in keys):
        keys = [int(str(key)) for key in keys]
    return None if _names.base_of(_names.as_numbers(keys)) == 0 else tuple(keys)


def as_weights(values: Array, options: ReadOptions) -> Array:
    """Floats that are all whole become integers, as in an edge list."""
    is_exact = values.dtype.kind == "f" and bool((np.abs(values) < 2**53).all())
    if is_exact and not (values % 1).any():
        values = values.astype(np.int64)
    return np.abs(values) if options.weights else values


def as_coordinates(places: Sequence[Sequence[Any]]) -> Array | None:
    """From each vertex's x, y and z. None unless all have a place, and not all the same one."""
    axes = []
    for axis in zip(*places, strict=True):
        try:
            values = np.array([float(value) for value in axis])
        except (TypeError, ValueError, OverflowError):
            break
        if not np.isfinite(values).all():
            break
        axes.append(values)
    varies = [bool((axis != axis[0]).any()) for axis in axes]
    if len(axes) < 2 or not any(varies):
        return None
    return np.column_stack(axes if varies[-1] else axes[:2])


def of_mentions(vertices: list[str], ends: list[str], options: ReadOptions) -> Loaded:
    """An unweighted graph, with `vertices` in order of first use, or by id if they are numbers."""
    keys = list(dict.fromkeys(vertices))
    if all(map(_WHOLE.fullmatch, keys)):
        keys.sort(key=int)
    places = {key: place for place, key in enumerate(keys)}
    edges = np.fromiter(map(places.__getitem__, ends), np.int64, len(ends)).reshape(-1, 2)
    return Loaded(_matrices.graph_of_edges(len(keys), edges, None, options, as_names(keys)))


def named(graph: Graph, keys: Sequence[Hashable], places: Sequence[Sequence[Any]]) -> Loaded:
    return Loaded(Graph._wrap(graph._core, as_coordinates(places), as_names(keys)))
