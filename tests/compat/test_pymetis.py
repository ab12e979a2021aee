"""PyMetis's names and signatures, and what Partita's version does where PyMetis fails."""

import copy
import dataclasses
import importlib
import inspect
import pickle
from collections import defaultdict
from itertools import combinations

import numpy as np
import pytest
from helpers import audit, graphs, meshes, recount
from hypothesis import given
from hypothesis import strategies as st

import partita
from partita.compat import pymetis
from partita.compat.pymetis import CSRAdjacency, GType, Options, PType, part_graph, part_mesh

PATH = [[1], [0, 2], [1]]
MESH = graphs.mesh(800)
ROWS = CSRAdjacency(MESH.indptr, MESH.indices)
QUADS = meshes.quads(6, 6)[1]


@pytest.fixture
def real():
    """PyMetis, if it is the release whose interface Partita has."""
    module = pytest.importorskip("pymetis")
    if module.version_tuple != pymetis.version_tuple:
        pytest.skip(f"PyMetis is {module.version}, not {pymetis.version}")
    return module


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_every_public_name_is_there(real):
    documented = {"CSRAdjacency", "IntSequence", "PythonicGraph"}
    assert set(pymetis.__all__) == set(real.__all__) | documented <= public(pymetis)
    assert public(real.Options) <= public(Options)
    assert (pymetis.version, pymetis.zero_copy_dtype()) == (real.version, real.zero_copy_dtype())
    ours, theirs = (importlib.import_module(f"{m.__name__}.version") for m in (pymetis, real))
    assert all(getattr(ours, name) == getattr(theirs, name) for name in theirs.__all__)


def test_signatures_fields_and_codes_are_the_same(real):
    def outline(thing):
        if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
            # `vsize` is a keyword that PyMetis 2025.2.2 lacks.
            parameters = inspect.signature(thing).parameters.values()
            return [(p.name, p.kind, p.default) for p in parameters if p.name != "vsize"]
        if issubclass(thing, tuple):
            return thing._fields
        return {name: getattr(thing, name) for name in public(thing)}

    for name in {*real.__all__, "CSRAdjacency"} - {"Options", "version", "version_tuple"}:
        assert outline(getattr(pymetis, name)) == outline(getattr(real, name)), name
    for name in map(str.lower, public(real.OptionKey)):
        assert getattr(Options(), name) == getattr(real.Options(), name)
        assert getattr(Options(**{name: 1}), name) == 1


def test_objects_of_the_real_package_are_read(real):
    theirs = real.CSRAdjacency(MESH.indptr, MESH.indices)
    expected = part_graph(5, ROWS, options=Options(seed=4, ufactor=80))
    assert part_graph(5, theirs, options=real.Options(seed=4, ufactor=80)) == expected


@pytest.mark.parametrize(
    ("k", "arguments", "options", "native"),
    [
        (8, {}, {}, {"imbalance": 0.001}),
        (9, {}, {}, {"imbalance": 0.03}),
        (9, {"recursive": True}, {}, {"imbalance": 0.001}),
        (8, {"recursive": False}, {"ptype": PType.RB}, {"imbalance": 0.03}),
        (8, {}, {"ptype": PType.KWAY}, {"imbalance": 0.03}),
        (8, {}, {"ufactor": 0}, {"imbalance": 0}),
        (8, {}, {"ufactor": 100, "seed": 5}, {"imbalance": 0.1, "seed": 5}),
        (20, {}, {"minconn": 1}, {"fewer_neighbors": True}),
        (20, {}, {"contig": 1}, {"contiguous": True}),
        (20, {}, {"objtype": pymetis.ObjType.VOL}, {"objective": "volume"}),
        (20, {}, {"contig": 0, "minconn": 0, "niter": 3, "no2hop": 1, "dbglvl": 1}, {}),
    ],
)
def test_options_ask_what_the_docs_say(k, arguments, options, native):
    cost, labels = part_graph(k, ROWS, options=Options(**options), **arguments)
    expected = partita.partition(MESH, k, **native)
    assert (cost, list(labels)) == (expected.cost, expected.labels.tolist())


