"""One rank of a distributed benchmark. Rank 0 saves the labels, and prints the figures as JSON."""

from __future__ import annotations

import argparse
import dataclasses
import json
import time

import numpy as np
from mpi4py import MPI

import partita.mpi
from benches.graphs.csr import AnyInts, Csr
from benches.harness.footprint import status_bytes
from partita.mpi import _network

# The slab of a generated grid is built this many vertices at a time.
BATCH = 1 << 16


def grid_rows(side: int, first: int, stop: int) -> tuple[AnyInts, AnyInts]:
    """Rows of the cubic grid, made without the rest of it."""
    steps = np.array([-side * side, -side, -1, 1, side, side * side])
    indptr, indices = np.zeros(stop - first + 1, np.int64), np.empty(6 * (stop - first), np.int64)
    for start in range(first, stop, BATCH):
        ids = np.arange(start, min(start + BATCH, stop))[:, None]
        places = ids // np.abs(steps) % side + np.sign(steps)
        inside = (places >= 0) & (places < side)
        ends = indptr[start - first] + np.cumsum(inside.sum(axis=1))
        indices[indptr[start - first] : ends[-1]] = (ids + steps)[inside]
        indptr[start - first + 1 :][: len(ends)] = ends
    return indptr, indices[: indptr[-1]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", help="a cached .npz file, or the side of a cubic grid")
    parser.add_argument("k", type=int)
    parser.add_argument("seed", type=int)
    parser.add_argument("--labels")
    parser.add_argument("--imbalance", type=float, default=0.03)
    options, comm = parser.parse_args(), MPI.COMM_WORLD

    graph = None if options.graph.isdecimal() else Csr.load(options.graph)
    count = graph.num_vertices if graph else int(options.graph) ** 3
    vtxdist = np.arange(comm.size + 1) * count // comm.size
    first, stop = vtxdist[comm.rank : comm.rank + 2]
    if graph:
        ends = graph.indptr[first : stop + 1]
        rows = ends - ends[0], graph.indices[ends[0] : ends[-1]]
    else:
        rows = grid_rows(int(options.graph), first, stop)

    networks = []
    plain = _network.Network
    _network.Network = lambda comm: networks.append(plain(comm)) or networks[-1]
    comm.Barrier()
    start = time.perf_counter()
    result = partita.mpi.partition(
        comm, vtxdist, *rows, options.k, seed=options.seed, imbalance=options.imbalance
    )
    seconds = comm.allreduce(time.perf_counter() - start, MPI.MAX)
    peak = comm.allreduce(status_bytes("VmHWM"), MPI.MAX)
    traffic = comm.gather([dataclasses.astuple(each) for each in networks[0].traffic])
    labels = comm.gather(result.labels) if options.labels else None
    if comm.rank == 0:
        if labels:
            np.save(options.labels, np.concatenate(labels))
        # For each stage, the rank that sent the most.
        busiest = [max(stage) for stage in zip(*traffic, strict=True)]
        print(json.dumps({"seconds": seconds, "peak": peak, "traffic": busiest}))


if __name__ == "__main__":
    main()
