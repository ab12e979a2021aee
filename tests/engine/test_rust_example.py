"""A Rust program gets the labels, limits and verdict that Python does."""

import math
import shutil
import subprocess
import warnings
from fractions import Fraction

import numpy as np
import pytest
from helpers import graphs
from helpers.paths import ROOT

import partita

GRAPH = partita.Graph(graphs.grid(20, 20), vertex_weights=np.arange(400) % 5 + 1)
SHARED = {"k": 3, "seed": 7}
BALANCE = {"imbalance": 0.15, "targets": [0.2, 0.3, 0.5]}
CALLS = {
    "partition": (partita.partition, BALANCE),
    "refine": (partita.refine, BALANCE | {"labels": np.arange(400) % 3}),
    "overloaded": (
        partita.partition,
        {"imbalance": 0.03, "targets": [1, 999, 1000], "fixed": (np.arange(400) == 4) - 1},
    ),
}


@pytest.fixture(scope="module")
def printed():
    """For each call of the example, its lines by name."""
    if shutil.which("cargo") is None:
        pytest.skip("the example needs cargo")
    command = ["cargo", "run", "--quiet", "-p", "partita-core", "--example", "weighted_grid"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    calls = {}
    for line in done.stdout.splitlines():
        if line.startswith(" "):
            name, value = line.strip().split(": ", 1)
            calls[next(reversed(calls))][name] = value
        else:
            calls[line] = {}
    return calls


@pytest.mark.parametrize("name", CALLS)
def test_the_example_agrees_with_python(printed, name):
    function, options = CALLS[name]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(GRAPH, **SHARED, **options)
    lines = printed[name]

    def numbers(key):
        return [float(word) for word in lines[key].split()]

    assert numbers("labels") == result.labels.tolist()
    assert numbers("part_weights") == result.part_weights.tolist()
    assert numbers("cut") + numbers("imbalance") == [result.cut, result.imbalance]
    assert lines["balanced"] == str(result.balanced).lower()
    assert result.balanced == (name != "overloaded")
    assert lines.get("violation", "") == "".join(str(each.message) for each in caught)

    targets = [Fraction(str(target)) for target in options["targets"]]
    slack = 1 + Fraction(str(options["imbalance"]))
    limits = [math.floor(slack * math.ceil(1200 * target / sum(targets))) for target in targets]
    assert numbers("limits") == result._core.limits() == limits