@pytest.mark.parametrize(
    ("options", "native"),
    [
        ({}, {}),
        ({"ufactor": 10, "seed": 2}, {"imbalance": 0.01, "seed": 2}),
        ({"nseps": 2}, {"preset": "strong"}),
    ],
)
def test_options_of_the_ordering(options, native):
    perm, _ = pymetis.nested_dissection(ROWS, options=Options(**options))
    assert list(perm) == partita.nested_dissection(MESH, **native).tolist()


def test_more_cuts_are_never_worse():
    cuts = [part_graph(12, ROWS, options=Options(ncuts=n)).edge_cuts for n in (1, 3, 12)]
    assert cuts == sorted(cuts, reverse=True) and cuts[-1] < cuts[0]


def test_a_ufactor_of_a_thousand_or_more_is_meant():
    _, labels = part_graph(10, ROWS, options=Options(ufactor=1500))
    assert 80 < np.bincount(labels).max() <= 200


@pytest.mark.parametrize("ncuts", [1, 3])
def test_an_excess_warns_once(ncuts):
    with pytest.warns(partita.BalanceWarning, match="vertex 1 alone") as caught:
        part_graph(2, PATH, vweights=[1, 9, 1], options=Options(ncuts=ncuts, ufactor=1))
    assert [warning.filename for warning in caught] == [__file__]


def test_sizes_count_in_the_volume():
    sizes = np.random.default_rng(0).integers(1, 50, 800)
    neighbours = np.split(MESH.indices, MESH.indptr[1:-1])
    options = Options(objtype=pymetis.ObjType.VOL)

    def volume(labels):
        others = [{labels[u] for u in neighbours[v]} - {labels[v]} for v in range(800)]
        return sizes @ list(map(len, others))

    cost, labels = part_graph(10, ROWS, vsize=sizes, options=options)
    assert cost == volume(labels) < volume(part_graph(10, ROWS, options=options).vertex_part)


def test_arrays_may_hold_an_unsymmetric_pattern():
    one_way = CSRAdjacency([0, 1, 2, 3, 3], [1, 2, 3])
    assert part_graph(2, one_way) == part_graph(2, [[1], [0, 2], [1, 3], [2]])
    with pytest.raises(partita.GraphError, match="one direction"):
        part_graph(2, one_way, eweights=[1, 2, 3])


def test_the_codes_are_also_in_the_module_of_the_bindings(real):
    ours, theirs = (importlib.import_module(f"{m.__name__}._internal") for m in (pymetis, real))
    for name in ours.__all__:
        for code in public(getattr(theirs, name)):
            assert getattr(getattr(ours, name), code) == getattr(getattr(theirs, name), code)


def test_contiguity_holds_in_every_mode():
    matrix = graphs.disjoint(graphs.mesh(300), graphs.grid(10, 10))
    graph = CSRAdjacency(matrix.indptr, matrix.indices)
    _, labels = part_graph(4, graph, options=Options(contig=1, ufactor=30))
    assert audit.split_parts(matrix, np.array(labels)) == []


def test_several_weights_per_vertex():
    weights = np.c_[np.ones(800, int), np.arange(800) < 200]
    result = part_graph(4, ROWS, vweights=weights.ravel())
    assert result == part_graph(4, ROWS, vweights=weights)
    assert (recount.part_weights(np.array(result.vertex_part), 4, weights) <= [202, 50]).all()


