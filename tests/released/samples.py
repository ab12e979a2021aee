"""The objects that a release pickles. A new class, or a new field of one, adds a sample here."""

import warnings

import meshio
import networkx as nx
import numpy as np

import partita
from partita import Topology
from partita.compat import pymetis
from partita.mesh import Elements

# A ladder of three rungs with one diagonal.
EDGES = [[0, 1], [1, 2], [3, 4], [4, 5], [0, 3], [1, 4], [2, 5], [0, 4]]
WHOLE = [3, 1, 4, 1, 5, 9, 2, 2**40]
FRACTIONS = [0.1, 1 / 3, 2.5, 1e-9, 5.0, 9.75, 1e12, 6.125]
# Their sums are exact in any order.
EIGHTHS = [0.125, 0.5, 2.5, 1.25, 5.0, 9.75, 0.375, 6.125]
WEIGHTS = [2, 7, 1, 8, 2, 8]
TWO_WEIGHTS = [[2, 1], [7, 0], [1, 4], [8, 1], [2, 4], [8, 2]]
SIZES = [1, 2, 3, 1, 2, 3]
POINTS = [[0, 0], [1, 0], [2.5, 0], [0, 1], [1, 1], [2.5, 1.1]]
NAMES = ["Zürich", "a,b", 'say"x"', "東京", "e", "f"]
TRIANGLES = np.array([[0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5, 4]])
LABELS = [0, 1, 2, 0, 0, 3]
HALVES = [0, 0, 1, 0, 0, 1]


def ladder(weights=None, **vertex_arrays):
    return partita.Graph.from_edges(EDGES, weights, **vertex_arrays)


def named(names):
    """A path, because an edge list numbers text names in the order in which they appear."""
    source = nx.Graph()
    source.add_weighted_edges_from(zip(names, names[1:], WHOLE, strict=False))
    return partita.Graph.from_networkx(source)


def graphs():
    return {
        "plain": ladder(),
        "edge-weights": ladder(WHOLE),
        "fractions": ladder(FRACTIONS),
        "vertex-weights": ladder(WHOLE, vertex_weights=WEIGHTS),
        "several-weights": ladder(WHOLE, vertex_weights=TWO_WEIGHTS, vertex_sizes=SIZES),
        "everything": ladder(
            FRACTIONS, vertex_weights=FRACTIONS[:6], vertex_sizes=EIGHTHS[:6], coordinates=POINTS
        ),
        "names": named(NAMES),
        "numbers": named([10, 20, 30, 40, 50, 60]),
    }


def topologies():
    costs = np.array([[0, 1, 5, 2], [1, 0, 3, 7], [5, 3, 0, 4], [2, 7, 4, 0]])
    return {
        "matrix": Topology(costs),
        "fractions": Topology(costs / 4),
        "hypercube": Topology.hypercube(2),
        "mesh": Topology.mesh(4, 1),
        "torus": Topology.torus(4),
        "hierarchy": Topology.hierarchy([2, 2], [10, 1]),
    }


def partitions():
    """Each has limits that show in `balanced` or `imbalance`, so that losing them is noticed."""
    weighted = ladder(WHOLE, vertex_weights=WEIGHTS, vertex_sizes=SIZES, coordinates=POINTS)
    several = ladder(WHOLE, vertex_weights=TWO_WEIGHTS)
    real = ladder(EIGHTHS, vertex_weights=EIGHTHS[:6], vertex_sizes=EIGHTHS[2:])
    evaluate = partita.evaluate
    return {
        "searched": partita.partition(named(NAMES), 2),
        "unbalanced": evaluate(weighted, HALVES),
        "imbalance": evaluate(weighted, HALVES, imbalance=0.4),
        "targets": evaluate(weighted, HALVES, targets=[19, 9], imbalance=0),
        "zero-target": evaluate(weighted, HALVES, targets=[19, 9, 0]),
        "capacities": evaluate(weighted, HALVES, max_weights=[19, 10]),
        "no-capacity": evaluate(weighted, HALVES, max_weights=[np.inf, 9]),
        "several-weights": evaluate(several, HALVES, imbalance=[0.4, 0]),
        "several-targets": evaluate(several, HALVES, targets=[[19, 1], [9, 1]]),
        "several-capacities": evaluate(several, HALVES, max_weights=[[19, 6], [9, 7]]),
        "fractions": evaluate(real, HALVES, max_weights=[7.5, 12.25]),
        "volume": evaluate(weighted, LABELS, objective="volume"),
        "mapped-volume": evaluate(real, LABELS, objective="volume", topology=Topology.torus(4)),
        **{f"on-{n}": evaluate(weighted, LABELS, topology=t) for n, t in topologies().items()},
        "migrated": partita.repartition(weighted, [0, 0, 0, 0, -1, 1], imbalance=0.1),
        "migrated-fractions": partita.repartition(real, [0, 1, 1, 1, 1, 1], imbalance=0.1),
        "kernighan-lin": partita.classic.kernighan_lin(ladder([3, -1, 4, 1, -5, 9, 2, 6])),
        "expand": partita.classic.expand(weighted, 12),
    }


