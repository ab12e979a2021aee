"""`kernighan_lin` and `expand` against brute force, a plain reading of the paper, and a peer."""

import itertools
import os
import pickle
import signal

import numpy as np
import pytest
from helpers import graphs, recount

import partita
from partita.classic import expand, kernighan_lin

STARTS = ["random", "recursive", "break_off"]
FIGURE_3 = graphs.from_pairs(6, [0, 2, 4, 0, 2], [1, 3, 5, 2, 4], [2, 2, 2, 1, 1])


def random_graph(n, seed, least=1, most=9, density=0.5):
    rng = np.random.default_rng(seed)
    pairs = np.transpose(np.triu_indices(n, 1))
    pairs = pairs[rng.random(len(pairs)) < density]
    return graphs.from_pairs(n, *pairs.T, rng.integers(least, most + 1, len(pairs)))


def every_cut(matrix, limits, weights=None, may_empty=False):
    """The cuts of all labellings within the limits."""
    n, k, edges = matrix.shape[0], len(limits), matrix.tocoo()
    labels = np.indices((k,) * n, np.int8).reshape(n, -1).T
    for part, limit in enumerate(limits):
        inside = labels == part
        fits = inside @ (np.ones(n) if weights is None else weights) <= limit
        labels = labels[fits & (inside.any(axis=1) | may_empty)]
    return (labels[:, edges.row] != labels[:, edges.col]) @ edges.data // 2


def paper_phase_one(costs, labels, candidates=None):
    """§2.2 on a dense matrix, choosing among each side's `candidates` largest D values."""
    signs = 2 * labels - 1
    while True:
        trial, free, gains, states = signs.copy(), np.ones(len(signs), bool), [0], [signs]
        for _ in range(min(np.bincount(labels))):
            d = -trial * (costs @ trial)
            a, b = (np.flatnonzero(free & (signs == side)) for side in (-1, 1))
            a, b = (side[np.argsort(-d[side])[:candidates]] for side in (a, b))
            table = d[a, None] + d[b] - 2 * costs[np.ix_(a, b)]
            i, j = np.unravel_index(table.argmax(), table.shape)
            trial[[a[i], b[j]]] *= -1
            free[[a[i], b[j]]] = False
            gains.append(gains[-1] + table[i, j])
            states.append(trial.copy())
        if max(gains) == 0:
            return (signs + 1) // 2
        signs = states[np.argmax(gains)]