def test_inputs_that_pymetis_refuses():
    assert part_graph(2, PATH, eweights=[2.5, 2.5, 0.5, 0.5]).edge_cuts == 0.5
    assert list(part_graph(2, PATH, tpwgts=np.array([0.0, 1.0])).vertex_part) == [1, 1, 1]
    assert list(part_graph(4, PATH, vweights=[1, 3, 2], tpwgts=[0.1, 0.2, 0.3, 0.4])[1]) == [
        1,
        3,
        2,
    ]
    looped = [[0, 1], [0, 1, 2], [1, 2]]
    assert part_graph(2, looped) == part_graph(2, PATH)
    assert pymetis.nested_dissection(looped) == pymetis.nested_dissection(PATH)
    assert list(map(list, pymetis.nested_dissection([]))) == [[], []]
    assert pymetis.verify_nd([0, 1], [0]) == pymetis.verify_nd([0, 5], [0, 1]) == 2


def test_repeats_that_the_ends_count_differently_count_once():
    assert part_graph(2, [[1, 1], [0]]).edge_cuts == 1


def test_numbering_from_one():
    def shifted(values):
        return [value + 1 for value in values]

    options = Options(numbering=1)
    fortran = CSRAdjacency(MESH.indptr + 1, MESH.indices + 1)
    for k in 1, 3:
        cut, labels = part_graph(k, ROWS)
        result = part_graph(k, fortran, options=options)
        assert (result.edge_cuts, list(result.vertex_part)) == (cut, shifted(labels))
        expected = map(shifted, part_mesh(k, QUADS)[1:])
        assert list(map(list, part_mesh(k, QUADS + 1, options)[1:])) == list(expected)
    ordering = pymetis.nested_dissection(fortran, options=options)
    assert list(map(list, ordering)) == list(map(shifted, pymetis.nested_dissection(ROWS)))
    for path in [[2], [1, 3], [2]], {1: [2], 2: [1, 3], 3: [2]}:
        assert list(part_graph(2, path, options=options)[1]) == shifted(part_graph(2, PATH)[1])


@pytest.mark.parametrize("k", [1, 3])
@pytest.mark.parametrize("gtype", [GType.NODAL, GType.DUAL])
def test_a_gap_in_the_nodes_gets_no_part(k, gtype):
    cut, elements, nodes = part_mesh(k, QUADS, gtype=gtype)
    gapped = part_mesh(k, 2 * QUADS + 1, gtype=gtype)
    assert (gapped.edge_cuts, gapped.element_part) == (cut, elements)
    assert gapped.vertex_part[1::2] == nodes and set(gapped.vertex_part[::2]) == {-1}


def test_options_stand_in_for_the_arguments_of_a_mesh():
    expected = part_mesh(3, QUADS, gtype=GType.DUAL, ncommon=2)
    assert part_mesh(3, QUADS, Options(gtype=GType.DUAL, ncommon=2)) == expected
    assert (
        part_mesh(3, QUADS, Options(gtype=GType.NODAL, ncommon=3), None, GType.DUAL, 2) == expected
    )


@given(
    cells=st.lists(st.lists(st.integers(0, 14), min_size=1, max_size=5, unique=True), max_size=14),
    k=st.integers(2, 16),
    ncommon=st.integers(1, 4),
)
def test_any_mesh_reports_the_cut_of_its_graph(cells, k, ncommon):
    cut, elements, nodes = part_mesh(k, cells, gtype=GType.DUAL, ncommon=ncommon)
    assert cut == sum(
        len(set(cells[a]) & set(cells[b]))
        >= max(1, min(ncommon, len(cells[a]) - 1, len(cells[b]) - 1))
        for a, b in combinations(range(len(cells)), 2)
        if elements[a] != elements[b]
    )
    for node, part in enumerate(nodes):
        around = [elements[index] for index, cell in enumerate(cells) if node in cell]
        assert part in (around or [-1])

    cut, elements, nodes = part_mesh(k, cells)
    pairs = {pair for cell in cells for pair in combinations(sorted(cell), 2)}
    assert cut == sum(nodes[a] != nodes[b] for a, b in pairs)
    for part, cell in zip(elements, cells, strict=True):
        assert 0 <= part < k and part in [nodes[node] for node in cell]


