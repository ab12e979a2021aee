"""The kinds of fault that fuzzing has found."""

import zipfile

import numpy as np
import pytest
from scipy import sparse

import partita


@pytest.fixture
def file(tmp_path):
    return tmp_path / "data"


def test_a_name_with_and_without_its_guard_is_one_vertex(file):
    file.write_text("from,to\na,=1\n'=1,b\nb,''=1\n")
    graph = partita.read_graph(file)
    assert (graph.names, graph.num_edges) == (("a", "=1", "b", "'=1"), 3)


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
def test_names_that_decode_alike_are_refused(file):
    file.write_bytes(b"from,to\na\x81,a\x8d\n")
    with pytest.raises(partita.FormatError, match="differ only in lost characters"):
        partita.read_graph(file)


def matrix_file(path, **changes):
    """An edge, as `write_graph` stores it."""
    partita.write_graph(path, [[0, 1], [1, 0]], "npz")
    with np.load(path) as old:
        members = dict(old) | changes
    with open(path, "wb") as new:
        np.savez(new, **members)
    return path


@pytest.mark.parametrize("names", [["a", "a"], [3, 3], [np.nan, 1.5]])
def test_the_names_in_an_archive_must_tell_vertices_apart(file, names):
    with pytest.raises(partita.FormatError, match="must differ"):
        partita.read_graph(matrix_file(file, names=names))


def test_points_need_coordinates(file):
    file.write_text("v\nv\nv\nf 1 2 3\n")
    with pytest.raises(partita.FormatError, match="line 1: this vertex lacks a coordinate"):
        partita.read_mesh(file, "obj")


@pytest.mark.parametrize("weights", [None, "abs"])
@pytest.mark.parametrize(
    "changes",
    [
        {"indptr": [0, 2**30, 0]},
        {"indptr": [0, 2**63 - 1, -(2**62), 2], "shape": [3, 3]},
        {"format": "csc", "indptr": [0, 2**30, 0], "shape": [3, 2]},
        {"format": "dia", "offsets": [-(2**31)], "data": [[1, 1]]},
    ],
    ids=["ends at 0", "overflows", "by columns", "diagonal"],
)
def test_wild_indices_never_reach_scipy(file, changes, weights):
    with pytest.raises(partita.FormatError, match=r"indptr|diagonal"):
        partita.read_graph(matrix_file(file, **changes), weights=weights)


@pytest.mark.parametrize("mark", [";", "\t"])
def test_a_mark_between_quotes_is_no_separator(file, mark):
    file.write_text(f'from,to\na,"b{mark}c"\na,"d{mark}e"\n')
    assert partita.read_graph(file).names == ("a", f"b{mark}c", f"d{mark}e")


def test_written_names_that_look_like_rows_of_numbers_come_back(file):
    file.write_text("from;to\n1 2;3 4\n")
    partita.write_graph(file, partita.read_graph(file), "csv")
    assert partita.read_graph(file).names == ("1 2", "3 4")


def test_a_coordinate_file_needs_a_column_of_numbers(file):
    file.write_text("1,2\na,b\n")
    with pytest.raises(partita.FormatError, match="no coordinates"):
        partita.read_coordinates(file, header=True)


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_quoted_no_break_space_makes_a_name_in_any_encoding(file, encoding):
    file.write_text('from,to\n2,"\xa02"\n', encoding)
    assert partita.read_graph(file).names == ("2", "\xa02")


@pytest.mark.parametrize("format", ["edge-list", "csv", "tsv"])
@pytest.mark.parametrize("name", ["{}", "b{}", "{'b'}"])
def test_braces_in_a_name_are_no_attributes(file, name, format):
    file.write_text(f'from,to\na,"{name}"\n')
    partita.write_graph(file, partita.read_graph(file), format)
    assert partita.read_graph(file).names == ("a", name)


@pytest.mark.parametrize("member", ["names", "vertex_weights", "coordinates"])
def test_each_member_of_an_archive_must_be_an_array(file, member):
    with zipfile.ZipFile(matrix_file(file), "a") as archive:
        archive.writestr(f"{member}.npy", b"text")
    with pytest.raises(partita.FormatError, match=f"'{member}.npy' is no array"):
        partita.read_graph(file)


@pytest.mark.parametrize("dtype", ["<f2", ">f2"])
def test_values_of_a_type_that_scipy_cannot_convert(file, dtype):
    data = np.full((2, 2), 1.5, dtype)
    graph = partita.read_graph(matrix_file(file, format="dia", offsets=[-1, 1], data=data))
    assert graph.to_scipy().toarray().tolist() == [[0, 1.5], [1.5, 0]]


@pytest.mark.parametrize("value", [2**30, -5])
@pytest.mark.parametrize(
    ("layout", "name"),
    [
        ("coo", "row"),
        ("coo", "col"),
        ("csc", "indices"),
        ("csc", "indptr"),
        ("csr", "indptr"),
        ("bsr", "indices"),
        ("bsr", "indptr"),
    ],
)
def test_a_sparse_matrix_that_was_damaged_in_place_is_refused(layout, name, value):
    for shape, weights in ((3, 3), None), ((3, 3), "abs"), ((3, 5), None):
        matrix = sparse.coo_array(np.ones(shape)).asformat(layout)
        getattr(matrix, name)[-1 if len(getattr(matrix, name)) < 3 else 1] = value
        with pytest.raises(partita.GraphError):
            partita.Graph.from_matrix(matrix, weights=weights)