@pytest.mark.parametrize("selection", ["exact", "top_three"])
@pytest.mark.parametrize("least", [1, -9])
@pytest.mark.parametrize("n", range(2, 15))
def test_many_trials_find_the_least_and_the_largest_cut(n, least, selection):
    matrix = random_graph(n, n, least)
    cuts = every_cut(matrix, [(n + 1) // 2] * 2)
    for maximize, best in (False, cuts.min()), (True, cuts.max()):
        result = kernighan_lin(matrix, trials=40, selection=selection, maximize=maximize)
        recount.assert_valid(result, matrix, 2, 0)
        assert result.cut == best


@pytest.mark.parametrize(("selection", "candidates"), [("exact", None), ("top_three", 3)])
@pytest.mark.parametrize("sign", ["positive", "mixed", "negative"])
@pytest.mark.parametrize(("density", "hubs"), [(0.15, 0), (0.15, 4), (1, 0)])
@pytest.mark.parametrize("seed", range(4))
def test_the_result_is_the_papers_step_for_step(
    *, selection, candidates, sign, density, hubs, seed
):
    # Costs this varied leave no ties, so the paper allows one result alone.
    rng, n = np.random.default_rng(seed), 120
    costs = rng.integers(10**9, 2 * 10**9, (n, n))
    costs *= {"positive": 1, "negative": -1, "mixed": rng.choice([-1, 1], (n, n))}[sign]
    costs[:hubs] *= 20
    costs[hubs:] *= rng.random((n - hubs, n)) < density
    costs = np.triu(costs, 1) + np.triu(costs, 1).T
    start = rng.permutation(np.arange(n) < (60, 45)[seed % 2]).astype(int)
    expected = paper_phase_one(costs, start, candidates)
    result = kernighan_lin(costs, labels=start, selection=selection)
    assert result.cut == costs[np.ix_(expected == 0, expected == 1)].sum()
    assert np.array_equal(np.bincount(result.labels), np.bincount(start))
    assert result.balanced


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("least", [1, -2])
@pytest.mark.parametrize("k", [1, 2, 5, 6, 8, 61])
def test_sizes_are_even_and_no_exchange_gains(k, least, start):
    matrix = random_graph(61, k, least, 2, 0.07)
    result = kernighan_lin(matrix, k, start=start)
    recount.assert_valid(result, matrix, k, 0)
    assert np.ptp(result.part_weights) <= 1
    costs, labels = matrix.toarray(), result.labels
    ties = (costs @ np.eye(k, dtype=int)[labels])[:, labels]
    moves = ties - ties.diagonal()[:, None]
    assert (moves + moves.T - 2 * costs)[labels[:, None] != labels].max(initial=0) == 0


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize(
    ("options", "limits"),
    [
        ({"targets": [4, 10]}, [4, 10]),
        ({"targets": [13, 1]}, [13, 1]),
        ({"imbalance": 0.3}, [9, 9]),
        ({"targets": [2, 3, 5]}, [2, 3, 5]),
        ({"imbalance": 0.5}, [3, 3, 3, 3]),
    ],
)
def test_given_sizes_and_ranges(options, limits, start):
    k = len(limits)
    matrix = random_graph({2: 14, 3: 10, 4: 8}[k], 1)
    result = kernighan_lin(matrix, k, trials=60, start=start, **options)
    recount.assert_measures(result, matrix, k)
    assert (result.part_weights <= limits).all()
    assert result.cut == every_cut(matrix, limits).min()
    assert result.balanced
    assert pickle.loads(pickle.dumps(result)).balanced


@pytest.mark.parametrize("scale", [1, 0.1])
@pytest.mark.parametrize("seed", range(6))
def test_vertex_weights(seed, scale):
    matrix, weights = random_graph(12, seed), np.random.default_rng(seed).integers(0, 6, 12)
    weights[0] += weights.sum() % 2
    result = kernighan_lin(partita.Graph(matrix, vertex_weights=weights * scale), trials=100)
    assert result.balanced
    assert result.cut == every_cut(matrix, [weights.sum() // 2] * 2, weights).min()


@pytest.mark.parametrize("start", STARTS)
def test_weights_fit_whenever_heaviest_first_does(start):
    for seed, k in itertools.product(range(20), [2, 4, 9]):
        matrix = random_graph(20, seed, density=0.2)
        weights = np.random.default_rng(seed).integers(0, 30, 20)
        load = recount.heaviest_first_load(weights, k)
        imbalance = load / recount.limit(weights.sum(), k, 0) - 1 + 1e-9
        graph = partita.Graph(matrix, vertex_weights=weights)
        result = kernighan_lin(graph, k, imbalance=imbalance, start=start)
        recount.assert_valid(result, matrix, k, imbalance, weights)


def test_weights_that_cannot_fit_warn():
    with pytest.warns(partita.BalanceWarning, match="vertex 1 alone"):
        result = kernighan_lin(partita.Graph(graphs.path(3), vertex_weights=[1, 9, 1]))
    assert sorted(result.part_weights) == [2, 9]


def test_a_start_outside_the_limits_is_repaired_and_left_unchanged():
    matrix, start = graphs.grid(6, 6), np.zeros(36, np.int32)
    recount.assert_valid(kernighan_lin(matrix, 4, labels=start, imbalance=0), matrix, 4, 0)
    assert not start.any()


def test_recombination_never_loses_and_often_gains():
    matrix = random_graph(64, 0, 1, 1)
    gains = [
        kernighan_lin(matrix, seed=seed).cut - kernighan_lin(matrix, seed=seed, recombine=True).cut
        for seed in range(30)
    ]
    assert min(gains) == 0
    assert np.count_nonzero(gains) >= 5
    uneven = kernighan_lin(matrix, 3, targets=[1, 20, 43], recombine=True)
    assert uneven.part_weights.tolist() == [1, 20, 43]


def test_the_starts_differ_and_beat_a_random_one_on_a_grid():
    graph = partita.Graph(graphs.grid(32, 32))
    cuts = [sum(kernighan_lin(graph, 16, start=s, seed=i).cut for i in range(5)) for s in STARTS]
    assert len(set(cuts)) == 3
    assert cuts[1] < cuts[0]


@pytest.mark.parametrize("maximize", [False, True])
def test_extreme_and_fractional_costs(maximize):
    for cost in 2**62, -(2**62), 0.25:
        graph = partita.Graph.from_edges([[0, 1]], [cost], num_vertices=4)
        assert kernighan_lin(graph, maximize=maximize).cut == (max if maximize else min)(cost, 0)


@pytest.mark.parametrize("maximize", [False, True])
def test_a_hub_does_not_make_a_pass_quadratic(maximize):
    # Scanning the leaves in every step would outlast the watchdog.
    result = kernighan_lin(graphs.star(120_000), maximize=maximize)
    assert result.cut == 60_000 + maximize


def test_the_seed_decides_and_the_threads_do_not():
    graph = partita.Graph(graphs.grid(40, 40))
    one, three, other = (
        kernighan_lin(graph, 3, trials=7, seed=seed, threads=threads).labels
        for seed, threads in [(0, 1), (0, 3), (1, 1)]
    )
    assert np.array_equal(one, three)
    assert not np.array_equal(one, other)


@pytest.mark.skipif(os.name != "posix", reason="needs an interval timer")
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_call(threads):
    graph = partita.Graph(graphs.grid(50, 50))
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            kernighan_lin(graph, trials=10**9, threads=threads)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def test_the_mean_cut_is_no_worse_than_networkx():
    networkx = pytest.importorskip("networkx")
    peer = networkx.from_scipy_sparse_array(graphs.mesh(400))
    halves = [networkx.community.kernighan_lin_bisection(peer, seed=seed) for seed in range(8)]
    theirs = sum(networkx.cut_size(peer, *sides) for sides in halves)
    assert sum(kernighan_lin(peer, seed=seed).cut for seed in range(8)) <= theirs


@pytest.mark.parametrize("seed", range(20))
def test_figure_3(seed):
    assert kernighan_lin(FIGURE_3, trials=5, seed=seed).cut == 3
    result = expand(FIGURE_3, 3, seed=seed)
    assert (result.k, result.cut, result.balanced) == (3, 2, True)
    recount.assert_measures(result, FIGURE_3, 3)


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("seed", range(6))
def test_expansion_matches_brute_force(seed, start):
    matrix, weights = random_graph(6, seed), np.random.default_rng(seed).integers(1, 4, 6)
    graph = partita.Graph(matrix, vertex_weights=weights / (1, 8)[seed % 2])
    result = expand(graph, 5 / (1, 8)[seed % 2], trials=40, start=start)
    assert result.cut == every_cut(matrix, [5] * 6, weights, may_empty=True).min()
    assert np.bincount(result.labels, minlength=result.k).all()
    assert np.bincount(result.labels, weights).max() <= 5
    assert result.balanced


def test_expansion_at_the_extremes():
    matrix = graphs.clique(7)
    assert [expand(matrix, capacity).k for capacity in (1, 1.9, 7, 10**30)] == [7, 7, 1, 1]
    assert expand(matrix, 7, maximize=True).cut == 21
    assert expand(partita.Graph(matrix, vertex_weights=[0] * 7), 1).k == 1
    assert expand(partita.Graph(matrix, vertex_weights=[0.6] * 7), 1).k == 7


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": 7}, ValueError, "k = 7"),
        ({"trials": 0}, ValueError, "trials"),
        ({"trials": 2**70}, ValueError, "trials"),
        ({"start": "best"}, ValueError, "start must be one of"),
        ({"selection": 3}, ValueError, "selection must be one of"),
        ({"maximize": "no"}, TypeError, "maximize"),
        ({"targets": [6, 0]}, ValueError, "part 1"),
        ({"targets": [1, 2, 3]}, ValueError, "targets"),
        ({"imbalance": -1}, ValueError, "imbalance"),
        ({"labels": [0, 1]}, ValueError, "one per vertex"),
        ({"labels": [0, 1, 2] * 2}, ValueError, "vertex 2"),
        ({"labels": [0] * 6}, ValueError, "part 1 of k = 2 empty"),
        ({"labels": [0, 1] * 3, "start": "recursive"}, ValueError, "give one"),
        ({"capacity": 0.5}, ValueError, "vertex 0 weighs 1"),
        ({"capacity": float("nan")}, ValueError, "capacity"),
        ({"capacity": "3"}, TypeError, "capacity"),
    ],
)
def test_bad_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        (expand if "capacity" in options else kernighan_lin)(FIGURE_3, **options)


def test_several_weights_per_vertex_are_refused():
    with pytest.raises(ValueError, match="2 weights per vertex"):
        kernighan_lin(partita.Graph(FIGURE_3, vertex_weights=np.ones((6, 2))))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("seed", range(4))
def test_hubs_that_are_passed_over_again_and_again_keep_the_choice_exact(seed, sign):
    # Each hub is tied almost equally to all, so its D stays near the top but it is seldom chosen.
    rng, n = np.random.default_rng(seed), 200
    costs = rng.integers(-(10**8), 10**9, (n, n)) * (rng.random((n, n)) < 0.03)
    costs[:3] = sign * (10**10 + rng.integers(0, 10**8, (3, n)))
    costs = np.triu(costs, 1) + np.triu(costs, 1).T
    start = np.arange(n) % 2
    expected = paper_phase_one(costs, start)
    result = kernighan_lin(costs, labels=start)
    assert result.cut == costs[np.ix_(expected == 0, expected == 1)].sum()
