"""libpartita gives what Python gives, and names what is wrong with bad input."""

import ctypes
import math
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs, recount
from helpers.libpartita import Graph, call, config, function, new_options, on_linux, rows, succeed

import partita
from partita import Topology

pytestmark = on_linux

N = 900
MESH = graphs.with_random_edge_weights(graphs.mesh(N), 5)
RANDOM = np.random.default_rng(0)
WEIGHTS = RANDOM.integers(1, 6, (N, 2))
FIXED = np.where(np.arange(N) < 8, np.arange(N) % 4, -1)
GROUPS = np.where(np.arange(N) % 30 == 0, 7000 - np.arange(N) // 90 * 3, -1)
PATH = rows(graphs.path(4))
COSTS = np.array([[0, 1, 5, 9], [1, 0, 1, 5], [5, 1, 0, 1.5], [9, 5, 1.5, 0]])


def assert_same(found, expected, base=0):
    assert (found.status, found.message, found.violations) == (0, "", [])
    assert np.array_equal(found.labels - base, expected.labels)
    assert np.array_equal(found.part_weights, expected.part_weights.ravel())
    for name in "k", "cut", "volume", "cost", "imbalance", "underload", "balanced":
        assert getattr(found, name) == getattr(expected, name), name


@pytest.mark.parametrize("preset", ["fast", "default"])
@pytest.mark.parametrize("make", [graphs.mesh, graphs.hub_network])
@pytest.mark.parametrize(("n", "k", "seed"), [(30, 3, 0), (3000, 2, 1), (20_000, 13, 2**40)])
def test_c_and_python_give_the_same_labels(preset, make, n, k, seed):
    matrix = make(n)
    found = call("partition", rows(matrix), k, preset=preset, seed=seed)
    assert_same(found, partita.partition(matrix, k, preset=preset, seed=seed))
    assert found.cut == recount.cut(matrix, found.labels)


@pytest.mark.parametrize("preset", ["fast", "default"])
@pytest.mark.parametrize(
    "options",
    [
        {"imbalance": 0.15, "underload": 0.01},
        {"targets": [0.1, 0.2, 0.3, 0.4]},
        {"max_weights": [100, 200, 400, 400], "min_weights": 90},
        {"max_weights": 300, "min_weights": [10, 20, 250, 250]},
        {"fixed": FIXED},
        {"groups": GROUPS},
        {"contiguous": True, "fewer_neighbors": True},
        {"objective": "volume", "threads": 1},
        {"topology": COSTS},
    ],
    ids=",".join,
)
def test_options_mean_what_they_do_in_python(options, preset):
    expected = partita.partition(MESH, 4, preset=preset, **options)
    assert_same(call("partition", rows(MESH), 4, preset=preset, **options), expected)


@pytest.mark.parametrize(
    ("topology", "name", "more"),
    [
        (Topology.mesh(2, 4), "mesh", {}),
        (Topology.torus(2, 4), "torus", {}),
        (Topology.hierarchy([2, 4], [10, 1]), "hierarchy", {"topology_costs": [10, 1]}),
    ],
)
def test_named_topologies(topology, name, more):
    found = call("partition", rows(MESH), 8, topology=name, topology_shape=[2, 4], **more)
    assert_same(found, partita.partition(MESH, 8, topology=topology))


def test_several_weights_sizes_and_a_seed_of_64_bits():
    sizes, options = WEIGHTS[:, 0] / 4, {"imbalance": [0.05, 0.2], "objective": "volume"}
    fields = rows(MESH, vertex_weights=WEIGHTS, constraints=2, vertex_sizes=sizes)
    graph = partita.Graph(MESH, vertex_weights=WEIGHTS, vertex_sizes=sizes)
    expected = partita.partition(graph, 4, seed=2**64 - 1, **options)
    assert_same(call("partition", fields, 4, seed=str(2**64 - 1), **options), expected)


def test_no_k_means_the_fewest_parts_that_fit():
    found = call("partition", rows(MESH), 0, max_weights=128)
    assert found.k == math.ceil(N / 128) and np.bincount(found.labels).max() <= 128


def test_a_timed_search_is_no_worse_than_its_first_partition():
    found = call("partition", rows(MESH), 8, search_time=0.1)
    assert recount.cut(MESH, found.labels) <= partita.partition(MESH, 8, preset="fast").cut


@pytest.mark.parametrize("base", [0, 1])
def test_every_call_counts_from_the_base(base):
    fields = rows(MESH, base, offsets=None, offsets64=MESH.indptr + base)
    stripes, shifted = np.arange(N) % 4, lambda parts: np.where(parts < 0, -1, parts + base)
    found = call("partition", fields, 4, fixed=shifted(FIXED))
    assert_same(found, partita.partition(MESH, 4, fixed=FIXED), base)
    assert math.isnan(found.migrated) and found.permutation is None
    assert_same(call("refine", fields, stripes + base, 4), partita.refine(MESH, stripes, 4), base)
    judged = call("evaluate", fields, stripes + base, 4)
    assert_same(judged, partita.evaluate(MESH, stripes, 4), base)

    previous = np.where(np.arange(N) < 50, -1, np.arange(N) // 300)
    expected = partita.repartition(MESH, previous, 4, migration_cost=0.5)
    found = call("repartition", fields, shifted(previous), 4, 0.5)
    assert_same(found, expected, base)
    assert found.migrated == np.sum((previous >= 0) & (previous != found.labels - base))

    options = {"seed": 3, "imbalance": 0.2, "preset": "fast"}
    found = call("nested_dissection", fields, **options)
    assert np.array_equal(found.permutation - base, partita.nested_dissection(MESH, **options))
    assert found.labels is None and math.isnan(found.cut)
    sides = call("vertex_separator", fields, **options).labels - base
    assert set(sides) == {0, 1, 2} and MESH[sides == 0][:, sides == 1].nnz == 0


def test_what_gave_way_is_a_violation_and_no_error():
    found = call("evaluate", PATH, [0, 0, 1, 0], 2, contiguous=1)
    assert (found.status, found.balanced, len(found.violations)) == (0, 0, 2)
    assert "over the limit" in found.violations[1]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"num_vertices": -1}, "num_vertices cannot be negative"),
        ({"base": 2}, "base must be 0 or 1"),
        ({"base": 1}, "must start at base = 1, not at 0"),
        ({"offsets": None}, "offsets is NULL"),
        ({"offsets64": [0, 1, 3, 5, 6]}, "not both"),
        ({"offsets": [0, 1, 3, 5, -6]}, "vertex 3 fall from 5 to -6"),
        ({"offsets": None, "offsets64": [0, 1, 3, 5, 2**62]}, "neighbors cannot have"),
        ({"neighbors": None}, "neighbors is NULL"),
        ({"neighbors": [1, 0, 2, 1, 3, 4]}, "4"),
        ({"neighbors": [2, 0, 2, 1, 3, 2]}, "edge (0, 2) is given in one direction only"),
        ({"constraints": 2}, "vertex_weights is NULL"),
        ({"constraints": -1}, "constraints cannot be negative"),
        ({"vertex_weights": [1, 1, math.nan, 1]}, "vertex 2"),
        (rows(graphs.path(4), 1, vertex_sizes=[1, -1, 1, 1]), "counts from 0"),
    ],
)
def test_a_bad_graph_is_named(fields, words):
    found = call("partition", PATH | fields, 2)
    assert found.status == 1 and words in found.message and "symmetrize" not in found.message
    assert found.labels is None and math.isnan(found.cut)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"imbalanse": 1}, "has no option 'imbalanse'; it takes imbalance, "),
        ({"imbalance": -1}, "imbalance"),
        ({"imbalance": "much"}, "imbalance takes numbers"),
        ({"targets": [1, 2, 3]}, "targets"),
        ({"max_weights": math.nan}, "max_weights"),
        ({"preset": "best"}, "one of fast, default, strong, not 'best'"),
        ({"objective": 1}, "one of cut, volume, not a number"),
        ({"seed": 0.5}, "seed must be a whole number"),
        ({"seed": [1, 2]}, "seed takes one number, not 2"),
        ({"threads": 0}, "threads must be at least 1"),
        ({"contiguous": 2}, "contiguous must be 0 or 1"),
        ({"search_time": -1}, "search_time"),
        ({"fixed": [0, 1]}, "one per vertex"),
        ({"fixed": [0, 2, 0, 0]}, "vertex 1 has 2"),
        ({"groups": [0, 0.5, 0, 0]}, "[1] is 0.5"),
        ({"topology": [0, 1, 2, 0]}, "symmetric"),
        ({"topology": "mesh"}, "needs topology_shape"),
        ({"topology": "mesh", "topology_shape": [2**30] * 3}, "topology"),
        ({"topology_costs": [1]}, "nothing else does"),
    ],
)
def test_a_bad_option_is_named(options, words):
    found = call("partition", PATH, 2, **options)
    assert found.status == 1 and words in found.message


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("partition", [-1], "k cannot be negative"),
        ("partition", [0], "without k"),
        ("partition", [5], "n = 4"),
        ("refine", [None, 2], "labels is NULL"),
        ("refine", [[0, -1, 1, 1], 2], "vertex 1 has -1"),
        ("evaluate", [[0, 0, 1, 2], 2], "vertex 3 has 2"),
        ("repartition", [[0, -2, 1, 1], 2, 1.0], "vertex 1 has -2"),
        ("repartition", [[0, 0, 1, 1], 2, -1.0], "migration_cost"),
    ],
)
def test_a_bad_argument_is_named(name, arguments, words):
    found = call(name, PATH, *arguments)
    assert found.status == 1 and words in found.message