def meshes():
    points = np.insert(np.array(POINTS), 2, 0, axis=1)
    return {
        "array": TRIANGLES,
        "elements": Elements(np.arange(0, 13, 3), TRIANGLES.ravel(), np.array([1, 3, 2, 2])),
        "meshio": meshio.Mesh(points, [("line", [[0, 1], [2, 5]]), ("triangle", TRIANGLES)]),
    }


def _seen_by_callbacks():
    events, problems = [], []

    def solver(problem):
        problems.append(problem)
        return np.arange(problem.graph.num_vertices) % problem.k

    partita.partition(ladder(WHOLE), 2, coarse_solver=solver, progress=events.append)
    return {"progress-event": events[-1], "coarse-problem": problems[0]}


def _errors():
    found = {
        "graph-error": partita.GraphError("vertex 3 has a loop"),
        "format-error": partita.FormatError("expected a number", "a.graph", 3),
        "constraint-warning": partita.ConstraintWarning("part 1 is empty"),
        "search-interrupted": partita.SearchInterrupted(partita.evaluate(ladder(), HALVES)),
    }
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        partita.partition(ladder(vertex_weights=[99, 1, 1, 1, 1, 1]), 2)
    return found | {"balance-warning": caught[0].message}


def _pymetis():
    rows = ladder().to_scipy()
    adjacency = pymetis.CSRAdjacency(rows.indptr.astype(np.int64), rows.indices.astype(np.int64))
    found = {
        "adjacency": adjacency,
        "options": pymetis.Options(seed=7, ufactor=50),
        "graph-partition": pymetis.part_graph(2, adjacency),
        "mesh-partition": pymetis.part_mesh(2, TRIANGLES.tolist()),
    }
    try:
        pymetis.part_graph(2, adjacency, options=pymetis.Options(numbering=2))
    except RuntimeError as error:
        found["error"] = error
    return found


def distributed(comm):
    """This rank's results. Every rank must call it."""
    vtxdist = np.arange(comm.size + 1) * len(WEIGHTS) // comm.size
    own = slice(*vtxdist[comm.rank : comm.rank + 2])
    rows = ladder(WHOLE).to_scipy()[own]
    graph = comm, vtxdist, rows.indptr, rows.indices
    weights = {"vertex_weights": WEIGHTS[own], "edge_weights": rows.data}
    result = partita.mpi.partition(*graph, 2, imbalance=0.2, **weights)
    moved = partita.mpi.redistribute(*graph, result, data={"place": POINTS[own]}, **weights)
    return {"mpi-partition": result, "mpi-subdomain": moved}


def objects():
    """What is pickled, by the stem of its file."""
    kinds = {
        "graph": graphs() | {"tuples": named([(0, 0), (0, 1), 2, 2.5, "e", -1])},
        "topology": topologies(),
        "partition": partitions(),
        "mesh-partition": {n: partita.partition_mesh(mesh, 2) for n, mesh in meshes().items()},
        "pymetis": _pymetis(),
    }
    return {
        **{f"{kind}-{n}": value for kind, each in kinds.items() for n, value in each.items()},
        "hierarchy": partita.coarsen(ladder(EIGHTHS, vertex_weights=WEIGHTS), coarse_size=2),
        "subdomains": partita.evaluate(named(NAMES), LABELS).subdomains(),
        "elements": meshes()["elements"],
        **_seen_by_callbacks(),
        **_errors(),
    }
