"""Subdomains against distances from SciPy."""

import pickle

import networkx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path

import partita


@pytest.mark.parametrize("overlap", [0, 1, 2, 10**30])
@pytest.mark.parametrize("seed", range(4))
def test_subdomains_match_their_definition(seed, overlap):
    random, count, k = np.random.default_rng(seed), 60, 7
    graph = partita.Graph.from_edges(
        random.integers(count, size=(70, 2)),
        [None, random.integers(1, 2**40, 70), random.random(70)][seed % 3],
        num_vertices=count,
        vertex_weights=random.random((count, 2)) if seed else None,
        vertex_sizes=random.integers(9, size=count),
        coordinates=random.random((count, 2)),
    )
    # The last part is empty.
    labels, matrix = random.integers(k - 1, size=count), graph.to_scipy()
    distances = shortest_path(matrix, unweighted=True)
    subdomains = pickle.loads(pickle.dumps(partita.evaluate(graph, labels, k).subdomains(overlap)))
    assert [each.part for each in subdomains] == list(range(k))
    for part, each in enumerate(subdomains):
        away = distances[labels == part].min(axis=0, initial=np.inf)
        ghosts = np.flatnonzero((away > 0) & (away <= float(overlap)))
        assert each.owned.tolist() == np.flatnonzero(labels == part).tolist()
        assert each.ghosts.tolist() == sorted(ghosts, key=labels.__getitem__)
        assert each.ghost_owners.tolist() == labels[each.ghosts].tolist()
        members = each.local_to_global
        assert members.tolist() == [*each.owned, *each.ghosts]
        assert not members.flags.writeable
        assert np.array_equal(
            each.graph.to_scipy().toarray(), matrix.toarray()[members][:, members]
        )
        for name in ("vertex_weights", "vertex_sizes", "coordinates"):
            assert getattr(each.graph, name).tolist() == getattr(graph, name)[members].tolist()

        assert set(each.send) == set(each.receive) == set(labels[ghosts])
        values = np.concatenate([each.owned, np.full(len(ghosts), -1)])
        for owner, slots in each.receive.items():
            values[slots] = subdomains[owner].owned[subdomains[owner].send[part]]
        assert values.tolist() == members.tolist()


def test_names_follow_their_vertices():
    _, last = partita.evaluate(networkx.path_graph("abcd"), [0, 0, 1, 1]).subdomains()
    assert last.graph.names == ("c", "d", "b")
    assert repr(last) == "<Subdomain 1: 2 owned, 1 ghosts, 1 neighbours>"


def test_many_parts_on_several_threads():
    count, k = 200_000, 5_000
    path = partita.Graph.from_edges(np.column_stack([np.arange(1, count), np.arange(count - 1)]))
    subdomains = partita.evaluate(path, np.arange(count) // 40, threads=3).subdomains()
    assert len(subdomains) == k
    assert all(s.ghosts.tolist() == [40 * s.part - 1, 40 * s.part + 40] for s in subdomains[1:-1])


@pytest.mark.parametrize("overlap, error", [(-1, ValueError), (1.5, TypeError), (True, TypeError)])
def test_a_bad_overlap(overlap, error):
    with pytest.raises(error, match="overlap"):
        partita.evaluate(networkx.path_graph(2), [0, 1]).subdomains(overlap)
