"""What must hold for any input."""

import contextlib
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import partita
from fuzz import samples
from fuzz.choices import saved
from partita.io import _reading

T = TypeVar("T")

# A few bytes can give a graph of millions of vertices, which would take long to check.
MOST_CHECKED = 10_000


def attempt(call: Callable[[], T], *refusals: type[Exception]) -> T | None:
    """None for a refusal, which must be of a documented type. Only user warnings are allowed."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        warnings.simplefilter("ignore", UserWarning)
        try:
            return call()
        except MemoryError:
            return None
        except refusals as error:
            if isinstance(error, partita.FormatError):
                assert error.path and error.cause and (error.line is None or error.line >= 1)
            return None


@contextlib.contextmanager
def blocks_of(length: int) -> Iterator[None]:
    usual, _reading.BLOCK_LENGTH = _reading.BLOCK_LENGTH, length
    try:
        yield
    finally:
        _reading.BLOCK_LENGTH = usual


def read_graph(path: Path, format: str | None, **options: Any) -> partita.Graph | None:
    """A small graph that has been checked, or None. The length of the blocks must not matter."""

    def read() -> partita.Graph:
        return partita.read_graph(path, format, **options)

    graph = attempt(read, partita.FormatError)
    if graph is None or graph.num_vertices > MOST_CHECKED:
        return None
    check_valid(graph)
    with blocks_of(13):
        check_same(graph, attempt(read))
    return graph


def arcs(graph: partita.Graph, names: Any = None) -> dict[tuple[Any, Any], float]:
    core, names = graph._core, names or range(graph.num_vertices)
    tails = np.repeat(np.arange(graph.num_vertices), np.diff(core.indptr())).tolist()
    weights = core.edge_weights()
    values = [1] * len(tails) if weights is None else weights.tolist()
    rows = zip(tails, core.indices().tolist(), values, strict=True)
    return {(names[tail], names[head]): weight for tail, head, weight in rows}


def check_valid(graph: partita.Graph) -> None:
    found = arcs(graph)
    assert len(found) == 2 * graph.num_edges and list(found) == sorted(found)
    for (tail, head), weight in found.items():
        assert tail != head and found[head, tail] == weight and np.isfinite(float(weight))
    for values in (graph.vertex_weights, graph.vertex_sizes):
        assert len(values) == graph.num_vertices and np.isfinite(values).all()
        assert (values >= 0).all()
    assert graph.names is None or len(set(graph.names)) == len(graph.names) == graph.num_vertices


def check_same(graph: partita.Graph, other: partita.Graph | None) -> None:
    assert other is not None and arcs(graph) == arcs(other)
    assert np.array_equal(graph.vertex_weights.ravel(), other.vertex_weights.ravel())
    assert np.array_equal(graph.vertex_sizes, other.vertex_sizes)


def copy_in(format: str, graph: partita.Graph, folder: Path) -> partita.Graph:
    """The graph after a write and a read."""
    path = saved(folder / "copy", samples.file_of(graph, format))
    copy = attempt(lambda: partita.read_graph(path, format))
    assert copy is not None
    return copy
