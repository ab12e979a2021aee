"""Random combinations of the constraints and objectives, each audited without Partita."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from helpers import audit, calls

import partita

# Numbers of vertices. The engine coarsens the larger graphs through several levels.
TINY, SMALL, LARGE = (1, 16), (16, 200), (1500, 4000)


def assert_threads_change_nothing(call, result):
    again, _ = call.with_options(threads=3).run()
    assert np.array_equal(again.labels, result.labels)


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.parametrize("sizes", [TINY, SMALL], ids=["tiny", "small"])
def test_any_call_on_a_small_graph_is_met_or_warned_about(sizes, seed):
    audit.audited(calls.wild(seed, sizes))


@pytest.mark.parametrize("seed", range(30))
def test_any_call_on_a_large_graph_is_met_or_warned_about(seed):
    call = calls.wild(seed, LARGE).with_options(threads=1)
    result, _ = audit.audited(call)
    assert_threads_change_nothing(call, result)


# The last three are contiguous, with edges of weight 0 or many fixed vertices.
@pytest.mark.parametrize("seed", [*range(40), 79, 235, 237])
def test_a_call_with_room_to_spare_is_met(seed):
    call = calls.roomy(seed, LARGE).with_options(threads=1)
    assert_threads_change_nothing(call, audit.flawless(call))


@pytest.mark.parametrize("seed", range(40))
def test_evaluate_and_pickles_keep_every_figure(seed):
    call = calls.wild(seed, SMALL)
    result, _ = call.run()
    copy = pickle.loads(pickle.dumps(result))
    audit.assert_figures(call, copy)
    assert copy.summary() == result.summary()
    names = {"imbalance", "targets", "max_weights", "objective", "topology"} & call.options.keys()
    judged = partita.evaluate(call.graph(), result, **{name: call.options[name] for name in names})
    audit.assert_figures(replace(call, function="evaluate"), judged)