def test_an_ordering_refuses_the_options_of_a_partition():
    assert "no option 'targets'" in call("nested_dissection", PATH, targets=[1, 1]).message


def test_an_empty_list_restores_the_default():
    options = new_options({"targets": [1, 2, 3]})
    function("set_numbers", None)(options, b"targets", ctypes.c_int64(0), None)
    empty = (ctypes.c_int32 * 1)(0)
    graph = Graph(offsets=ctypes.addressof(empty))
    result = ctypes.c_void_p(function("nested_dissection")(ctypes.byref(graph), options))
    assert function("message", ctypes.c_char_p)(result) == b""


def test_null_is_safe_everywhere():
    result = ctypes.c_void_p(function("partition")(None, 2, None))
    assert function("message", ctypes.c_char_p)(result) == b"the graph is NULL"
    assert math.isnan(function("figure", ctypes.c_double)(result, None))
    function("result_free", None)(result)
    assert function("status", ctypes.c_int)(None) == 1 and function("labels")(None) is None
    function("set_text", None)(None, None, None)
    function("options_free", None)(None)
    function("result_free", None)(None)


def test_threads_keep_their_own_results_and_errors():
    def outcome(k):
        found = call("partition", rows(MESH), k)
        return found.message, None if found.labels is None else found.labels.tolist()

    counts = [2, -1, 5, 1000, 8, -7] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(outcome, counts)) == list(map(outcome, counts))


def test_it_exports_what_its_header_declares():
    header = (Path(config("--includedir")) / "partita.h").read_text()
    declared = set(re.findall(r"(?m)^\w.*\b(partita_\w+)\(", header))
    library = Path(config("--libdir")) / "libpartita.so"
    symbols = succeed("nm", "--dynamic", "--defined-only", "--format=posix", library)
    assert {line.split()[0] for line in symbols.splitlines()} == declared
    assert function("version", ctypes.c_char_p)().decode() == partita.__version__
