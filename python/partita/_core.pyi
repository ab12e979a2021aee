from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "GATHERED_VERTICES",
    "VERSION",
    "Block",
    "Graph",
    "MetisHeader",
    "Share",
    "available_threads",
    "census",
    "coarsen",
    "column_counts",
    "cut",
    "dual_graph",
    "expand",
    "first_rows",
    "follow_cells",
    "format_labels",
    "format_metis",
    "format_scotch",
    "format_table",
    "kernighan_lin",
    "nested_dissection",
    "nodal_graph",
    "part_weights",
    "partition",
    "quotient",
    "read_elements",
    "read_fortran",
    "read_labels",
    "read_metis",
    "read_numbered_chaco",
    "read_scotch",
    "read_table",
    "split_parts",
    "subdomains",
    "vertex_separator",
    "volume",
]

_Labels: TypeAlias = NDArray[np.int32]
# Flat and contiguous: int32 or int64.
_Indices: TypeAlias = NDArray[Any]
# Flat and contiguous: int64 or float64. None stands for ones.
_Weights: TypeAlias = NDArray[Any] | None
# The offsets as int64, and the nodes of each cell in turn as int32.
_Cells: TypeAlias = tuple[NDArray[Any], NDArray[Any]]

GATHERED_VERTICES: int
VERSION: str

# Options whose fields the core reads by name. Their classes lie in higher layers.
_Record: TypeAlias = NamedTuple

class _Network(Protocol):
    """What the core calls to reach the other ranks."""

    rank: int
    size: int
    threads: int
    def begin(self, stage: str, vertices: int) -> None: ...
    def exchange(
        self, parcels: list[tuple[int, NDArray[Any]]], mutual: bool
    ) -> list[tuple[int, NDArray[Any]]]: ...
    def sum(self, values: NDArray[Any]) -> NDArray[Any]: ...
    def sum_before(self, values: NDArray[Any]) -> NDArray[Any]: ...
    def gather(self, values: NDArray[Any]) -> list[NDArray[Any]]: ...

@final
class Graph:
    @staticmethod
    def from_csr(
        arrays: tuple[_Indices, _Indices, _Weights],
        vertices: tuple[_Weights, int, _Weights],
        add_repeats: bool,
        symmetrize: bool,
        threads: int,
    ) -> Graph: ...
    @staticmethod
    def restored(
        arrays: tuple[_Indices, _Indices, _Weights],
        vertices: tuple[_Weights, int, _Weights],
        threads: int,
    ) -> Graph: ...
    @staticmethod
    def from_edges(
        count: int,
        ends: _Indices,
        weights: _Weights,
        vertices: tuple[_Weights, int, _Weights],
        threads: int,
    ) -> Graph: ...
    @property
    def num_vertices(self) -> int: ...
    @property
    def num_edges(self) -> int: ...
    @property
    def constraints(self) -> int: ...
    @property
    def search_weights(self) -> list[int]: ...
    @property
    def has_fractional_vertex_weights(self) -> bool: ...
    @property
    def negative_edge(self) -> tuple[int, int] | None: ...
    def profile(self) -> tuple[bool, bool, float]: ...
    def indptr(self) -> NDArray[np.int64]: ...
    def indices(self) -> NDArray[np.int32]: ...
    def edge_weights(self) -> _Weights: ...
    def vertex_weights(self) -> _Weights: ...
    def vertex_sizes(self) -> _Weights: ...

@final
class Block:
    @staticmethod
    def of(graph: Graph) -> Block: ...
    @property
    def weight(self) -> int: ...
    def coarsen(self, coarse_size: int, seed: int) -> list[_Labels]: ...
    def arcs(
        self,
    ) -> tuple[NDArray[np.float64], NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]: ...
    def uncoarsen(
        self,
        starts: list[_Labels],
        sets: _Record,
        refine_every: int,
        effort: tuple[float, int, int],
        seed: int,
    ) -> _Labels: ...
    def split(self, labels: _Labels, count: int) -> list[Block]: ...

@final
class Share:
    def __new__(
        cls,
        network: _Network,
        starts: list[int],
        arrays: tuple[_Indices, _Indices, _Weights],
        vertex_weights: _Weights,
        lines: _Indices | None,
    ) -> Share: ...
    @property
    def num_edges(self) -> int: ...
    @property
    def search_weight(self) -> int: ...
    @property
    def has_fractional_vertex_weights(self) -> bool: ...
    def heaviest_vertex(self) -> tuple[int | float, int]: ...
    def partition(
        self,
        network: _Network,
        parts: tuple[list[float], list[int]],
        preset: str,
        seed: int,
        gathered: int,
    ) -> tuple[_Labels, int | float, NDArray[Any]]: ...
    def moved(
        self, network: _Network, ranks: _Labels
    ) -> tuple[
        tuple[_Indices, _Indices, _Weights],
        NDArray[np.int64],
        list[tuple[int, _Labels, int]],
        list[_Labels],
        list[int],
    ]: ...

