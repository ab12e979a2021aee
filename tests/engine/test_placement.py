"""Processes on a machine, at and near k = n, judged by known optima and by Scotch."""

import itertools
import math
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest
from helpers import graphs

import partita
from partita import Topology


def lattice(*sides, periodic=False):
    return nx.to_scipy_sparse_array(nx.grid_graph(sides, periodic), dtype=int)


def cost(matrix, labels, topology):
    edges = matrix.tocoo()
    return edges.data @ topology.to_numpy()[labels[edges.row], labels[edges.col]] / 2


def placed(matrix, topology, **options):
    """The labels, once every processor is seen to have the same number of tasks."""
    labels = partita.partition(matrix, topology.k, topology=topology, **options).labels
    assert set(np.bincount(labels, minlength=topology.k)) == {matrix.shape[0] // topology.k}
    return labels


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("tasks", "topology"),
    [
        (lattice(8, 16), Topology.mesh(8, 16)),
        (lattice(7, 9), Topology.mesh(9, 7)),
        (lattice(4, 4, 4), Topology.mesh(4, 4, 4)),
        (lattice(8, 8), Topology.hypercube(6)),
        (lattice(8, 8), Topology.torus(4, 4, 4)),
        (lattice(32, periodic=True), Topology.hypercube(5)),
    ],
    ids=lambda value: repr(value) if isinstance(value, Topology) else "tasks",
)
def test_tasks_that_fit_the_machine_are_one_step_from_their_neighbours(tasks, topology, seed):
    tasks = graphs.shuffled(tasks, seed)
    assert cost(tasks, placed(tasks, topology, seed=seed), topology) == tasks.nnz / 2


@pytest.mark.parametrize("seed", range(6))
def test_seven_tasks_are_placed_as_well_as_by_brute_force(seed):
    costs = np.triu(np.random.default_rng(seed).integers(1, 20, (7, 7)), 1)
    topology = Topology(costs + costs.T)
    tasks = graphs.with_random_edge_weights(graphs.mesh(7, seed), 9, seed)
    edges, every = tasks.tocoo(), np.array(list(itertools.permutations(range(7))))
    best = (topology.to_numpy()[every[:, edges.row], every[:, edges.col]] @ edges.data).min() / 2
    assert cost(tasks, placed(tasks, topology, seed=seed), topology) == best


def scotch_labels(matrix, target, folder):
    graphs.write_metis(folder / "tasks.graph", matrix)
    (folder / "machine.tgt").write_text(target)
    for command in "gcv -ic tasks.graph tasks.grf", "scotch_gmap -b0 tasks.grf machine.tgt map":
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    vertices, parts = np.loadtxt(folder / "map", int, skiprows=1, unpack=True)
    return parts[np.argsort(vertices)]


@pytest.mark.skipif(not shutil.which("scotch_gmap"), reason="needs Scotch")
@pytest.mark.parametrize("per_processor", [1, 2, 4])
@pytest.mark.parametrize(
    "target", ["hcub 7", "mesh2D 9 14", "torus3D 4 5 6", "tleaf 3 4 100 4 10 8 1"]
)
def test_the_cost_is_at_most_that_of_scotch(target, per_processor, tmp_path):
    (tmp_path / "machine.tgt").write_text(target)
    topology = partita.read_topology(tmp_path / "machine.tgt")
    count = per_processor * topology.k
    rows = max(side for side in range(1, math.isqrt(count) + 1) if count % side == 0)
    grids = [lattice(rows, count // rows, periodic=periodic) for periodic in (False, True)]
    for tasks in *map(graphs.shuffled, grids), graphs.mesh(count):
        theirs = cost(tasks, scotch_labels(tasks, target, tmp_path), topology)
        assert cost(tasks, placed(tasks, topology), topology) <= theirs


def test_the_placement_does_not_depend_on_the_threads():
    tasks, topology = graphs.mesh(1200), Topology.torus(6, 10, 10)
    assert np.array_equal(placed(tasks, topology, threads=1), placed(tasks, topology, threads=3))


def test_swaps_leave_fixed_tasks_where_they_are():
    tasks, fixed = graphs.mesh(128), np.full(128, -1)
    fixed[:20] = np.random.default_rng(0).permutation(64)[:20]
    assert np.array_equal(placed(tasks, Topology.mesh(8, 8), fixed=fixed)[:20], fixed[:20])
