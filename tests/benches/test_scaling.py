"""The replay must schedule as the engine's pool does, and the limits' checks must count truly."""

import sys

import numpy as np
import pytest
from benches.engine import limits
from benches.graphs.suites import Library
from benches.harness import results, schedule
from benches.harness.results import Run
from benches.harness.schedule import Step
from benches.harness.track import Track
from helpers import graphs

import partita
from partita import _core


def test_marks_become_stretches_and_steps():
    marks = [(1.0, "fork", 2, "here"), (3.0, "task", 0, ""), (7.0, "task", 0, "")]
    work = schedule.parse([*marks, (7.0, "join", 0, ""), (8.0, "end", 0, "")])
    assert work == [1.0, Step(2, "here", [[2.0], [4.0]]), 1.0]
    assert schedule.total_seconds(work) == 8


@pytest.mark.parametrize(("cores", "seconds"), [(1, 11), (2, 8), (3, 6), (64, 5)])
def test_tasks_go_in_order_to_the_first_free_core(cores, seconds):
    work = [1.0, Step(64, "", [[3.0], [1.0], [2.0], [4.0]])]
    assert schedule.seconds_on(cores, work) == pytest.approx(seconds, abs=1e-3)


def test_a_step_takes_no_more_cores_than_it_has_seats_and_lends_the_rest():
    inner = Step(2, "", [[1.0]] * 4)
    work = [Step(2, "", [[inner], [inner]])]
    times = [schedule.seconds_on(cores, work) for cores in (1, 4, 64)]
    assert times == pytest.approx([8, 2, 2], abs=1e-3)


def test_a_recorded_call_gives_the_same_labels_and_has_parallel_steps():
    graph, found = partita.Graph(graphs.grid(200, 200)), []
    marks = _core.traced(lambda: found.append(partita.partition(graph, 8, threads=16)))
    assert np.array_equal(found[0].labels, partita.partition(graph, 8, threads=1).labels)
    steps = [item for item in schedule.parse(marks) if isinstance(item, Step)]
    assert max(step.threads for step in steps) == 16
    assert all(len(step.tasks) >= step.threads for step in steps)


@pytest.mark.skipif(sys.platform != "linux", reason="it compiles a shared library")
def test_the_plain_sweep_counts_the_cut(tmp_path):
    track = Track(Library(None, tmp_path), seeds=(1,))
    cut, *_ = limits.Checks(track, side=12).sweeps()
    graph = track.library.load("grid-12").to_scipy()
    assert cut.value == partita.partition(graph, 64, preset="fast", seed=1).cut / (9 * 12**2)


def test_the_worst_cut_and_the_worst_time_may_be_of_two_cases():
    figures = {("a", "libmetis"): (10, 2), ("a", "x"): (12, 1), ("b", "libmetis"): (10, 2)}
    figures["b", "x"] = 5, 3
    runs = [Run("s", graph, 2, tool, 1, 1, *pair) for (graph, tool), pair in figures.items()]
    assert "1.20 @ 1.50" in results.worst_table(runs)
