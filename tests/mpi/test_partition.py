"""`partita.mpi.partition` on one to four ranks, judged by a serial recount."""

import dataclasses
import functools

import numpy as np
import pytest
from helpers import graphs, recount
from helpers.ranks import HAS_MPI, Call, run_calls, spread

import partita

pytestmark = pytest.mark.skipif(not HAS_MPI, reason="needs MPI")

MESH, NETWORK = graphs.mesh(3000), graphs.hub_network(3000)
RANDOM = np.random.default_rng(0)
WEIGHTS = RANDOM.integers(0, 20, 3000)
# Only the last rank can tell that these are fractions.
LATE_FRACTIONS = np.r_[np.full(2999, 2.0), 0.5]
# They fit three parts only if each takes one heavy vertex.
THREE_HEAVY = np.r_[[2000] * 3, np.ones(2997, int)]


def case(matrix, k, gathered=300, **options):
    return matrix, k, gathered, options


CASES = {
    "block": case(MESH, 8),
    "scattered": case(graphs.shuffled(MESH), 8),
    "network": case(NETWORK, 5),
    "fast": case(MESH, 3, preset="fast"),
    "strong": case(MESH, 6, preset="strong"),
    "gathered whole": case(MESH, 7, gathered=5000),
    "one part": case(MESH, 1),
    "many parts": case(MESH, 200),
    "many scattered parts": case(graphs.shuffled(MESH), 200, imbalance=0),
    "a part per vertex": case(graphs.grid(20, 20), 400),
    "exact": case(MESH, 6, imbalance=0),
    "exact network": case(NETWORK, 6, imbalance=0),
    "weights": case(graphs.with_random_edge_weights(MESH, 9), 8, vertex_weights=WEIGHTS),
    "huge weights": case(MESH * 2**48, 4, vertex_weights=WEIGHTS * 2**47),
    "three heavy": case(MESH, 3, vertex_weights=THREE_HEAVY, imbalance=0),
    "weightless": case(MESH, 9, vertex_weights=np.zeros(3000, int)),
    "star": case(graphs.star(3000), 8),
    "edgeless": case(graphs.edgeless(3000), 7),
    "path": case(graphs.path(3000), 10, imbalance=0),
    "clique": case(graphs.clique(250), 4),
    "fewer vertices than ranks": case(graphs.path(2), 2),
}


