"""Awkward graphs, and every public call that takes a graph. The tests use them too."""

from __future__ import annotations

import math
import pickle
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import partita
from benches.graphs.csr import AnyInts
from partita import classic
from partita.compat import pymetis

PRESETS = ("fast", "default", "strong")
PARTS = 8


class Case(NamedTuple):
    graph: partita.Graph
    k: int = PARTS

    @property
    def count(self) -> int:
        return self.graph.num_vertices

    @property
    def blocks(self) -> AnyInts:
        return np.arange(self.count) * self.k // max(self.count, 1)

    @property
    def stripes(self) -> AnyInts:
        return np.arange(self.count) % max(self.k, 1)


def _joined(count: int, tails: AnyInts, heads: AnyInts, **weights: Any) -> partita.Graph:
    return partita.Graph.from_edges(np.column_stack([tails, heads]), num_vertices=count, **weights)


def _grid(size: int, weights: Callable[[int], np.ndarray] | None = None) -> partita.Graph:
    ids = np.arange(math.isqrt(size) ** 2).reshape(math.isqrt(size), -1)
    tails, heads = np.r_[ids[:-1].flat, ids[:, :-1].flat], np.r_[ids[1:].flat, ids[:, 1:].flat]
    if weights is None:
        return _joined(ids.size, tails, heads)
    given = {"edge_weights": weights(len(tails)), "vertex_weights": weights(ids.size)}
    return _joined(ids.size, tails, heads, **given)


def _wide_floats(count: int) -> np.ndarray:
    return 10 ** np.random.default_rng(0).uniform(-9, 18, count)


def _summing_to_the_limit(count: int) -> AnyInts:
    return np.full(count, 2**62 // count) + (np.arange(count) < 2**62 % count)


def _clique(size: int) -> partita.Graph:
    count = math.isqrt(4 * size)
    return _joined(count, *np.triu_indices(count, 1))


def _one_part_each(graph: partita.Graph) -> Case:
    return Case(graph, graph.num_vertices)


# Vertices and edges grow in proportion to the argument.
GRAPHS: dict[str, Callable[[int], Case]] = {
    "grid": lambda n: Case(_grid(n)),
    "no edge": lambda n: Case(_joined(n, [], [])),
    "star": lambda n: Case(_joined(n, np.zeros(n - 1, int), np.arange(1, n))),
    "path": lambda n: Case(_joined(n, np.arange(n - 1), np.arange(1, n))),
    "clique": lambda n: Case(_clique(n)),
    "components": lambda n: Case(_joined(2 * n, *np.arange(2 * n).reshape(n, 2).T)),
    "wide floats": lambda n: Case(_grid(n, _wide_floats)),
    "integer limit": lambda n: Case(_grid(n, _summing_to_the_limit)),
    "k = n": lambda n: _one_part_each(_grid(n)),
}


def _split(case: Case, **options: Any) -> partita.Partition:
    return partita.partition(case.graph, case.k, **options)


def _given(case: Case) -> partita.Partition:
    return partita.evaluate(case.graph, case.blocks, case.k)


def _with_two_weights(case: Case) -> partita.Partition:
    weights = np.column_stack([case.graph.vertex_weights, np.arange(case.count) % 3])
    return partita.partition(partita.Graph(case.graph.to_scipy(), vertex_weights=weights), case.k)


def _through_files(case: Case) -> list[partita.Graph]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("a.graph", "a.npz")]
        for file in files:
            partita.write_graph(file, case.graph)
        return list(map(partita.read_graph, files))


def _as_pymetis(case: Case) -> Any:
    rows = case.graph.to_scipy()
    return pymetis.part_graph(case.k, pymetis.CSRAdjacency(rows.indptr, rows.indices))


def _expanded(case: Case) -> partita.Partition:
    weights = case.graph.vertex_weights
    capacity = max(1.2 * float(weights.sum()) / PARTS, 2 * float(weights.max(initial=1)))
    return classic.expand(case.graph, capacity, trials=1)


def _for_each_preset(name: str, call: Callable[..., Any]) -> dict[str, Callable[[Case], Any]]:
    return {f"{name} {preset}": partial(call, preset=preset) for preset in PRESETS}


CALLS: dict[str, Callable[[Case], Any]] = {
    **_for_each_preset("partition", _split),
    **_for_each_preset("exact", partial(_split, imbalance=0)),
    **_for_each_preset("refine", lambda c, **p: partita.refine(c.graph, c.stripes, c.k, **p)),
    **_for_each_preset(
        "repartition", lambda c, **p: partita.repartition(c.graph, c.blocks // 2, c.k, **p)
    ),
    **_for_each_preset("separator", lambda c, **p: partita.vertex_separator(c.graph, **p)),
    **_for_each_preset("dissection", lambda c, **p: partita.nested_dissection(c.graph, **p)),
    "spectral solver": partial(_split, coarse_solver="spectral"),
    "search_time": partial(_split, search_time=0.01),
    "targets": lambda c: _split(c, targets=1 + np.arange(c.k) % 2),
    "max_weights": lambda c: _split(
        c, max_weights=2 * float(c.graph.vertex_weights.sum()) / max(c.k, 1)
    ),
    "two weights": _with_two_weights,
    "fixed": lambda c: _split(c, fixed=np.where(np.arange(c.count) % 7, -1, c.blocks)),
    "groups": lambda c: _split(
        c, groups=np.where(np.arange(c.count) % 8 < 2, np.arange(c.count) // 8, -1)
    ),
    "contiguous": partial(_split, contiguous=True),
    "volume": partial(_split, objective="volume"),
    "fewer_neighbors": partial(_split, fewer_neighbors=True),
    "topology": lambda c: _split(c, topology=partita.Topology.torus(max(c.k, 1))),
    "summary": lambda c: _given(c).summary(),
    "quotient": lambda c: _given(c).quotient(),
    "subdomains": lambda c: _given(c).subdomains(),
    "coarsen": lambda c: partita.coarsen(c.graph),
    "pickle": lambda c: pickle.loads(pickle.dumps(c.graph)),
    "files": _through_files,
    "pymetis": _as_pymetis,
    "kernighan_lin": lambda c: classic.kernighan_lin(c.graph, c.k),
    "expand": _expanded,
    "hendrickson_leland": lambda c: classic.hendrickson_leland(c.graph, c.k, ways=4),
    "spectral": lambda c: classic.spectral(c.graph, c.k),
    "inertial": lambda c: classic.inertial(
        c.graph, c.k, refine=True, coordinates=np.arange(c.count)
    ),
}
