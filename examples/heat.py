"""The heat equation by finite volumes, on a mesh that is split among MPI ranks.

    mpiexec -n 4 python examples/heat.py

Each rank steps its own cells and gets its ghosts from its neighbours. Rank 0 then compares the
result with a run on the whole mesh.
"""

import numpy as np
from mpi4py import MPI
from plate import plate_with_hole

import partita

RINGS = 24
STEPS = 200
# A step moves this share of each difference across a side. With three sides, 1/3 is the limit.
RATE = 0.25
TOLERANCE = 1e-12


def initial_heat(graph: partita.Graph) -> np.ndarray:
    return np.exp(-10 * ((graph.coordinates - [0.6, 0.3]) ** 2).sum(axis=1))


def step(heat: np.ndarray, sides) -> None:
    """One explicit step for the cells that have a row in `sides`. They come first in `heat`."""
    own = heat[: sides.shape[0]]
    own += RATE * (sides @ heat - sides.sum(axis=1) * own)


def exchange(comm: MPI.Comm, subdomain: partita.Subdomain, values: np.ndarray) -> None:
    """Fills the ghosts' entries of `values` from their owners."""
    outgoing = {rank: values[cells] for rank, cells in subdomain.send.items()}
    requests = [comm.Isend(buffer, rank) for rank, buffer in outgoing.items()]
    for rank, cells in subdomain.receive.items():
        # One owner's ghosts are consecutive, so they arrive in place.
        requests.append(comm.Irecv(values[cells[0] : cells[-1] + 1], rank))
    MPI.Request.Waitall(requests)


def main() -> None:
    comm = MPI.COMM_WORLD
    subdomains = None
    if comm.rank == 0:
        points, triangles = plate_with_hole(RINGS)
        sides = partita.dual_graph(triangles).to_scipy()
        graph = partita.Graph(sides, coordinates=points[triangles].mean(axis=1))
        subdomains = partita.partition(graph, comm.size).subdomains()
    mine = comm.scatter(subdomains)

    count = len(mine.owned)
    heat, my_sides = initial_heat(mine.graph), mine.graph.to_scipy()[:count]
    for _ in range(STEPS):
        exchange(comm, mine, heat)
        step(heat, my_sides)
    pieces = comm.gather(heat[:count])

    if comm.rank == 0:
        parallel, serial = np.empty(graph.num_vertices), initial_heat(graph)
        for subdomain, piece in zip(subdomains, pieces, strict=True):
            parallel[subdomain.owned] = piece
        for _ in range(STEPS):
            step(serial, sides)
        difference = np.abs(parallel - serial).max()
        print(f"{graph.num_vertices} cells on {comm.size} ranks, {STEPS} steps")
        print(f"ghost cells: {sum(len(subdomain.ghosts) for subdomain in subdomains)}")
        print(f"hottest cell: {parallel.max():.6f}")
        print(f"largest difference from the serial run: {difference:.1e}")
        if not difference <= TOLERANCE:
            raise SystemExit(1)


if __name__ == "__main__":
    main()
