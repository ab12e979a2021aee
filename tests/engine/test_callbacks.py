"""The caller's code inside a call: progress callbacks and coarse solvers."""

import threading

import numpy as np
import pytest
from helpers import graphs, recount

import partita

MESH = graphs.mesh(20_000)

with_and_without_threads = pytest.mark.parametrize("threads", [1, 2])


def in_blocks(problem):
    return np.arange(problem.graph.num_vertices) * problem.k // problem.graph.num_vertices


@with_and_without_threads
def test_events_run_from_coarsening_to_the_final_cut(threads, preset):
    events = []
    result = partita.partition(MESH, 8, preset=preset, threads=threads, progress=events.append)
    fractions, seconds = [e.fraction for e in events], [e.seconds for e in events]
    assert {event.phase for event in events} >= {"coarsen", "initial", "refine"}
    assert fractions == sorted(fractions)
    assert seconds == sorted(seconds)
    assert fractions[0] >= 0
    assert events[0].cut is None
    last = events[-1]
    assert (last.fraction, last.level, last.num_vertices, last.cut) == (1, 0, 20_000, result.cut)


def test_events_give_the_cut_in_the_callers_units():
    events = []
    result = partita.partition(MESH * 0.3, 4, progress=events.append)
    assert events[-1].cut == pytest.approx(result.cut)


def test_refine_reports_progress():
    events = []
    result = partita.refine(MESH, np.arange(20_000) // 5000, progress=events.append)
    assert (events[-1].fraction, events[-1].cut) == (1, result.cut)


@with_and_without_threads
@pytest.mark.parametrize("parameter", ["progress", "coarse_solver"])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_comes_back_as_it_was_raised(threads, parameter, kind):
    error, calls = kind("from the caller"), []

    def fail(argument):
        calls.append(argument)
        raise error

    with pytest.raises(kind) as caught:
        partita.partition(MESH, 8, threads=threads, **{parameter: fail})
    assert caught.value is error
    assert len(calls) == 1


def test_callbacks_run_on_the_calling_thread():
    seen = set()

    def note(_):
        seen.add(threading.get_ident())

    def solve(problem):
        note(problem)
        return in_blocks(problem)

    partita.partition(MESH, 8, threads=4, progress=note, coarse_solver=solve)
    assert seen == {threading.get_ident()}


@pytest.mark.parametrize("k", [2, 5, 300])
def test_a_solver_gets_a_consistent_problem(k, preset):
    problems = []

    def solve(problem):
        problems.append(problem)
        return in_blocks(problem)

    recount.assert_valid(partita.partition(MESH, k, preset=preset, coarse_solver=solve), MESH, k)
    assert problems
    for problem in problems:
        assert 2 <= problem.k <= min(k, problem.graph.num_vertices)
        assert problem.graph.num_vertices < 20_000
        assert len(problem.targets) == len(problem.max_weights) == problem.k
        assert sum(problem.max_weights) >= problem.graph.vertex_weights.sum()
        assert problem.seed >= 0


def test_the_solvers_answer_is_used():
    # Both answers cut nothing, so the engine has no reason to change either.
    matrix = graphs.disjoint(graphs.path(5), graphs.path(5))
    straight = partita.partition(matrix, 2, coarse_solver=in_blocks)
    swapped = partita.partition(matrix, 2, coarse_solver=lambda problem: 1 - in_blocks(problem))
    assert straight.cut == 0
    assert np.array_equal(swapped.labels, 1 - straight.labels)


def test_a_lopsided_answer_is_repaired(preset):
    def all_in_one(problem):
        return np.zeros(problem.graph.num_vertices, int)

    result = partita.partition(MESH, 6, preset=preset, coarse_solver=all_in_one)
    recount.assert_valid(result, MESH, 6)


@with_and_without_threads
def test_a_solver_may_call_partita(threads):
    def solve(problem):
        return partita.partition(problem.graph, problem.k, imbalance=0.3, seed=problem.seed)

    recount.assert_valid(partita.partition(MESH, 4, threads=threads, coarse_solver=solve), MESH, 4)


@pytest.mark.parametrize(
    "spoil",
    [lambda x: x[1:], lambda x: x - 1, lambda x: x + 1, lambda x: x + 0.5, lambda x: None],
    ids=["short", "negative", "past k", "fractional", "nothing"],
)
def test_a_bad_answer_is_refused(spoil):
    with pytest.raises((ValueError, TypeError), match="solver"):
        partita.partition(MESH, 4, coarse_solver=lambda problem: spoil(in_blocks(problem)))


@pytest.mark.parametrize("solver", ["auto", "growing", "spectral"])
def test_built_in_solvers(solver):
    result = partita.partition(MESH, 6, coarse_solver=solver)
    recount.assert_valid(result, MESH, 6)
    assert result.cut < recount.cut(MESH, np.arange(20_000) * 6 // 20_000)
