"""What must hold on every small graph."""

import warnings

import numpy as np
import pytest
from helpers import graphs, recount
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import partita

WEIGHTS = st.integers(0, 5) | st.integers(0, 10**12)
OPTIONS = st.fixed_dictionaries(
    {
        "imbalance": st.sampled_from([0, 0.03, 0.15, 0.9]),
        "preset": st.sampled_from(["fast", "default", "strong"]),
        "seed": st.integers(0, 2**64 - 1),
    }
)


def arrays(elements, length):
    return st.lists(elements, min_size=length, max_size=length).map(np.array)


@st.composite
def problems(draw):
    """A matrix, often disconnected and with edges of weight zero, and a number of parts."""
    n = draw(st.integers(1, 30))
    vertices = st.integers(0, n - 1)
    edges = draw(arrays(st.tuples(vertices, vertices, WEIGHTS), draw(st.integers(1, 3 * n))))
    return graphs.from_pairs(n, *edges.T), draw(st.integers(1, n))


@given(problems(), OPTIONS)
def test_unit_weights_give_a_valid_partition(problem, options):
    matrix, k = problem
    recount.assert_valid(partita.partition(matrix, k, **options), matrix, k, options["imbalance"])


@given(problems(), OPTIONS, st.data())
def test_weights_are_balanced_or_warned_about(problem, options, data):
    matrix, k = problem
    weights = data.draw(
        arrays(data.draw(st.sampled_from([WEIGHTS, st.integers(1, 9)])), matrix.shape[0])
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = partita.partition(partita.Graph(matrix, vertex_weights=weights), k, **options)
    limit = recount.limit(weights.sum(), k, options["imbalance"])
    recount.assert_measures(result, matrix, k, weights)
    assert result.balanced == (result.part_weights.max() <= limit)
    assert result.balanced or recount.heaviest_first_load(weights, k) > limit
    assert [each.category for each in caught] == [partita.BalanceWarning] * (not result.balanced)


@given(problems(), OPTIONS, st.data())
def test_refine_never_worsens_a_valid_start(problem, options, data):
    matrix, k = problem
    start = np.array(data.draw(st.permutations(range(matrix.shape[0])))) % k
    result = partita.refine(matrix, start, k, **options)
    recount.assert_valid(result, matrix, k, options["imbalance"])
    assert result.cut <= recount.cut(matrix, start)


@given(problems(), OPTIONS, st.data())
def test_refine_repairs_any_start(problem, options, data):
    matrix, k = problem
    start = data.draw(arrays(st.integers(0, k - 1), matrix.shape[0]))
    result = partita.refine(matrix, start, k, **options)
    recount.assert_valid(result, matrix, k, options["imbalance"])


@given(problems(), st.data())
def test_evaluate_agrees_with_a_recount(problem, data):
    matrix, k = problem
    labels = data.draw(arrays(st.integers(0, k - 1), matrix.shape[0]))
    weights, sizes = (data.draw(arrays(WEIGHTS, len(labels))) for _ in range(2))
    graph = partita.Graph(matrix, vertex_weights=weights, vertex_sizes=sizes)
    result = partita.evaluate(graph, labels, k)
    part_weights = recount.part_weights(labels, k, weights)
    assert np.array_equal(result.labels, labels)
    assert np.array_equal(result.part_weights, part_weights)
    assert result.cut == result.cost == recount.cut(matrix, labels)
    assert result.volume == recount.volume(matrix, labels, sizes)
    assert result.balanced == (part_weights.max() <= recount.limit(weights.sum(), k))


@pytest.mark.filterwarnings("ignore:imbalance")
@given(problems(), st.data())
def test_the_reported_imbalance_is_the_least_that_passes(problem, data):
    matrix, k = problem
    labels = data.draw(arrays(st.integers(0, k - 1), matrix.shape[0]))
    least = partita.evaluate(matrix, labels, k).imbalance
    assert partita.evaluate(matrix, labels, k, imbalance=least).balanced
    assert least == 0 or not partita.evaluate(matrix, labels, k, imbalance=least - 1e-9).balanced


@given(problems())
def test_fractional_edge_weights_are_counted_in_their_own_units(problem):
    matrix, k = problem[0] / 7, problem[1]
    result = partita.partition(matrix, k)
    assert result.balanced
    assert result.cut == pytest.approx(recount.cut(matrix, result.labels), rel=1e-12)


@given(problems())
def test_the_form_of_the_input_changes_nothing(problem):
    matrix, k = problem
    upper = sparse.triu(matrix, format="coo")
    edges = np.c_[upper.col, upper.row][::-1]
    graph = partita.Graph.from_edges(edges, upper.data[::-1], num_vertices=matrix.shape[0])
    assert np.array_equal(partita.partition(graph, k).labels, partita.partition(matrix, k).labels)


@given(problems(), st.integers(1, 10), st.integers(0, 99))
def test_coarsening_keeps_every_cut(problem, coarse_size, seed):
    matrix, k = problem
    hierarchy = partita.coarsen(matrix, coarse_size=coarse_size, seed=seed)
    coarsest = hierarchy.graphs[-1]
    labels = np.random.default_rng(seed).integers(0, k, coarsest.num_vertices)
    projected = hierarchy.project(labels)
    assert recount.cut(matrix, projected) == recount.cut(coarsest.to_scipy(), labels)
    assert np.array_equal(
        recount.part_weights(projected, k), recount.part_weights(labels, k, coarsest.vertex_weights)
    )
