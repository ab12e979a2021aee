"""METIS graph files."""

from collections.abc import Iterator

from partita import _core
from partita._graph import Graph

# About this many numbers are turned into text at a time.
_NUMBERS_PER_BLOCK = 1 << 19


def read(blocks: Iterator[bytes], threads: int) -> Graph:
    return Graph._wrap(_core.read_metis(blocks, threads))


def write(graph: Graph) -> Iterator[bytes]:
    # A graph without vertices still has a header, which comes with the first block.
    count = max(graph.num_vertices, 1)
    step = max(_NUMBERS_PER_BLOCK * count // (count + 2 * graph.num_edges), 1)
    for start in range(0, count, step):
        yield _core.format_metis(graph._core, start, start + step)
