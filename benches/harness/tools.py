"""One adapter per partitioner. Each builds its tool's graph first, and times the call alone."""

from __future__ import annotations

import ctypes
import ctypes.util
import importlib.util
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from benches.graphs.csr import Csr, metis_file
from benches.harness.recount import IMBALANCE

# (k, seed) -> (labels, seconds)
Call = Callable[[int, int], tuple[Any, float]]
# (cached graph, threads) -> call
Adapter = Callable[[Path, int], Call]

UFACTOR = round(1000 * IMBALANCE)
# From metis.h of METIS 5.1, which Debian builds with 32-bit integers.
METIS_NOPTIONS, METIS_OK = 40, 1
METIS_OPTIONS = {"objtype": 1, "seed": 8, "minconn": 10, "contig": 11, "ufactor": 16}


def timed(function: Callable[..., Any], *args: Any, **options: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    result = function(*args, **options)
    return result, time.perf_counter() - start


def partita_graph(arrays: Csr) -> Any:
    import partita

    return partita.Graph.from_csr(
        arrays.indptr, arrays.indices, arrays.edge_weights, vertex_weights=arrays.vertex_weights
    )


def partita_call(arrays: Csr, threads: int, imbalance: float = IMBALANCE, **options: Any) -> Call:
    import partita

    graph = partita_graph(arrays)

    def call(k: int, seed: int) -> tuple[Any, float]:
        result, seconds = timed(
            partita.partition, graph, k, imbalance=imbalance, seed=seed, threads=threads, **options
        )
        return result.labels, seconds

    return call


def _partita(path: Path, threads: int, **options: Any) -> Call:
    return partita_call(Csr.load(path), threads, **options)


@cache
def _libmetis_name() -> str | None:
    return ctypes.util.find_library("metis")


def libmetis_call(graph: Csr, imbalance: float = IMBALANCE, **settings: int) -> Call:
    """The call that gpmetis makes with these `METIS_OPTIONS`, timed more finely than it prints."""
    if _libmetis_name() is None:
        raise FileNotFoundError("libmetis is not installed")
    library = ctypes.CDLL(_libmetis_name())
    columns = 1 if graph.vertex_weights is None else graph.vertex_weights[0].size
    # A 64-bit build fills twice as many of these, and would misread every array.
    options = np.zeros(2 * METIS_NOPTIONS, dtype=np.int32)
    library.METIS_SetDefaultOptions(options.ctypes)
    if options[METIS_NOPTIONS:].any():
        raise RuntimeError("this libmetis has 64-bit integers; the race expects Debian's build")

    def call(k: int, seed: int) -> tuple[Any, float]:
        for name, value in (settings | {"seed": seed, "ufactor": round(1000 * imbalance)}).items():
            options[METIS_OPTIONS[name]] = value
        labels = np.empty(graph.num_vertices, dtype=np.int32)
        n, constraints, parts, cut = np.array([[len(labels)], [columns], [k], [0]], dtype=np.int32)
        arrays = (
            *(n, constraints, graph.indptr, graph.indices, graph.vertex_weights, None),
            *(graph.edge_weights, parts, None, None, options, cut, labels),
        )
        pointers = [None if array is None else array.ctypes for array in arrays]
        status, seconds = timed(library.METIS_PartGraphKway, *pointers)
        if status != METIS_OK:
            raise RuntimeError(f"METIS_PartGraphKway returned {status}")
        return labels, seconds

    return call


def pymetis_call(graph: Csr) -> Call:
    import pymetis

    indptr, indices, vertex_weights, edge_weights = (
        None if array is None else array.astype(pymetis.zero_copy_dtype())
        for array in (graph.indptr, graph.indices, graph.vertex_weights, graph.edge_weights)
    )
    adjacency = pymetis.CSRAdjacency(indptr, indices)

    def call(k: int, seed: int) -> tuple[Any, float]:
        result, seconds = timed(
            pymetis.part_graph,
            k,
            adjacency,
            vweights=vertex_weights,
            eweights=edge_weights,
            recursive=False,
            options=pymetis.Options(seed=seed, ufactor=UFACTOR),
        )
        return result.vertex_part, seconds

    return call


def _kaminpar(path: Path, threads: int, preset: str) -> Call:
    import kaminpar

    def call(k: int, seed: int) -> tuple[Any, float]:
        # KaMinPar may renumber the graph that it is given, so each run gets a fresh one.
        graph = kaminpar.load_graph(str(metis_file(path)), kaminpar.GraphFileFormat.METIS)
        kaminpar.reseed(seed)
        solver = kaminpar.KaMinPar(threads, kaminpar.context_by_name(preset))
        return timed(solver.compute_partition, graph, k, IMBALANCE)

    return call


@cache
def _mtkahypar_library(threads: int) -> Any:
    import mtkahypar

    return mtkahypar.initialize(threads, False)


def _mtkahypar(path: Path, threads: int, preset: str) -> Call:
    import mtkahypar

    library = _mtkahypar_library(threads)

    def call(k: int, seed: int) -> tuple[Any, float]:
        context = library.context_from_preset(getattr(mtkahypar.PresetType, preset.upper()))
        context.set_partitioning_parameters(k, IMBALANCE, mtkahypar.Objective.CUT)
        context.logging = False
        graph = library.graph_from_file(str(metis_file(path)), context, mtkahypar.FileFormat.METIS)
        mtkahypar.set_seed(seed)
        result, seconds = timed(graph.partition, context)
        return result.get_partition(), seconds

    return call


def _kahip(path: Path, threads: int, preset: str) -> Call:
    import kahip

    graph = Csr.load(path)
    vertex_weights, edge_weights = (
        [1] * count if weights is None else weights.tolist()
        for weights, count in (
            (graph.vertex_weights, graph.num_vertices),
            (graph.edge_weights, len(graph.indices)),
        )
    )
    lists = vertex_weights, graph.indptr.tolist(), edge_weights, graph.indices.tolist()
    mode = int(getattr(kahip, preset.upper()))

    def call(k: int, seed: int) -> tuple[Any, float]:
        (_, labels), seconds = timed(kahip.kaffpa, *lists, k, IMBALANCE, True, seed, mode)
        return labels, seconds

    return call


def _presets(family: str, adapter: Callable[..., Call], *presets: str) -> dict[str, Adapter]:
    return {f"{family}:{preset}": partial(adapter, preset=preset) for preset in presets}


TOOLS: dict[str, Adapter] = {
    "libmetis": lambda path, threads: libmetis_call(Csr.load(path)),
    "pymetis": lambda path, threads: pymetis_call(Csr.load(path)),
    **_presets("partita", _partita, "fast", "default"),
    # The peers that it competes with put no lower bound on a part's weight.
    "partita:strong": partial(_partita, preset="strong", underload=1),
    "partita:fast-unbounded": partial(_partita, preset="fast", underload=1),
    "partita:default-unbounded": partial(_partita, underload=1),
    "partita:spectral": partial(_partita, coarse_solver="spectral"),
    "partita:growing": partial(_partita, coarse_solver="growing"),
    **_presets("kaminpar", _kaminpar, "default", "eco", "strong"),
    **_presets("mtkahypar", _mtkahypar, "default", "quality"),
    **_presets("kahip", _kahip, "fast", "eco", "strong"),
}
METIS_BUILDS = ("libmetis", "pymetis")
PARTITA_PRESETS = ("partita:fast", "partita:default", "partita:strong")
PEERS = tuple(name for name in TOOLS if ":" in name and not name.startswith("partita:"))


def family(tool: str) -> str:
    return tool.partition(":")[0]


def is_installed(tool: str) -> bool:
    if tool == "libmetis":
        return _libmetis_name() is not None
    return importlib.util.find_spec(family(tool)) is not None
