"""No part is starved, judged by a recount in exact fractions."""

import math
import pickle
import warnings
from fractions import Fraction

import numpy as np
import pytest
from helpers import graphs, recount
from scipy import sparse
from scipy.sparse.csgraph import connected_components

import partita
from partita import BalanceWarning, Graph, Topology

PRESETS = ["fast", "default", "strong"]
MESH, PATH = graphs.mesh(1200), graphs.path(100)


def box(*sides):
    matrix = graphs.path(sides[0])
    for side in sides[1:]:
        matrix = sparse.kronsum(matrix, graphs.path(side))
    return sparse.csr_array(matrix)


def some_graph(rng, seed):
    count = int(rng.integers(150, 1200))
    shapes = [
        lambda: box(*rng.integers(5, 12, 3)),
        lambda: graphs.grid(*rng.integers(12, 40, 2)),
        lambda: graphs.mesh(count, seed),
        lambda: graphs.hub_network(count, seed),
        lambda: graphs.binary_tree(count),
        lambda: graphs.disjoint(graphs.mesh(count, seed), graphs.clique(9), graphs.edgeless(7)),
        lambda: graphs.star(count),
    ]
    return shapes[seed % len(shapes)]()


def assert_filled(result, underload=0.03, targets=None, vertex_weights=None):
    weights = recount.part_weights(result.labels, result.k, vertex_weights)
    for column in weights.reshape(result.k, -1).T:
        assert (column >= recount.lower_bounds(column.sum(), result.k, underload, targets)).all()
    assert result.underload <= underload
    assert result.balanced


