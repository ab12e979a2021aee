"""METIS and Chaco graph files. They differ only in what the hundreds digit of `fmt` announces."""

from collections.abc import Iterator

import numpy as np

from partita import _core
from partita._errors import FormatError
from partita._graph import Graph
from partita.io._options import Loaded, Options, warn
from partita.io._reading import Source

# About this many numbers are turned into text at a time.
_NUMBERS_PER_BLOCK = 1 << 19
# From this many vertices on, sizes of 1, 2, 3 and so on are no coincidence.
_SURELY_NUMBERED = 10
# Written above sizes that could pass for Chaco's vertex numbers.
_SIZES_COMMENT = b"% METIS: each line starts with the vertex's size"


def read(source: Source, options: Options) -> Loaded:
    return Loaded(Graph._wrap(_core.read_metis(source.blocks(), options.threads)))


def read_chaco(source: Source, options: Options) -> Loaded:
    if not _has_first_column(source):
        return read(source, options)
    return Loaded(Graph._wrap(_core.read_numbered_chaco(source.blocks(), options.threads)))


def read_either(source: Source, options: Options) -> Loaded:
    """Chaco if the first column numbers the vertices, and otherwise METIS."""
    if source.head.startswith(_SIZES_COMMENT) or not _has_first_column(source):
        return read(source, options)
    try:
        graph = Graph._wrap(_core.read_metis(source.blocks(keep=True), options.threads))
    except FormatError as error:
        # A Chaco vertex may go on over several lines.
        try:
            return read_chaco(source, options)
        except FormatError:
            raise error from None
    if not _sizes_count_up(graph):
        return Loaded(graph)
    if graph.num_vertices < _SURELY_NUMBERED:
        warn(
            f"{options.name}: the first column was read as Chaco's vertex numbers, but may be"
            ' METIS\'s sizes; format="chaco" or format="metis" (--format) settles it'
        )
    return read_chaco(source, options)


def _has_first_column(source: Source) -> bool:
    rows = _core.first_rows(source.head, None, 1)
    fmt = rows[0][1][2].lstrip(b"0") if rows and len(rows[0][1]) > 2 else b""
    return fmt in (b"100", b"101", b"110", b"111")


def _sizes_count_up(graph: Graph) -> bool:
    sizes = graph._core.vertex_sizes()
    if sizes is None or len(sizes) < 2:
        return False
    return np.array_equal(sizes, np.arange(1, len(sizes) + 1))


def vertex_ranges(graph: Graph) -> Iterator[tuple[int, int]]:
    """The vertices of each block to be written."""
    # A graph without vertices still has a header, which comes with the first block.
    count = max(graph.num_vertices, 1)
    step = max(_NUMBERS_PER_BLOCK * count // (count + 2 * graph.num_edges), 1)
    return ((start, start + step) for start in range(0, count, step))


def write(graph: Graph) -> Iterator[bytes]:
    if _sizes_count_up(graph):
        yield _SIZES_COMMENT + b"\n"
    for start, stop in vertex_ranges(graph):
        yield _core.format_metis(graph._core, start, stop)
