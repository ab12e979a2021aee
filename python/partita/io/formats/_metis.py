"""METIS and Chaco graph files. They differ only in what the hundreds digit of `fmt` announces."""

from collections.abc import Iterator

import numpy as np

from partita import _core
from partita._errors import FormatError, warn
from partita.graph._graph import Graph
from partita.io._metering import Cost
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

# About this many numbers are turned into text at a time.
_NUMBERS_PER_BLOCK = 1 << 19
# From this many vertices on, sizes of 1, 2, 3 and so on are no coincidence.
_SURELY_NUMBERED = 10
# Written above sizes that could pass for Chaco's vertex numbers.
_SIZES_COMMENT = b"% METIS: each line starts with the vertex's size"
_PLAIN = Cost(word=4, line=6, finish=0.1)
_WEIGHTED = Cost(word=7, line=8, finish=1.5)
_NUMBERED = _WEIGHTED._replace(line=16)


def cost_of(has_values: bool) -> Cost:
    return _WEIGHTED if has_values else _PLAIN


def read(source: Source, options: ReadOptions, *, keep: bool = False) -> Loaded:
    blocks = source.blocks(cost_of(_fmt(source) != b""), keep=keep)
    return Loaded(Graph._wrap(_core.read_metis(blocks, source.affordable(options.threads))))


def read_chaco(source: Source, options: ReadOptions) -> Loaded:
    if not _has_first_column(source):
        return read(source, options)
    blocks, threads = source.blocks(_NUMBERED), source.affordable(options.threads)
    return Loaded(Graph._wrap(_core.read_numbered_chaco(blocks, threads)))


def read_either(source: Source, options: ReadOptions) -> Loaded:
    """Chaco if the first column numbers the vertices, and otherwise METIS."""
    if source.head.startswith(_SIZES_COMMENT) or not _has_first_column(source):
        return read(source, options)
    try:
        graph = read(source, options, keep=True).graph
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


def _fmt(source: Source) -> bytes | None:
    """The header's third word, without zeros in front. None if the head has no header."""
    rows = _core.first_rows(source.head, None, 1)
    return b"".join(rows[0][1][2:3]).lstrip(b"0") if rows else None


def _has_first_column(source: Source) -> bool:
    return _fmt(source) in (b"100", b"101", b"110", b"111")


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