def test_inputs_are_not_changed():
    options, graph = Options(seed=1), CSRAdjacency(MESH.indptr.copy(), MESH.indices.copy())
    with pytest.warns(DeprecationWarning) as caught:
        part_graph(9, graph, contiguous=True, options=options)
    assert caught[0].filename == __file__
    assert vars(options) == {"seed": 1}
    assert np.array_equal(graph.adjacent, MESH.indices)
    lists = defaultdict(list, {0: [2], 2: [0]})
    with pytest.raises(partita.GraphError, match="1 is missing"):
        part_graph(2, lists)
    assert list(lists) == [0, 2]


def test_options_and_results_pickle():
    for thing in part_graph(2, PATH), part_mesh(2, QUADS), CSRAdjacency([0], []):
        assert pickle.loads(pickle.dumps(thing)) == thing
    options = Options(seed=np.int64(3))
    assert pickle.loads(pickle.dumps(options)).seed == copy.deepcopy(options).seed == 3


@pytest.mark.parametrize("name", ["ubvec", "tpwgts"])
def test_an_option_that_cannot_hold_its_value_warns(name):
    with pytest.warns(UserWarning, match=f"Options.{name} has no effect"):
        part_graph(2, PATH, options=Options(**{name: 1}))


@pytest.mark.parametrize(
    ("adjacency", "arguments", "error", "message"),
    [
        ([[1], []], {}, partita.GraphError, r"\(0, 1\) .* one direction .* both ends"),
        ([[5], [0]], {}, partita.GraphError, "vertex 0 has neighbour 5"),
        ([[-1], [0]], {}, partita.GraphError, "vertex 0 has neighbour -1"),
        ([[0.5], [0]], {}, partita.GraphError, "whole"),
        ([1, 0], {}, TypeError, "in each row"),
        (7, {}, TypeError, "not int"),
        (MESH, {}, TypeError, "CSRAdjacency"),
        (CSRAdjacency([0, 1, 5], [1, 0]), {}, partita.GraphError, "5"),
        (CSRAdjacency([], []), {}, partita.GraphError, "indptr|xadj"),
        (PATH, {"vweights": [1, 1]}, partita.GraphError, r"\(2,\) for 3"),
        (PATH, {"vweights": [1, -1, 1]}, partita.GraphError, "vertex 1"),
        (PATH, {"vsize": [1, 1]}, partita.GraphError, r"vsize .* \(2,\) for 3"),
        (PATH, {"eweights": [1, 1]}, partita.GraphError, "2 for 4"),
        (PATH, {"eweights": [1, 2, 1, 1]}, partita.GraphError, r"\(0, 1\)"),
        (PATH, {"tpwgts": [0, 0]}, ValueError, "all be 0"),
        (PATH, {"tpwgts": [1, np.nan]}, ValueError, r"\[1\] is nan"),
        (PATH, {"options": {"seed": 1}}, TypeError, "not dict"),
        (PATH, {"options": Options(numbering=1)}, partita.GraphError, "counts from 1"),
        (PATH, {"options": Options(ufactor=-2)}, RuntimeError, "ufactor"),
        (PATH, {"options": Options(ptype=2)}, RuntimeError, "ptype"),
        (PATH, {"options": Options(objtype=pymetis.ObjType.NODE)}, RuntimeError, "objtype"),
    ],
)
def test_bad_input_is_named(adjacency, arguments, error, message):
    with pytest.raises(error, match=message):
        part_graph(2, adjacency, **arguments)


@pytest.mark.parametrize("k", [1, 2])
@pytest.mark.parametrize(
    ("cells", "message"), [([[0, -1]], "-1"), ([[0, 2**30]], "too large"), ([[0, 1], []], "cell 1")]
)
def test_a_bad_mesh_is_named(k, cells, message):
    with pytest.raises(partita.GraphError, match=message):
        part_mesh(k, cells)


def test_the_ordering_takes_one_weight_per_vertex():
    with pytest.raises(partita.GraphError, match="6 for 3"):
        pymetis.nested_dissection(PATH, vweights=[1] * 6)
