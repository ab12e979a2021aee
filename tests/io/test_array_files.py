"""`.npy` and `.mat` files, judged by NumPy and SciPy."""

import contextlib
import random
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from scipy import sparse

import partita

EDGES = np.array([[0, 1], [1, 2], [3, 2], [0, 3]])
RING = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
MATRIX = sparse.csc_matrix([[4.0, -2, 0], [0, 0, 0], [0, 7, 1]])
MAGNITUDES = [[0, 2, 0], [2, 0, 7], [0, 7, 0]]
SAVINGS = [{"format": "4"}, {}, {"do_compression": True}]
# MATLAB itself wrote these, on machines of both byte orders.
FROM_MATLAB = sorted((Path(scipy.io.__file__).parent / "matlab/tests/data").glob("testsparse*.mat"))


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def dense(path, **options):
    return partita.read_graph(path, **options).to_scipy().toarray().tolist()


def saved(array):
    with open("array", "wb") as file:
        np.save(file, array)
    return "array"


@pytest.mark.parametrize("dtype", ["i8", ">i4", "u1", "f2", "f8"])
@pytest.mark.parametrize("array", [EDGES, EDGES.T, EDGES + 1, np.array(RING)])
def test_arrays_of_edges_and_square_matrices(array, dtype):
    assert dense(saved(array.astype(dtype))) == RING


def test_a_third_column_is_the_weight():
    assert dense(saved(np.column_stack([EDGES, [2.5] * 4]))) == (2.5 * np.array(RING)).tolist()


@pytest.mark.parametrize(
    ("array", "counts"),
    [
        ([[0, 1], [2, 3]], {"edges": (4, 2), "edge-index": (4, 2), "matrix": (2, 1)}),
        ([[0, 1, 2], [1, 2, 3]], {"edges": (3, 2), "edge-index": (4, 3)}),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], {"edges": (2, 1), "matrix": (3, 3)}),
    ],
)
def test_an_ambiguous_shape_needs_the_layout(array, counts):
    with pytest.raises(partita.FormatError, match=".*".join(f'layout="{key}"' for key in counts)):
        partita.read_graph(saved(array))
    for layout, expected in counts.items():
        graph = partita.read_graph("array", layout=layout)
        assert (graph.num_vertices, graph.num_edges) == expected


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (EDGES + 0.5, "whole vertices"),
        (np.ones((4, 5)), "not square"),
        (np.arange(6), "two axes"),
        (EDGES.astype(str), "expected numbers"),
        (EDGES.astype(object), "numpy.save"),
    ],
)
def test_other_arrays_are_refused(array, message):
    with pytest.raises(partita.FormatError, match=message):
        partita.read_graph(saved(array))


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("matrix", [MATRIX, MATRIX * 1j, MATRIX.toarray() * 1j])
def test_the_one_matrix_of_a_matlab_file(matrix, saving):
    scipy.io.savemat("a.mat", {"n": 3, "A": matrix, "title": "text", "b": np.ones(3)}, **saving)
    assert dense("a.mat", weights="abs") == MAGNITUDES
    assert dense("a.mat") == np.sign(MAGNITUDES).tolist()


def test_suite_sparse_and_the_choice_of_a_variable():
    problem = {"name": "x", "A": MATRIX, "Zeros": sparse.csc_matrix(RING), "aux": {"e": EDGES + 1}}
    scipy.io.savemat("nameless", {"Problem": problem}, appendmat=False)
    assert dense("nameless", weights="abs") == MAGNITUDES
    assert dense("nameless", variable="Problem.aux.e") == RING
    scipy.io.savemat("two.mat", {"A": MATRIX, "B": sparse.csc_matrix(RING) > 0})
    assert dense("two.mat", variable="B", weights="abs") == RING
    for options, cause in (({}, "several"), ({"variable": "C"}, "no matrix 'C'")):
        with pytest.raises(partita.FormatError, match=rf"{cause}.*A \(3, 3\), B \(4, 4\)"):
            partita.read_graph("two.mat", **options)


@pytest.mark.parametrize("path", FROM_MATLAB, ids=lambda path: path.name)
def test_files_from_matlab_itself(path):
    (matrix,) = filter(sparse.issparse, scipy.io.loadmat(path).values())
    height = matrix.shape[0]
    assert np.array_equal(
        np.array(dense(path, weights="abs"))[:height, height:], abs(matrix.toarray())
    )


def test_version_7_3_is_refused_by_name():
    Path("a.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF")
    with pytest.raises(partita.FormatError, match=r"7\.3.*-v7"):
        partita.read_graph("a.mat")


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_damaged_matlab_file_is_at_worst_an_error(saving):
    scipy.io.savemat("a.mat", {"A": MATRIX}, **saving)
    data, generator = Path("a.mat").read_bytes(), random.Random(0)
    for place in range(len(data) - 120, len(data)):
        Path("b.mat").write_bytes(data[:place] + generator.randbytes(1) + data[place + 1 :])
        with contextlib.suppress(partita.FormatError):
            partita.read_graph("b.mat")
    Path("b.mat").write_bytes(data[:-9])
    with pytest.raises(partita.FormatError, match="cut short"):
        partita.read_graph("b.mat")
