"""On tiny graphs the result is the optimum that brute force finds."""

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

import partita

PRESETS = "fast", "default", "strong"
SEEDS = range(12)


class Tiny:
    """A random graph, and every way to label it."""

    def __init__(self, seed, n, k, *, constraints=1, edges=100, vertices=30):
        self.rng = rng = np.random.default_rng(seed)
        self.n, self.k, self.preset = n, k, PRESETS[seed % 3]
        present = rng.random((n, n)) < rng.choice([0.25, 0.5, 1])
        upper = np.triu(present * rng.integers(1, edges, (n, n), endpoint=True), 1)
        self.matrix = upper + upper.T
        self.weights = rng.integers(1, vertices, (n, constraints), endpoint=True)
        self.graph = partita.Graph(self.matrix, vertex_weights=self.weights.squeeze())
        self.every = np.indices([k] * n, np.int8).reshape(n, -1).T

    def balance(self, labels, most, least):
        """The overload and the underload of each row of labels."""
        loads = np.stack([(labels == part) @ self.weights for part in range(self.k)], 1)
        return [(loads - most).clip(0).sum((1, 2)), (least - loads).clip(0).sum((1, 2))]

    def cut(self, labels, distances=None):
        distances = 1 - np.eye(self.k, dtype=int) if distances is None else distances
        u, v = np.triu(self.matrix).nonzero()
        return distances[labels[:, u], labels[:, v]] @ self.matrix[u, v]

    def volume(self, labels):
        beside = [((labels == p) @ self.matrix > 0) & (labels != p) for p in range(self.k)]
        return np.sum(beside, (0, 2))

    def is_contiguous(self, labels):
        components = connected_components(self.matrix)[1]
        pieces = connected_components(self.matrix * (labels[:, None] == labels))[0]
        return pieces == len(set(zip(components, labels, strict=True)))

    def check(self, cost=None, allowed=True, slack=0.1, shares=None, call=None, **options):
        """`slack` gives the bounds. With one weight, a graph that cannot meet them counts too."""
        shares = np.full(self.k, 1 / self.k) if shares is None else np.array(shares)
        targets = np.outer(shares, self.weights.sum(0))
        most = np.ceil(targets * (1 + slack)).astype(int).clip(self.weights.max(0))
        least = (targets * (1 - slack)).astype(int)
        filled = np.all([(self.every == part).any(1) for part in range(self.k)], 0)
        rows = self.every[filled & allowed]
        overload, underload = self.balance(rows, most, least)
        if self.weights.shape[1] > 1 and (overload + underload).min() > 0:
            return
        rows = rows[overload == overload.min()]
        underload = underload[overload == overload.min()]
        cost = cost or self.cut
        best = overload.min(), underload.min(), cost(rows[underload == underload.min()]).min()
        bounds = {"max_weights": most.squeeze(), "min_weights": least.squeeze()}
        arguments = self.graph, self.k
        result = (call or partita.partition)(*arguments, preset=self.preset, **bounds, **options)
        labels = result.labels[None]
        assert tuple(np.ravel([*self.balance(labels, most, least), cost(labels)])) == best
        return result


pytestmark = [pytest.mark.parametrize("seed", SEEDS), pytest.mark.filterwarnings("ignore")]


@pytest.mark.parametrize(("n", "k"), [(15, 2), (10, 3), (8, 4)])
@pytest.mark.parametrize(("edges", "vertices"), [(1, 1), (100, 30), (10**15, 10**9)])
def test_the_cut(seed, n, k, edges, vertices):
    Tiny(seed, n, k, edges=edges, vertices=vertices).check(slack=0.03)


def test_several_weights(seed):
    Tiny(seed, 10, 2 + seed % 2, constraints=2).check(slack=0.15)


def test_unequal_parts(seed):
    Tiny(seed, 10, 3).check(shares=[0.25, 0.5, 0.25])


def test_fixed_vertices_and_groups(seed):
    tiny = Tiny(seed, 10, 3, vertices=3)
    rows = tiny.every
    allowed = (rows[:, 0] == 2) & (rows[:, 1] == 1) & (rows[:, 2] == rows[:, 3])
    tiny.check(allowed=allowed, fixed=[2, 1] + [-1] * 8, groups=[-1, -1, 0, 0] + [-1] * 6)


def test_a_topology(seed):
    tiny, line = Tiny(seed, 8, 4), partita.Topology.mesh(4)
    tiny.check(lambda labels: tiny.cut(labels, line.to_numpy()), topology=line)


def test_the_volume(seed):
    tiny = Tiny(seed, 9, 3)
    tiny.check(tiny.volume, objective="volume")


def test_migration(seed):
    tiny = Tiny(seed, 9, 3)
    previous = tiny.rng.integers(3, size=9)
    tiny.check(
        lambda labels: tiny.cut(labels) + 2 * (labels != previous) @ tiny.weights[:, 0],
        call=lambda graph, k, **options: partita.repartition(graph, previous, k, **options),
        migration_cost=2,
    )


def test_contiguous_parts(seed):
    tiny = Tiny(seed, 8, 2)
    allowed = np.array([tiny.is_contiguous(labels) for labels in tiny.every])
    assert tiny.is_contiguous(tiny.check(allowed=allowed, contiguous=True).labels)


def test_the_search_is_a_step_that_a_config_can_turn_off(seed):
    graph = Tiny(seed, 12, 2).graph
    exact = partita.partition(graph, 2)
    plain = partita.partition(graph, 2, preset=exact.config.replace(exact_steps=0))
    assert "exact search" in str(exact.timings)
    assert "exact search" not in str(plain.timings)