def uneven(ranks, count):
    """The first rank and the third own nothing."""
    return np.array({1: [0], 2: [0, 0], 3: [0, 0, count // 3], 4: [0, 0, 5, 5]}[ranks] + [count])


@functools.cache
def outcomes(ranks):
    calls = {
        name: Call(spread(matrix, ranks, k=k, **options), gathered=gathered)
        for name, (matrix, k, gathered, options) in CASES.items()
    }
    block = functools.partial(spread, MESH, ranks)
    calls |= {
        "again": Call(block(k=8, threads=2), gathered=300, twist="short messages"),
        "other seed": Call(block(k=8, seed=1), gathered=300),
        "empty ranks": Call(spread(MESH, uneven(ranks, 3000), k=3)),
        "default k": Call(block()),
        "targets": Call(block(targets=[1, 0, 2, 5]), gathered=300),
        "many targets": Call(block(targets=np.arange(100) // 50 * 2)),
        "fractions": Call(spread(MESH * 0.25, ranks, LATE_FRACTIONS, k=3)),
        "too heavy": Call(block(vertex_weights=np.r_[np.ones(2999), 5000], k=3)),
    }
    return run_calls(ranks, calls)


def whole(found):
    """One result with all ranks' labels. They must agree on the rest."""
    results = [outcome.value for outcome in found]
    figures = {(r.cut, r.balanced, r.imbalance, tuple(r.part_weights)) for r in results}
    assert len(figures) == 1
    assert all(result.labels.dtype == np.int32 for result in results)
    return dataclasses.replace(results[0], labels=np.concatenate([r.labels for r in results]))


@pytest.fixture(params=[1, 2, 3, 4])
def ranks(request):
    return request.param


@pytest.mark.parametrize("name", CASES)
def test_the_promises_hold(ranks, name):
    matrix, k, _, options = CASES[name]
    found = outcomes(ranks)[name]
    imbalance, weights = options.get("imbalance", 0.03), options.get("vertex_weights")
    recount.assert_valid(whole(found), matrix, k, imbalance, weights)
    assert not any(outcome.warnings for outcome in found)


@pytest.mark.parametrize("name", ["block", "scattered", "network", "many parts", "exact"])
def test_the_cut_is_near_that_of_one_process(ranks, name):
    matrix, k, _, options = CASES[name]
    assert whole(outcomes(ranks)[name]).cut <= 1.2 * partita.partition(matrix, k, **options).cut


@pytest.mark.parametrize(
    "name", ["block", "scattered", "network", "star", "edgeless", "many parts"]
)
def test_only_a_small_graph_is_gathered(name):
    stages = outcomes(4)[name][0].stages
    gathered = [vertices for stage, vertices in stages if stage == "gather"]
    assert gathered and max(gathered) <= 300


def test_the_seed_alone_decides_the_labels(ranks):
    first, again, other = (
        whole(outcomes(ranks)[name]) for name in ("block", "again", "other seed")
    )
    assert np.array_equal(first.labels, again.labels)
    assert not np.array_equal(first.labels, other.labels)


def test_a_rank_may_own_nothing(ranks):
    recount.assert_valid(whole(outcomes(ranks)["empty ranks"]), MESH, 3)


def test_k_defaults_to_the_number_of_ranks(ranks):
    recount.assert_valid(whole(outcomes(ranks)["default k"]), MESH, ranks)


def test_targets_set_the_limits(ranks):
    sizes = np.bincount(whole(outcomes(ranks)["targets"]).labels)
    assert (sizes <= [386, 0, 772, 1931]).all()
    sizes = np.bincount(whole(outcomes(ranks)["many targets"]).labels)
    assert not sizes[:50].any() and sizes[50:].min() >= 1 and sizes.max() <= 61


def test_fractions_are_measured_as_given(ranks):
    result = whole(outcomes(ranks)["fractions"])
    recount.assert_measures(result, MESH * 0.25, 3, LATE_FRACTIONS)
    assert result.balanced and result.part_weights.max() <= 1.03 * LATE_FRACTIONS.sum() / 3


def test_every_rank_warns_of_a_vertex_that_fits_nowhere(ranks):
    found = outcomes(ranks)["too heavy"]
    assert not whole(found).balanced
    for outcome in found:
        (warning,) = outcome.warnings
        assert isinstance(warning, partita.BalanceWarning)
        assert "vertex 2999 alone weighs 5,000" in str(warning)


def test_two_communicators_work_side_by_side():
    even, odd = spread(MESH, 2, k=3), spread(NETWORK, 2, k=2)
    found = run_calls(4, {"": Call([even[0], odd[0], even[1], odd[1]], twist="split")})[""]
    recount.assert_valid(whole(found[::2]), MESH, 3)
    recount.assert_valid(whole(found[1::2]), NETWORK, 2)


@pytest.mark.parametrize("ranks", [2, 3])
def test_weights_are_balanced_whenever_heaviest_first_would_fit(ranks):
    random, inputs = np.random.default_rng(ranks), {}
    for trial in range(30):
        count = int(random.integers(100, 400))
        matrix = graphs.from_pairs(
            count, *random.integers(0, count, (2, random.integers(3 * count)))
        )
        weights = (random.pareto(random.choice([0.8, 2]), count) * 3).astype(np.int64)
        k = int(random.choice([2, 3, 7, count // 4, count - 1]))
        vtxdist = np.r_[0, np.sort(random.integers(0, count, ranks - 1)), count]
        inputs[trial] = matrix, vtxdist, weights, k, float(random.choice([0, 0.03]))
    calls = {
        trial: Call(spread(*given[:3], k=given[3], imbalance=given[4]), gathered=1)
        for trial, given in inputs.items()
    }
    fitting = 0
    for trial, found in run_calls(ranks, calls).items():
        (matrix, _, weights, k, imbalance), result = inputs[trial], whole(found)
        recount.assert_measures(result, matrix, k, weights)
        limit = recount.limit(weights.sum(), k, imbalance)
        assert result.balanced == (result.part_weights.max() <= limit) == (not found[0].warnings)
        if recount.heaviest_first_load(weights, k) <= limit:
            fitting += 1
            assert result.balanced, trial
    assert fitting >= 8
