"""Graphs as plain arrays, so that every tool gets the same input and none marks its own work."""

from __future__ import annotations

import lzma
import os
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Ints = NDArray[np.int32]
AnyInts = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Csr:
    """An undirected graph that stores each edge in both directions. No weights means ones."""

    indptr: Ints
    indices: Ints
    vertex_weights: Ints | None = None
    edge_weights: Ints | None = None

    @property
    def num_vertices(self) -> int:
        return len(self.indptr) - 1

    @property
    def num_edges(self) -> int:
        return len(self.indices) // 2

    def sources(self) -> Ints:
        """The vertex that each entry of `indices` belongs to."""
        return np.repeat(np.arange(self.num_vertices, dtype=np.int32), np.diff(self.indptr))

    def to_scipy(self) -> sparse.csr_array[Any]:
        values = np.ones(len(self.indices)) if self.edge_weights is None else self.edge_weights
        shape = (self.num_vertices, self.num_vertices)
        return sparse.csr_array((values, self.indices, self.indptr), shape=shape)

    def save(self, path: Path) -> None:
        arrays = {name: array for name, array in vars(self).items() if array is not None}
        partial = path.with_suffix(f".{os.getpid()}.npz")
        np.savez(partial, **arrays)
        partial.replace(path)

    @classmethod
    def load(cls, path: Path) -> Csr:
        with np.load(path) as arrays:
            return cls(**arrays)


def from_pairs(num_vertices: int, first: AnyInts, second: AnyInts) -> Csr:
    """The unweighted graph of these vertex pairs, which may repeat in either direction."""
    rows = np.concatenate([first, second], dtype=np.int32)
    columns = np.concatenate([second, first], dtype=np.int32)
    present = np.ones(len(rows), dtype=np.bool_)
    matrix = sparse.csr_array((present, (rows, columns)), shape=(num_vertices, num_vertices))
    return Csr(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32))


def shuffled(graph: Csr, seed: int = 0) -> Csr:
    """The same graph with its vertices numbered at random."""
    old_of_new = np.random.default_rng(seed).permutation(graph.num_vertices)
    matrix = graph.to_scipy()[old_of_new][:, old_of_new]
    matrix.sort_indices()
    return Csr(
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        None if graph.vertex_weights is None else graph.vertex_weights[old_of_new],
        None if graph.edge_weights is None else matrix.data.astype(np.int32),
    )


def read_metis(path: Path) -> Csr:
    """Read a METIS graph file, plain or `.xz`, with at most one weight per vertex."""
    text = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    header, *lines = (line for line in text.splitlines() if not line.startswith(b"%"))
    fields = [int(field) for field in header.split()]
    num_vertices, num_edges = fields[:2]
    fmt = fields[2] if len(fields) > 2 else 0
    if fmt not in (0, 1, 10, 11) or fields[3:] not in ([], [1]):
        raise ValueError(f"{path}: the race takes no vertex sizes and at most one vertex weight")
    lines = (lines + [b""] * num_vertices)[:num_vertices]
    counts = np.array([len(line.split()) for line in lines])
    numbers = np.array(b" ".join(lines).split(), dtype=np.int32)

    vertex_weights = edge_weights = None
    if fmt >= 10:
        starts = np.cumsum(counts) - counts
        vertex_weights, numbers, counts = numbers[starts], np.delete(numbers, starts), counts - 1
    if fmt % 10:
        edge_weights, numbers, counts = numbers[1::2].copy(), numbers[::2], counts // 2
    if len(numbers) != 2 * num_edges:
        raise ValueError(f"{path}: the header says {num_edges} edges, the lines {len(numbers) / 2}")
    indptr = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
    return Csr(indptr, numbers - np.int32(1), vertex_weights, edge_weights)


def write_metis(path: Path, graph: Csr) -> None:
    """Write a METIS graph file, for the tools that read nothing else."""
    numbers, ends = graph.indices + 1, graph.indptr.astype(np.int64)
    fmt = 0
    if graph.edge_weights is not None:
        numbers, ends, fmt = np.column_stack([numbers, graph.edge_weights]).ravel(), 2 * ends, 1
    if graph.vertex_weights is not None:
        numbers = np.insert(numbers, ends[:-1], graph.vertex_weights)
        ends, fmt = ends + np.arange(len(ends)), fmt + 10
    words = list(map(str, numbers.tolist()))
    partial = path.with_suffix(f".{os.getpid()}.graph")
    with partial.open("w") as file:
        file.write(f"{graph.num_vertices} {graph.num_edges}{f' {fmt}' if fmt else ''}\n")
        file.writelines(" ".join(words[a:b]) + "\n" for a, b in pairwise(ends.tolist()))
    partial.replace(path)


def metis_file(cached: Path) -> Path:
    """The METIS file of a cached graph, written beside it on first use."""
    path = cached.with_suffix(".graph")
    if not path.exists():
        write_metis(path, Csr.load(cached))
    return path
