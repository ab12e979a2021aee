"""`partita order`, and the ordering that `partita ndmetis` writes."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from helpers import graphs, meshes, processes
from scipy import sparse

import partita

MESH = graphs.shuffled(graphs.mesh(400))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(Path("g"), MESH)


def column_counts(matrix, perm):
    """The entries below the diagonal in each column of the factor, by dense elimination."""
    assert sorted(perm) == list(range(matrix.shape[0]))
    filled = matrix.toarray()[np.ix_(perm, perm)] != 0
    filled |= filled.T
    for column in range(len(perm)):
        below = column + 1 + np.flatnonzero(filled[column + 1 :, column])
        filled[np.ix_(below, below)] = True
    return np.tril(filled, -1).sum(axis=0)


def test_the_permutation_has_the_reported_fill(command):
    status, output, errors = command("order g --json")
    assert (status, errors) == (0, "")
    counts = column_counts(MESH, np.loadtxt("g.perm", int))
    assert json.loads(output) == {
        "num_vertices": 400,
        "num_edges": MESH.nnz // 2,
        "nonzeros": counts.sum(),
        "operations": (counts**2).sum(),
    }
    assert counts.sum() < column_counts(MESH, np.arange(400)).sum() / 3
    assert f"{counts.sum():,} below the diagonal" in command("order g").output


@pytest.mark.parametrize(
    "name, value", [("preset", "fast"), ("preset", "strong"), ("seed", 5), ("imbalance", 0.01)]
)
def test_an_option_acts_as_the_parameter(command, name, value):
    assert command(f"order g --{name} {value} --threads 1 -o perm.npy").status == 0
    assert np.array_equal(np.load("perm.npy"), partita.nested_dissection(MESH, **{name: value}))
    assert not np.array_equal(np.load("perm.npy"), partita.nested_dissection(MESH))


def test_an_unsymmetric_matrix_with_a_diagonal_is_ordered_by_its_pattern(command):
    matrix = sparse.eye_array(400) - 0.5 * sparse.triu(MESH)
    scipy.io.mmwrite("a.mtx", matrix)
    status, output, errors = command("order a.mtx --json -o perm.csv")
    assert (status, errors) == (0, "")
    counts = column_counts(matrix, np.loadtxt("perm.csv", int))
    assert json.loads(output)["nonzeros"] == counts.sum()


def test_the_cells_of_a_mesh_are_ordered(command):
    _, cells = meshes.quads(6, 7)
    np.savetxt("quads.mesh", cells + 1, "%d", header="42", comments="")
    report = json.loads(command("order quads.mesh --json").output)
    counts = column_counts(graphs.grid(6, 7), np.loadtxt("quads.mesh.perm", int))
    assert report["nonzeros"] == counts.sum()


@pytest.mark.parametrize(
    "line, status, cause",
    [
        ("order absent", 1, "absent: No such file"),
        ("order g -o g", 1, "would overwrite the input"),
        ("order g -o g.vtu", 2, "name of a mesh"),
        ("order -", 2, "-o must name the file"),
        ("order g --weights abs", 2, "pattern alone"),
        ("order g --imbalance 1", 1, "below 1"),
        ("ndmetis g 4", 2, "extra argument"),
        ("ndmetis -nseps=0 g", 1, "nseps must be at least 1"),
        ("ndmetis -contig g", 2, "no flag -contig"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(refused, line, status, cause):
    assert cause in refused(line, status)


@pytest.mark.parametrize(
    "flags, parameters",
    [
        ("", {"imbalance": 0.2}),
        ("-ufactor=-1 -nseps=-1 -seed=-1", {"imbalance": 0.2}),
        ("-ufactor=10 -seed=4", {"imbalance": 0.01, "seed": 4}),
        ("-nseps=3", {"imbalance": 0.2, "preset": "strong"}),
    ],
)
def test_ndmetis_writes_the_inverse_permutation(command, flags, parameters):
    output = command(f"ndmetis {flags} g").output
    perm = np.argsort(np.loadtxt("g.iperm", int))
    assert np.array_equal(perm, partita.nested_dissection(MESH, **parameters))
    assert f"  Nonzeros: {column_counts(MESH, perm).sum():.3e} \t" in output


@pytest.mark.skipif(not shutil.which("cmpfillin"), reason="needs METIS's cmpfillin")
def test_metis_counts_the_same_fill_in_the_file_of_ndmetis(command):
    [ours] = re.findall(".*Nonzeros.*", command("ndmetis g").output)
    assert ours in processes.run(["cmpfillin", "g", "g.iperm"]).stdout.splitlines()


@pytest.mark.parametrize(
    ("name", "write"),
    [("a.mtx", scipy.io.mmwrite), ("a.npz", sparse.save_npz)],
)
def test_a_rectangular_matrix_is_refused(command, name, write):
    write(name, sparse.csr_array(np.ones((2, 3))))
    done = command(f"order {name}")
    assert done.status == 1 and "square, not of shape (2, 3)" in done.errors
