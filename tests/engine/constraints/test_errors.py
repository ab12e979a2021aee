"""A contradiction is an error that says what conflicts. What only gives way is a warning."""

import re

import numpy as np
import pytest
from helpers import audit, graphs
from helpers.audit import Call

import partita

PATH = graphs.path(6)
HALVES = np.arange(6) // 3


@pytest.fixture(params=["partition", "refine", "repartition"])
def search(request):
    start = [] if request.param == "partition" else [HALVES]
    return lambda graph, **options: getattr(partita, request.param)(graph, *start, 2, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"groups": [7, -1, -1, -1, 7, 7], "fixed": [0, -1, -1, -1, -1, 1]},
            "group 7 is fixed to two parts: vertex 0 to part 0, and vertex 5 to part 1",
        ),
        ({"max_weights": 2}, "max_weights hold 4 in all, less than the total vertex weight, 6"),
        ({"max_weights": [2.9, 3.9]}, "max_weights hold 5 in all"),
        ({"max_weights": 3, "imbalance": 0.1}, "imbalance and max_weights"),
        ({"targets": [1, 0], "fixed": [-1, -1, 1, -1, -1, -1]}, "vertex 2 .* part 1, .* targets"),
        ({"topology": partita.Topology.hypercube(2)}, "4 parts, but k = 2"),
        ({"topology": [[0, 1], [2, 0]]}, "symmetric"),
        ({"targets": [0, 0]}, "targets must not all be 0"),
        ({"targets": [1, 2, 3]}, r"targets must have shape .* not \(3,\)"),
        ({"targets": [1, -1]}, "part 1 has -1"),
        ({"targets": [np.inf, 1]}, "part 0 has inf"),
        ({"max_weights": [[3, 3], [3, 3]]}, r"max_weights must have shape .* not \(2, 2\)"),
        ({"max_weights": [9, np.nan]}, "part 1 has nan"),
        ({"max_weights": [9, -1]}, "part 1 has -1"),
        ({"max_weights": True}, "booleans"),
        ({"max_weights": "9"}, "max_weights must be"),
        ({"fixed": [0, 1]}, "fixed must be one per vertex, but there are 2 for 6"),
        ({"fixed": [0, 0, 0, 2, 0, 0]}, "vertex 3 has 2"),
        ({"fixed": [0, -2, 0, 0, 0, 0]}, "vertex 1 has -2"),
        ({"fixed": HALVES / 2}, "fixed must be whole"),
        ({"fixed": HALVES > 0}, "fixed .* not booleans"),
        ({"fixed": {0: 1}}, "fixed must be an array"),
        ({"groups": []}, "groups must be one per vertex, but there are 0 for 6"),
        ({"groups": [0, 0, 0, 0, -5, 0]}, "vertex 4 has -5"),
        ({"groups": [[0, 1], [2, 3]]}, "groups must have one axis"),
        ({"groups": HALVES > 0}, "groups .* not booleans"),
        ({"objective": "vol"}, 'objective must be "cut" or "volume"'),
    ],
)
def test_a_bad_request_says_what_is_wrong(search, options, message):
    with pytest.raises(ValueError, match=message):
        search(PATH, **options)


@pytest.mark.parametrize("name", ["contiguous", "fewer_neighbors"])
@pytest.mark.parametrize("value", ["no", 1, None])
def test_a_switch_takes_only_true_or_false(search, name, value):
    with pytest.raises(TypeError, match=name):
        search(PATH, **{name: value})


@pytest.mark.parametrize("unit", [1, 0.25])
def test_capacities_must_hold_each_constraint(search, unit):
    graph = partita.Graph(PATH, vertex_weights=np.tile([unit, 3 * unit], (6, 1)))
    assert search(graph, max_weights=np.array([[3, 9], [3, 9]]) * unit).balanced
    with pytest.raises(ValueError, match=f"constraint 1, {18 * unit}"):
        search(graph, max_weights=np.array([[3, 9], [3, 8]]) * unit)


@pytest.mark.parametrize(
    "price", [-1, np.nan, np.inf, 2**1024, "1", None, True], ids=lambda price: str(price)[:9]
)
def test_a_bad_migration_cost_is_named(price):
    with pytest.raises((ValueError, TypeError), match="migration_cost"):
        partita.repartition(PATH, HALVES, migration_cost=price)


@pytest.mark.parametrize(
    ("labels", "message"),
    [(HALVES[1:], "5 for 6"), (HALVES - 2, "vertex 0 has -2"), ([-1] * 6, "k must be given")],
)
def test_bad_old_labels_are_refused(labels, message):
    with pytest.raises(ValueError, match=message):
        partita.repartition(PATH, labels)


@pytest.mark.parametrize(
    ("options", "messages"),
    [
        ({"fixed": [0, 0, 0, 0, -1, -1]}, ["part 0 weighs 4.*the vertices fixed to it weigh 4"]),
        ({"groups": [9, 9, 9, 9, -1, -1]}, ["limit of 3: group 9 alone weighs 4"]),
        ({"groups": [2**40] * 4 + [3, -1]}, [f"group {2**40} alone weighs 4"]),
        ({"groups": [0] * 6}, ["is empty.*keep the groups", "group 0 alone weighs 6"]),
        (
            {"fixed": [0, -1, 1, 1, -1, 0], "contiguous": True},
            ["part 0 is not connected.*keep the fixed vertices"],
        ),
        # Balance could be met, but only by a part in two pieces.
        ({"groups": [0, -1, -1, -1, 0, -1], "contiguous": True}, ["contiguity comes first"]),
    ],
)
def test_constraints_give_way_in_order(options, messages, preset):
    call = Call(PATH, 2, {name: np.array(value)[()] for name, value in options.items()})
    call = call.with_options(preset=preset)
    audit.audited(call)
    _, caught = call.run()
    assert len(caught) == len(messages)
    for warning, message in zip(caught, messages, strict=True):
        assert re.search(message, str(warning.message))


def test_the_arguments_are_not_changed_or_kept():
    arrays = {
        "labels": HALVES.astype(np.int32),
        "fixed": np.array([1, -1, -1, -1, -1, -1], np.int32),
        "groups": np.array([5, 5, -1, -1, -1, -1], np.int32),
        "max_weights": np.array([3, 3]),
        "topology": np.array([[7, 2], [2, 7]]),
    }
    copies = {name: array.copy() for name, array in arrays.items()}
    result = partita.repartition(PATH, **arrays, migration_cost=0)
    for name, array in arrays.items():
        assert np.array_equal(array, copies[name])
        array[:] = 0
    assert (result.labels.tolist(), result.cost, result.balanced) == ([1, 1, 1, 0, 0, 0], 2, True)
