"""With unit weights no part is starved, on any number of ranks and on every path."""

import functools
import json

import numpy as np
import pytest
from helpers import graphs, processes, recount
from helpers.ranks import HAS_MPI, MPIEXEC, Call, run_calls, spread

from partita import BalanceWarning

pytestmark = pytest.mark.skipif(not HAS_MPI, reason="needs MPI")

MESH = graphs.mesh(2003)
SHAPES = [
    MESH,
    graphs.shuffled(MESH),
    graphs.hub_network(1501),
    graphs.star(1000),
    graphs.edgeless(701),
    graphs.disjoint(graphs.grid(25, 30), graphs.binary_tree(300), graphs.clique(20)),
]


def random_case(ranks, seed):
    """Few parts take one cycle, many take two steps, and some graphs are gathered whole."""
    rng, matrix = np.random.default_rng([ranks, seed]), SHAPES[seed % len(SHAPES)]
    count, path = matrix.shape[0], seed // len(SHAPES) % 3
    k = int(rng.integers(11, count // 3) if path == 1 else rng.integers(2, 11))
    options = {"k": k, "imbalance": rng.choice([0, 0.03, 0.3]), "seed": seed}
    options["preset"] = str(rng.choice(["fast", "default"]))
    if rng.random() < 0.4:
        options["underload"] = rng.choice([0, 0.01])
    if rng.random() < 0.4:
        options["targets"] = rng.integers(1, 4, k)
    # Some ranks own no vertex.
    vtxdist = np.r_[0, np.sort(rng.integers(0, 4, ranks - 1)) * count // 3, count]
    layout = vtxdist if rng.random() < 0.5 else ranks
    return Call(spread(matrix, layout, **options), gathered=5000 if path == 2 else 300)


@functools.cache
def outcomes(ranks):
    block = functools.partial(spread, MESH, ranks)
    lumpy = functools.partial(spread, graphs.path(3), ranks, np.array([10, 10, 1]), k=3)
    differing = block(k=2, underload=0.1)
    differing[0]["underload"] = 0.2
    calls = {seed: random_case(ranks, seed) for seed in range(18)} | {
        "least weights": Call(block(min_weights=[900, 600, 400], imbalance=0.5), gathered=300),
        "fractions": Call(block(np.full(2003, 0.001), k=5, min_weights=0.399), gathered=300),
        "default missed": Call(lumpy(imbalance=0.5)),
        "given missed": Call(lumpy(imbalance=0.5, underload=0.5)),
        "too much": Call(block(k=2, min_weights=1002)),
        "differing": Call(differing),
    }
    return run_calls(ranks, calls)


def labels_of(found):
    return np.concatenate([outcome.value.labels for outcome in found])


@pytest.fixture(params=[1, 2, 3, 4])
def ranks(request):
    return request.param


@pytest.mark.parametrize("seed", range(18))
def test_the_lower_bound_holds(ranks, seed):
    options, found = random_case(ranks, seed).arguments[0], outcomes(ranks)[seed]
    k, underload = options["k"], options.get("underload", options["imbalance"])
    sizes = np.bincount(labels_of(found), minlength=k)
    least = recount.lower_bounds(sizes.sum(), k, underload, options.get("targets"))
    assert (sizes >= np.maximum(least, 1)).all()
    for outcome in found:
        assert outcome.value.balanced and not outcome.warnings
        assert outcome.value.underload <= underload


def test_least_weights_are_met(ranks):
    assert (np.bincount(labels_of(outcomes(ranks)["least weights"])) >= [900, 600, 400]).all()
    assert np.bincount(labels_of(outcomes(ranks)["fractions"])).min() >= 399


def test_only_a_given_bound_is_judged_and_warns(ranks):
    for outcome in outcomes(ranks)["default missed"]:
        assert outcome.value.balanced and not outcome.warnings
        assert outcome.value.underload == pytest.approx(1 - 2 / 7)
    for outcome in outcomes(ranks)["given missed"]:
        (message,) = outcome.warnings
        assert not outcome.value.balanced and isinstance(message, BalanceWarning)
        assert "weighs 1, below the lower bound of 3" in str(message)


@pytest.mark.parametrize(("name", "words"), [("too much", "2,004"), ("differing", "underload")])
def test_a_bad_bound_is_refused_on_every_rank(name, words):
    for outcome in outcomes(3)[name]:
        assert isinstance(outcome.value, ValueError) and words in str(outcome.value)


@pytest.mark.parametrize("bound", [["--underload", 0], ["--min-weights", 54]])
def test_the_command_takes_a_bound(tmp_path, bound):
    file = graphs.write_metis(tmp_path / "mesh.graph", MESH)
    line = ["partition", "--mpi", file, 37, "--imbalance", 0.3, "--json", *bound]
    done = processes.run([MPIEXEC, "-n", 2, *processes.COMMAND, *line])
    assert (done.returncode, done.stderr) == (0, "")
    assert np.bincount(np.loadtxt(f"{file}.part.37", int)).min() == 54
    assert json.loads(done.stdout)["underload"] == 0