def caught(call):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        return call(), [each.message for each in found]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("seed", range(14))
def test_no_part_is_starved_by_default(preset, seed):
    rng = np.random.default_rng(seed)
    matrix = some_graph(rng, seed)
    k, imbalance = int(rng.integers(2, matrix.shape[0] // 8)), rng.choice([0.01, 0.03, 0.1])
    result = partita.partition(matrix, k, imbalance=imbalance, preset=preset, seed=seed)
    recount.assert_valid(result, matrix, k, imbalance)
    assert_filled(result, imbalance)


@pytest.mark.parametrize("preset", PRESETS[:2])
def test_a_cube_in_many_parts_has_no_starved_part(preset):
    assert_filled(partita.partition(box(23, 21, 22), 200, preset=preset))


@pytest.mark.parametrize("seed", range(21))
def test_at_exact_balance_sizes_differ_by_at_most_one(seed):
    rng = np.random.default_rng([1, seed])
    matrix = some_graph(rng, seed)
    k = int(rng.integers(2, matrix.shape[0] // (1 if seed % 2 else 10)))
    result = partita.partition(matrix, k, imbalance=0, preset=PRESETS[seed % 3], seed=seed)
    assert np.ptp(np.bincount(result.labels, minlength=k)) <= 1
    assert result.underload == 0


@pytest.mark.parametrize("seed", range(21))
def test_a_small_target_is_not_starved(seed):
    rng = np.random.default_rng([2, seed])
    matrix, targets = some_graph(rng, seed), [0.2, *rng.integers(1, 5, rng.integers(1, 6))]
    result = partita.partition(matrix, len(targets), targets=targets, preset=PRESETS[seed % 3])
    assert_filled(result, targets=targets)


@pytest.mark.parametrize("seed", range(21))
def test_least_weights_are_met_under_capacities(seed):
    rng = np.random.default_rng([3, seed])
    matrix, k = some_graph(rng, seed), int(rng.integers(2, 12))
    sizes = 1 + rng.multinomial(matrix.shape[0] - k, rng.dirichlet(np.ones(k)))
    least, most = sizes - rng.integers(0, 2, k) * sizes // 4, sizes + rng.integers(0, 200, k)
    result = partita.partition(
        matrix, k, min_weights=least, max_weights=most, preset=PRESETS[seed % 3]
    )
    found = np.bincount(result.labels, minlength=k)
    assert ((least <= found) & (found <= most)).all() and result.balanced


CONSTRAINTS = {
    "fixed": {"fixed": np.where(np.arange(1200) % 100, -1, np.arange(1200) // 100)},
    "groups": {"groups": np.where(np.arange(1200) % 20 < 3, np.arange(1200) // 20, -1)},
    "contiguous": {"contiguous": True},
    "volume": {"objective": "volume"},
    "topology": {"topology": Topology.mesh(4, 4)},
    "fewer neighbours": {"fewer_neighbors": True},
    "timed": {"search_time": 0.05},
    "spectral": {"coarse_solver": "spectral"},
}


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("name", CONSTRAINTS)
def test_the_bound_is_met_with_each_constraint(name, preset):
    options = CONSTRAINTS[name] | {"imbalance": 0.1, "preset": preset}
    assert_filled(partita.partition(MESH, 16, **options), 0.1)
    result = partita.partition(MESH, 16, underload=0.02, **options)
    assert_filled(result, 0.02)
    if name == "contiguous":
        members = [np.flatnonzero(result.labels == part) for part in range(16)]
        assert all(connected_components(MESH[own][:, own])[0] == 1 for own in members)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("shape", [1200, (1200, 2)])
def test_the_bound_is_met_with_small_weights(shape, preset):
    weights = np.random.default_rng(0).integers(1, 6, shape)
    result = partita.partition(Graph(MESH, vertex_weights=weights), 10, preset=preset)
    assert_filled(result, vertex_weights=weights)


def test_fractional_weights_get_no_floor():
    weights = np.random.default_rng(0).random(1200) / 1000
    graph = Graph(MESH, vertex_weights=weights)
    for bound in {"underload": 0.01}, {"min_weights": 0.099 * weights.sum()}:
        result = partita.partition(graph, 10, imbalance=0.2, **bound)
        lightest = np.bincount(result.labels, weights).min() / (weights.sum() / 10)
        assert lightest >= 0.99 - 1e-9 and result.balanced
        assert result.underload == pytest.approx(1 - lightest)


def test_each_constraint_has_its_own_bound():
    graph = Graph(graphs.path(4), vertex_weights=[[5, 1], [5, 9], [5, 15], [5, 15]])

    def is_met(**bound):
        return partita.evaluate(graph, [0, 0, 1, 1], imbalance=0.5, **bound).balanced

    assert is_met(underload=[0, 0.5]) and not is_met(underload=[0.5, 0])
    assert is_met(min_weights=[[10, 10], [10, 30]]) and not is_met(min_weights=[[10, 11], [0, 0]])


@pytest.mark.parametrize("seed", range(30))
def test_the_result_reports_the_smallest_underload_that_it_meets(seed):
    rng = np.random.default_rng(seed)
    k = int(rng.integers(2, 7))
    labels, weights = rng.integers(0, k, 100), rng.integers(0, 10 ** (1 + seed % 12), 100)
    targets = rng.integers(1, 4, k) if seed % 2 else None
    graph, found = Graph(PATH, vertex_weights=weights), recount.part_weights(labels, k, weights)
    options = {"targets": targets, "max_weights": math.inf}
    least = partita.evaluate(graph, labels, k, **options).underload
    for underload, is_met in (least, True), (math.nextafter(least, 0), least == 0):
        assert (found >= recount.lower_bounds(found.sum(), k, underload, targets)).all() == is_met
        assert partita.evaluate(graph, labels, k, underload=underload, **options).balanced == is_met


def test_only_a_given_bound_is_judged_and_warns():
    graph = Graph(graphs.path(3), vertex_weights=[10, 10, 1])
    result, messages = caught(lambda: partita.partition(graph, 3, imbalance=0.5))
    assert result.balanced and not messages and result.underload > 0.5
    for bound in {"underload": 0.5}, {"min_weights": 3}:
        result, (message,) = caught(lambda b=bound: partita.partition(graph, 3, imbalance=0.5, **b))
        assert isinstance(message, BalanceWarning) and not result.balanced
        assert "weighs 1, below the lower bound of 3" in str(message)
        assert "(within the limit)" in result.summary() and "not met" in result.summary()
        measured, messages = caught(lambda b=bound, r=result: partita.evaluate(graph, r, **b))
        assert not measured.balanced and not messages


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("improve", [partita.refine, partita.repartition])
def test_a_light_start_is_filled_only_on_request(improve, preset):
    sizes = [42, 42, 42, 24]
    matrix, labels = graphs.disjoint(*map(graphs.clique, sizes)), np.repeat(range(4), sizes)
    options = {"imbalance": 0.11, "preset": preset}
    kept = improve(matrix, labels, **options)
    assert kept.cut == 0 and kept.balanced
    assert_filled(improve(matrix, labels, underload=0.11, **options), 0.11)
    assert improve(matrix, labels, min_weights=30, **options).part_weights.min() >= 30


@pytest.mark.parametrize("improve", [partita.refine, partita.repartition])
def test_a_full_start_is_not_starved(improve):
    assert_filled(improve(MESH, np.arange(1200) // 30, imbalance=0.1), 0.1)


def test_no_bound_lets_a_part_shrink():
    matrix = graphs.disjoint(*map(graphs.clique, [42, 42, 42, 24]))
    assert partita.partition(matrix, 4, imbalance=0.11, underload=1).cut == 0
    assert partita.partition(matrix, 4, max_weights=42).cut == 0
    assert_filled(partita.partition(matrix, 4, imbalance=0.11), 0.11)
    assert_filled(partita.partition(matrix, 4, max_weights=42, underload=0.11), 0.11)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"min_weights": 26}, ValueError, "ask for 104 in all, more than the total .* 100"),
        ({"min_weights": 1e300}, ValueError, r"ask for 4e\+?300 in all"),
        ({"min_weights": [0, 40, 0, 0]}, ValueError, "part 1 .* 40, but by imbalance at most 25"),
        ({"min_weights": 1, "targets": [1, 1, 0, 1]}, ValueError, "part 2 .* at most 0"),
        (
            {"underload": 0, "max_weights": [50, 50, 50, 9]},
            ValueError,
            "by underload, part 3 weighs at least 25, but by max_weights at most 9",
        ),
        ({"underload": 0.1, "min_weights": 1}, ValueError, "give one of them"),
        ({"underload": 3}, ValueError, "between 0 and 1, not 3"),
        ({"underload": -0.1}, ValueError, "between 0 and 1"),
        ({"underload": math.nan}, ValueError, "between 0 and 1"),
        ({"underload": [0.1, 0.1]}, ValueError, "there are 2 for 1"),
        ({"underload": "0.1"}, TypeError, "underload must be a number"),
        ({"min_weights": -1}, ValueError, "at least 0, but part 0 has -1"),
        ({"min_weights": math.inf}, ValueError, "must be finite"),
        ({"min_weights": [1, 2]}, ValueError, "min_weights must have shape"),
        ({"min_weights": True}, ValueError, "not booleans"),
    ],
)
def test_a_bound_that_cannot_hold_says_why(options, error, words):
    with pytest.raises(error, match=words):
        partita.partition(PATH, 4, **options)
    with pytest.raises(error, match=words):
        partita.refine(PATH, np.arange(100) // 25, 4, **options)


@pytest.mark.parametrize(
    ("bound", "is_met"),
    [
        ({}, True),
        ({"underload": Fraction(1, 3)}, False),
        ({"underload": 0.4}, True),
        ({"min_weights": [70, 30]}, True),
        ({"min_weights": 30.5}, False),
    ],
)
def test_a_pickle_keeps_the_bound(bound, is_met):
    result = partita.evaluate(PATH, np.arange(100) // 70, max_weights=80, **bound)
    loaded = pickle.loads(pickle.dumps(result))
    assert (result.balanced, loaded.balanced) == (is_met, is_met)
    assert loaded.summary() == result.summary()


def test_a_mesh_takes_the_bounds():
    corners = np.arange(21 * 21).reshape(21, 21)[:-1, :-1].ravel()
    quads = corners[:, np.newaxis] + [0, 1, 22, 21]
    assert_filled(partita.partition_mesh(quads, 13, imbalance=0.2, underload=0).partition, 0)
    result = partita.partition_mesh(quads, 2, max_weights=400, min_weights=[350, 40])
    assert (np.bincount(result.cell_labels) >= [350, 40]).all()
