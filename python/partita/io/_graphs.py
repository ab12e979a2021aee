"""Graph files: the choice of a format."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from partita._graph import Graph, GraphLike, as_graph
from partita._threads import thread_count
from partita.io import _metis
from partita.io._reading import Path, text_blocks
from partita.io._writing import write_whole


class _Format(NamedTuple):
    read: Callable[[Iterator[bytes], int], Graph]
    write: Callable[[Graph], Iterator[bytes]]


_FORMATS = {"metis": _Format(_metis.read, _metis.write)}


def _named(format: str | None) -> _Format:
    if format is None:
        return _FORMATS["metis"]
    if not isinstance(format, str) or format not in _FORMATS:
        raise ValueError(f"format must be one of {list(_FORMATS)}, not {format!r}")
    return _FORMATS[format]


def read_graph(path: Path, format: str | None = None, *, threads: int | None = None) -> Graph:
    """Reads a METIS graph file, which may be compressed with gzip, bzip2 or xz.

    Raises:
        FormatError: The file is not valid. The message names the file and the line.
    """
    read, threads = _named(format).read, thread_count(threads)
    with text_blocks(path) as blocks:
        return read(blocks, threads)


def write_graph(path: Path, graph: GraphLike, format: str | None = None) -> None:
    """Writes a METIS graph file, whole or not at all. A .gz, .bz2 or .xz suffix compresses it."""
    write_whole(path, _named(format).write(as_graph(graph, thread_count())))
