"""Scotch source graphs (`.grf`)."""

from collections.abc import Iterator

from partita import _core
from partita.graph._graph import Graph
from partita.io import _names
from partita.io._metering import Cost
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source
from partita.io.formats._metis import vertex_ranges

_COST = Cost(word=8, line=8, finish=3)


def read(source: Source, options: ReadOptions) -> Loaded:
    core, labels = _core.read_scotch(source.blocks(_COST), source.affordable(options.threads))
    return Loaded(Graph._wrap(core, names=_names.from_numbers(labels, source.what)))


def write(graph: Graph) -> Iterator[bytes]:
    labels = None if graph.names is None else _names.as_scotch_labels(graph.names)
    base = _names.base_of(labels)
    for start, stop in vertex_ranges(graph):
        yield _core.format_scotch(
            graph._core, base or 0, labels if base is None else None, start, stop
        )
