"""The same input and seed give the same labels, at any thread count."""

import functools

import numpy as np
import pytest
from helpers import graphs, processes, recount

import partita

# Each has enough vertices and edges for the engine to start several threads.
LARGE = {
    "mesh in good order": lambda: graphs.mesh(70_000),
    "mesh in random order": lambda: graphs.shuffled(graphs.mesh(70_000)),
    "hub network": lambda: graphs.hub_network(36_000),
}


@functools.cache
def large(name):
    matrix = LARGE[name]()
    return matrix, partita.Graph(matrix)


def same_at_any_thread_count(call):
    alone = call(threads=1)
    for threads in (2, 7):
        assert np.array_equal(call(threads=threads).labels, alone.labels), f"{threads} threads"
    return alone


@pytest.mark.parametrize("name", LARGE)
def test_partition(name, preset):
    matrix, graph = large(name)
    call = functools.partial(partita.partition, graph, 12, preset=preset, seed=5)
    recount.assert_valid(same_at_any_thread_count(call), matrix, 12)


@pytest.mark.parametrize(("k", "imbalance"), [(2, 0.03), (7, 0), (500, 0.03)])
def test_few_parts_many_parts_and_exact_balance(k, imbalance):
    matrix, graph = large("mesh in good order")
    call = functools.partial(partita.partition, graph, k, imbalance=imbalance)
    recount.assert_valid(same_at_any_thread_count(call), matrix, k, imbalance)


def test_weighted_graph():
    matrix = graphs.with_random_edge_weights(large("mesh in good order")[0], 10**6)
    weights = np.random.default_rng(0).integers(0, 1000, matrix.shape[0])
    call = functools.partial(partita.partition, partita.Graph(matrix, vertex_weights=weights), 12)
    recount.assert_valid(same_at_any_thread_count(call), matrix, 12, vertex_weights=weights)


def test_refine():
    matrix, graph = large("mesh in good order")
    strips = np.arange(graph.num_vertices) * 6 // graph.num_vertices
    result = same_at_any_thread_count(functools.partial(partita.refine, graph, strips))
    recount.assert_valid(result, matrix, 6)


def test_watching_the_progress_changes_nothing(preset):
    matrix = graphs.mesh(10_000)
    watched = partita.partition(matrix, 5, preset=preset, progress=lambda event: None)
    assert np.array_equal(watched.labels, partita.partition(matrix, 5, preset=preset).labels)


def test_another_process_gives_the_same_labels():
    done = processes.run_python("""
        import partita
        from helpers import graphs
        print(*partita.partition(graphs.mesh(2000), 6, seed=3).labels)
    """)
    labels = partita.partition(graphs.mesh(2000), 6, seed=3).labels
    assert list(map(int, done.stdout.split())) == labels.tolist()


def test_seeds_give_different_labels():
    matrix = graphs.mesh(2000)
    assert len({partita.partition(matrix, 6, seed=seed).labels.tobytes() for seed in range(4)}) == 4
