"""The time to build the dual graph of a tetrahedral mesh, beside METIS_MeshToDual."""

from __future__ import annotations

import ctypes
import ctypes.util
from statistics import median

import numpy as np
from scipy.spatial import Delaunay

from benches.graphs.generators import random_points
from benches.harness.tools import METIS_NOPTIONS, METIS_OK, timed

# These give about a million tetrahedra.
POINTS = 150_000
ROUNDS = 5


def tetrahedra(num_points: int) -> np.ndarray:
    """Delaunay cells, numbered in the order of their points."""
    cells = Delaunay(random_points(num_points, 3)).simplices
    return cells[np.argsort(cells.min(axis=1), kind="stable")].astype(np.int32)


def _libmetis() -> ctypes.CDLL:
    name = ctypes.util.find_library("metis")
    if name is None:
        raise FileNotFoundError("libmetis is not installed")
    library = ctypes.CDLL(name)
    options = np.zeros(2 * METIS_NOPTIONS, dtype=np.int32)
    library.METIS_SetDefaultOptions(options.ctypes)
    if options[METIS_NOPTIONS:].any():
        raise RuntimeError("this libmetis has 64-bit integers; the check expects Debian's build")
    return library


def _metis_dual(library: ctypes.CDLL, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """The offsets, the neighbours and the seconds."""
    # The cells, the nodes, the nodes in common and the first index.
    counts = np.array([[len(cells)], [cells.max() + 1], [3], [0]], dtype=np.int32)
    offsets = np.arange(0, cells.size + 1, 4, dtype=np.int32)
    inputs = (counts[0], counts[1], offsets, cells, counts[2], counts[3])
    results = [ctypes.POINTER(ctypes.c_int32)() for _ in range(2)]
    status, seconds = timed(
        library.METIS_MeshToDual, *(array.ctypes for array in inputs), *map(ctypes.byref, results)
    )
    if status != METIS_OK:
        raise RuntimeError(f"METIS_MeshToDual returned {status}")
    indptr = np.ctypeslib.as_array(results[0], (len(cells) + 1,)).copy()
    indices = np.ctypeslib.as_array(results[1], (indptr[-1],)).copy()
    for pointer in results:
        library.METIS_Free(pointer)
    return indptr, indices, seconds


def measure(
    num_points: int = POINTS, threads: int | None = None, rounds: int = ROUNDS
) -> tuple[float, float]:
    """The median seconds of Partita and of METIS, which alternate and must give the same graph."""
    import partita

    library, cells = _libmetis(), tetrahedra(num_points)
    ours, theirs = [], []
    for _ in range(rounds):
        graph, seconds = timed(partita.dual_graph, cells, threads=threads)
        indptr, indices, base = _metis_dual(library, cells)
        ours.append(seconds)
        theirs.append(base)
    if (graph.to_scipy() != partita.Graph.from_csr(indptr, indices).to_scipy()).nnz:
        raise RuntimeError("the two dual graphs differ")
    return median(ours), median(theirs)
