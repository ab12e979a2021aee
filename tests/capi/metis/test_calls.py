"""What the differential test leaves out: names, mismatches, and the likeness to Python's calls."""

import ctypes
import subprocess

import numpy as np
import pytest
from benches.capi.inputs import lattice
from helpers.libmetis import BUILDS, ERROR_INPUT, OK, Build, system_library

import partita
from partita.compat import pymetis

GRID = lattice(30, 20)


def part_graph(library, k, caller=None, name="METIS_PartGraphKway", **given):
    """The status and the labels, for a program that was built for `caller`."""
    caller, graph, first = caller or library, given.get("graph", GRID), given.get("first", 0)
    # The spare entries keep a wider library within the arrays.
    count, one, k = (caller.indices([each, 0]) for each in (graph.shape[0], 1, k))
    rows = caller.indices(graph.indptr + first), caller.indices(graph.indices + first)
    cut, part = caller.indices([0, 0]), caller.indices([-7] * graph.shape[0])
    wishes = [given.get(each) for each in ("tpwgts", "ubvec", "options")]
    return library.call(name, count, one, *rows, None, None, None, k, *wishes, cut, part), part


def exported(library):
    lines = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
    return {line.split()[-1] for line in lines.splitlines()}


def test_each_public_name_of_metis_is_there():
    names = exported(system_library("libmetis.so"))
    public = {name for name in names if name.lower().startswith("metis_")}
    assert len(public) >= 48
    assert public <= exported(Build().library)


@pytest.mark.parametrize(
    "name", ["METIS_NODEND", "metis_nodend", "metis_nodend_", "metis_nodend__"]
)
def test_fortran_orders_from_one(name):
    build = Build()
    rows = build.indices(GRID.indptr + 1), build.indices(GRID.indices + 1)
    perm, iperm = build.indices([0] * 600), build.indices([0] * 600)
    options = build.options(numbering=1)
    assert build.call(name, build.indices(600), *rows, None, options, perm, iperm) == OK
    assert np.array_equal(perm - 1, partita.nested_dissection(GRID))
    assert np.array_equal(iperm - 1, np.argsort(perm))


@pytest.mark.parametrize("build", BUILDS, ids=str)
@pytest.mark.parametrize("preset", ["fast", "default"])
def test_labels_are_those_of_python(build, preset, monkeypatch):
    monkeypatch.setenv("PARTITA_PRESET", preset)
    targets = [0.1, 0.2, 0.3, 0.4]
    expected = partita.partition(GRID, 4, imbalance=0.05, targets=targets, seed=7, preset=preset)
    for limit in {"options": build.options(seed=7, ufactor=50)}, {"ubvec": build.reals(1.05)}:
        given = {"options": build.options(seed=7), "tpwgts": build.reals(targets)} | limit
        status, part = part_graph(build, 4, **given)
        assert (status, part.tolist()) == (OK, expected.labels.tolist())


def test_recursive_bisection_is_that_of_pymetis():
    options = Build().options(rtype=1)
    _, part = part_graph(Build(), 6, name="METIS_PartGraphRecursive", options=options)
    _, expected = pymetis.part_graph(6, pymetis.CSRAdjacency(GRID.indptr, GRID.indices))
    assert part.tolist() == list(expected)


@pytest.mark.parametrize(
    ("library", "caller", "codes"),
    [
        (Build(), Build("5.2"), {"ufactor": 50}),
        (Build(), Build("5.2"), {"seed": 42}),
        (Build(), Build("5.2"), {"numbering": 0}),
        (Build(), Build("5.2"), {"numbering": 1}),
        (Build("5.2"), Build(), {"numbering": 0}),
        (Build("5.2"), Build(), {"numbering": 1}),
        (Build(), Build("5.1", 64), {}),
        (Build(), Build("5.1", 64), {"numbering": 1}),
        (Build("5.1", 64), Build(), {}),
        (Build("5.2", 64), Build("5.2"), {"numbering": 1}),
        (Build("5.1", 64), Build("5.1", 64, 64), {}),
        (Build("5.1", 64, 64), Build("5.1", 64), {}),
    ],
    ids=str,
)
def test_a_mismatch_names_the_cure(library, caller, codes, capfd):
    given = {"options": caller.options(**codes), "first": codes.get("numbering", 0)}
    given["tpwgts"] = caller.reals([0.1, 0.2, 0.3, 0.4])
    status, part = part_graph(library, 4, caller, **given)
    assert (status, set(part)) == (ERROR_INPUT, {-7})
    assert f"`partita run {' '.join(caller.flags)}`" in capfd.readouterr().err
    assert part_graph(caller, 4, **given)[0] == OK


def test_other_errors_are_silent_until_the_log_is_asked_for(capfd, monkeypatch):
    assert part_graph(Build(), 0)[0] == ERROR_INPUT
    assert capfd.readouterr() == ("", "")
    monkeypatch.setenv("PARTITA_LOG", "1")
    part_graph(Build(), 0)
    assert "nparts cannot be 0" in capfd.readouterr().err


def test_the_c_librarys_random_numbers_go_on():
    libc = ctypes.CDLL(None)
    libc.srand(5)
    expected = libc.rand(), libc.rand()
    libc.srand(5)
    first = libc.rand()
    assert part_graph(Build(), 4)[0] == OK
    assert (first, libc.rand()) == expected


def test_the_most_parts_take_no_memory():
    status, part = part_graph(Build(), 2**31 - 1)
    assert (status, len(set(part))) == (OK, 600)


@pytest.mark.parametrize("build", BUILDS, ids=str)
def test_element_balance_is_the_largest_part_over_the_mean(build):
    function = ctypes.CDLL(str(build.library))["libmetis__ComputeElementBalance"]
    index = getattr(ctypes, f"c_int{build.index_bits}")
    function.restype = ctypes.c_double if build.real_bits == 64 else ctypes.c_float
    part = build.indices([0, 2, 2, 2])
    assert function(index(4), index(3), ctypes.c_void_p(part.ctypes.data)) == 2.25


def test_refinement_thins_a_separator_where_the_markers_allow():
    build, column = Build(), np.arange(600) % 30
    rows = build.indices(GRID.indptr), build.indices(GRID.indices)
    for marker, expected in (-1, 20), (0, 20), (2, 60):
        where = build.indices(np.select([column < 14, column > 16], [0, 1], 2))
        markers = build.indices([marker] * 600)
        xadj, adjncy, *arrays = (ctypes.c_void_p(a.ctypes.data) for a in (*rows, where, markers))
        refine = ctypes.CDLL(str(build.library)).METIS_NodeRefine
        assert refine(600, xadj, None, adjncy, *arrays, ctypes.c_float(1.2)) == OK
        assert np.count_nonzero(where == 2) == expected