@final
class MetisHeader:
    @staticmethod
    def of(text: bytes, line: int) -> MetisHeader | None: ...
    @staticmethod
    def count_rows(text: bytes) -> tuple[int, int]: ...
    @property
    def has_values(self) -> bool: ...
    @property
    def line(self) -> int: ...
    @property
    def vertices(self) -> int: ...
    @property
    def constraints(self) -> int: ...
    def check_rows(self, rows: int) -> None: ...
    def check_edges(self, edges: int, entries: int) -> None: ...
    def read(
        self, blocks: Iterator[bytes], lines: int, rows: int, threads: int
    ) -> tuple[_Indices, _Indices, _Weights, _Weights, _Indices]: ...

def available_threads() -> int: ...
def partition(
    graph: Graph,
    start: _Labels | None,
    options: _Record,
    progress: Callable[[str, int, int, float, float | None], None] | None,
) -> tuple[_Labels, bool]: ...
def coarsen(
    graph: Graph, coarse_size: int, seed: int, threads: int
) -> list[tuple[int, _Labels]]: ...
def kernighan_lin(
    graph: Graph, labels: _Labels | None, limits: list[int], search: _Record
) -> tuple[_Labels, int, int]: ...
def expand(graph: Graph, capacity: int, search: _Record) -> _Labels: ...
def cut(graph: Graph, labels: _Labels, k: int, threads: int) -> int | float: ...
def volume(graph: Graph, labels: _Labels, k: int, threads: int) -> int | float: ...
def part_weights(graph: Graph, labels: _Labels, k: int) -> NDArray[Any]: ...
def quotient(graph: Graph, labels: _Labels, k: int, threads: int) -> Graph: ...
def split_parts(graph: Graph, labels: _Labels, k: int) -> _Labels: ...
def subdomains(
    graph: Graph, labels: _Labels, k: int, overlap: int, threads: int
) -> list[tuple[_Labels, _Labels, Graph]]: ...
def dual_graph(
    cells: _Cells, num_nodes: int, common: int, weights: tuple[_Weights, int], threads: int
) -> Graph: ...
def nodal_graph(cells: _Cells, num_nodes: int, threads: int) -> Graph: ...
def follow_cells(
    cells: _Cells, labels: _Labels, lower: _Cells, num_nodes: int
) -> tuple[_Labels, _Labels]: ...
def read_elements(
    blocks: Iterator[bytes],
) -> tuple[int, NDArray[np.int64], NDArray[np.int64], int | None]: ...
def read_metis(blocks: Iterator[bytes], threads: int) -> Graph: ...
def format_metis(graph: Graph, start: int, stop: int) -> bytes: ...
def read_numbered_chaco(blocks: Iterator[bytes], threads: int) -> Graph: ...
def read_scotch(blocks: Iterator[bytes], threads: int) -> tuple[Graph, NDArray[np.int64]]: ...
def format_scotch(
    graph: Graph, base: int, labels: NDArray[np.int64] | None, start: int, stop: int
) -> bytes: ...
def read_fortran(
    text: bytes, first_line: int, fields: tuple[int, int, tuple[int, int] | None], count: int
) -> NDArray[Any] | None: ...
def first_rows(text: bytes, separator: str | None, most: int) -> list[tuple[int, list[bytes]]]: ...
def read_table(
    blocks: Iterator[bytes],
    layout: tuple[str | None, str | None, int, int, bool],
    keys: list[int],
    numbers: list[int],
    report: Callable[[int, int], None],
) -> tuple[
    int,
    NDArray[np.int64],
    list[bytes] | None,
    NDArray[Any] | None,
    list[list[tuple[int, str] | None]],
    list[tuple[int, int]],
]: ...
def format_table(columns: list[NDArray[Any] | list[str]], separator: str) -> bytes: ...
def census(text: bytes) -> tuple[int, int]: ...
def read_labels(blocks: Iterator[bytes]) -> _Labels: ...
def format_labels(labels: _Labels) -> bytes: ...
def vertex_separator(
    graph: Graph, limit: int, settings: tuple[str, int, int]
) -> NDArray[np.int32]: ...
def nested_dissection(
    graph: Graph, imbalance: float | None, settings: tuple[str, int, int]
) -> NDArray[np.int32]: ...
def column_counts(graph: Graph, order: NDArray[np.int32]) -> NDArray[np.int32]: ...
