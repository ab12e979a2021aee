"""The graph formats, judged by SciPy, by METIS's and Scotch's own checkers, and by hand."""

import contextlib
import csv
import shutil
import subprocess
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
from helpers.paths import SHARED
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import partita

SAMPLES = SHARED / "formats"
SUFFIXES = [".graph", ".chaco", ".grf", ".mtx", ".npz", ".edges", ".txt", ".csv", ".tsv"]
# Vertices 2 and 5 have no neighbour.
EDGES = [[0, 1], [1, 3], [3, 0], [3, 4]]
BOEING = """\
A title                                                                 KEY
             4             1             1             2
RUA                        3             3             4             0
(4I1)           (4I1)           (1P,2D10.3)
1345
2313
-2.500D+00-1.000-001
    15.000 4.000E+00
"""


def example(weights=(4, 5, 6, 7), **vertex_data):
    return partita.Graph.from_edges(EDGES, weights, num_vertices=6, **vertex_data)


def rows(graph):
    matrix = graph.to_scipy()
    return matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, name="in", **options):
    Path(name).write_text(text, encoding="utf-8")
    return partita.read_graph(name, **options)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("weights", [None, [4, 0, 2**40, 7], [0.1, 1.234, -3, 1e-30]])
def test_edges_survive_a_round_trip_under_any_name(suffix, weights):
    graph, name = example(weights), f"OUT{suffix.upper()}.GZ"
    if suffix == ".grf" and weights and weights[0] == 0.1:
        with pytest.raises(ValueError, match="fractional or negative edge weights"):
            partita.write_graph(name, graph)
        return
    partita.write_graph(name, graph)
    shutil.copy(name, "nameless")
    for file in (name, "nameless"):
        copy = partita.read_graph(file)
        assert (rows(copy), copy.names) == (rows(graph), None)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("count", [0, 1, 3])
def test_a_graph_with_no_edge_survives(suffix, count):
    partita.write_graph(f"out{suffix}", partita.Graph.from_edges([], num_vertices=count))
    copy = partita.read_graph(f"out{suffix}")
    assert (copy.num_vertices, copy.num_edges) == (count, 0)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    ("attribute", "values", "holders"),
    [
        ("vertex_weights", [3, 1, 4, 1, 5, 0], ".graph .chaco .grf .npz"),
        ("vertex_weights", [3, 1, 4, 1, 5, 0.5], ".graph .chaco .npz"),
        ("vertex_weights", [[1, 2]] * 6, ".graph .npz"),
        ("vertex_sizes", [1, 2, 3, 4, 5, 6], ".graph .npz"),
    ],
)
def test_weights_are_kept_or_dropped_on_request(suffix, attribute, values, holders):
    graph, name = example(**{attribute: values}), f"out{suffix}"
    if suffix in holders.split():
        partita.write_graph(name, graph)
    else:
        with pytest.raises(ValueError, match="drop_weights"):
            partita.write_graph(name, graph)
        assert not Path(name).exists()
        partita.write_graph(name, graph, drop_weights=True)
        values = [1] * 6
    copy = partita.read_graph(name)
    assert (rows(copy), getattr(copy, attribute).tolist()) == (rows(graph), values)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    ("names", "holders"),
    [
        ([9, 0, 70, 3], ".grf .npz .edges .txt .csv .tsv"),
        (["#a", "=1+1", 'b "c",\nd', "'-é "], ".npz .edges .txt .csv .tsv"),
        (["source", "target", "007", "SOURCE"], ".npz .edges .txt .csv .tsv"),
    ],
)
def test_names_are_kept_or_dropped_with_a_warning(suffix, names, holders):
    source, name = nx.path_graph(names), f"out{suffix}"
    if suffix not in holders.split():
        with pytest.warns(UserWarning, match="names") as caught:
            partita.write_graph(name, source)
        assert caught[0].filename == __file__
        return
    partita.write_graph(name, source)
    copy = partita.read_graph(name)
    found = nx.relabel_nodes(nx.Graph(copy.to_scipy()), dict(enumerate(copy.names)))
    assert nx.utils.edges_equal(found.edges, source.edges)


def test_only_npz_holds_coordinates():
    graph = example(coordinates=np.arange(12).reshape(6, 2))
    partita.write_graph("out.npz", graph)
    assert np.array_equal(partita.read_graph("out.npz").coordinates, graph.coordinates)
    with pytest.warns(UserWarning, match="coordinates"):
        partita.write_graph("out.graph", graph)


def test_scipy_reads_our_matrices():
    for name, reader in [("out.mtx", scipy.io.mmread), ("out.npz", sparse.load_npz)]:
        partita.write_graph(name, example())
        assert np.array_equal(reader(name).toarray(), example().to_scipy().toarray())


@pytest.mark.parametrize("kind", ["real", "integer", "complex"])
@pytest.mark.parametrize("is_dense", [False, True])
@pytest.mark.parametrize(
    "symmetry", ["general", "wide", "symmetric", "skew-symmetric", "hermitian"]
)
def test_we_read_scipys_matrices(kind, is_dense, symmetry):
    rng = np.random.default_rng(0)
    table = rng.integers(-9, 9, (7, 7)) * (rng.random((7, 7)) < 0.3)
    table = table * {"real": 0.25, "integer": 1, "complex": 3 + 4j}[kind]
    mirror = {"symmetric": table.T, "skew-symmetric": -table.T, "hermitian": table.T.conj()}
    table = table[:4] if symmetry == "wide" else table + mirror.get(symmetry, 0)
    matrix = sparse.csc_array(table)
    stated = symmetry.replace("wide", "general")
    scipy.io.mmwrite("in.mtx", table if is_dense else matrix, symmetry=stated)
    sparse.save_npz("in.npz", matrix)
    files = ["in.mtx", "in.npz"]
    if kind != "complex" and symmetry != "wide":
        scipy.io.hb_write("in.hb", matrix)
        files.append("in.hb")
    expected = np.abs(table)
    if symmetry == "wide":
        expected = np.pad(expected, [(0, 7), (4, 0)])
    expected = np.maximum(expected, expected.T) * (1 - np.eye(len(expected)))
    for file in files:
        assert np.array_equal(partita.read_graph(file).to_scipy().toarray(), expected > 0)
        assert np.allclose(partita.read_graph(file, weights="abs").to_scipy().toarray(), expected)


def test_fortran_fields_may_touch_and_be_scaled():
    table = read(BOEING, weights="abs").to_scipy().toarray()
    assert table.tolist() == [[0, 2.5, 0.1], [2.5, 0, 0], [0.1, 0, 0]]
    assert read(BOEING.replace("15.000", "95.000"), weights="abs").to_scipy()[0, 1] == 9.5


def test_the_first_column_is_a_number_in_chaco_and_a_size_in_metis():
    text = "3 2 111\n1 7 2 4\n2 8 1 4 3 5\n3 9 2 5\n"
    assert read(text, format="metis").vertex_sizes.tolist() == [1, 2, 3]
    assert read(text, format="chaco").vertex_sizes.tolist() == [1, 1, 1]
    with pytest.warns(UserWarning, match='format="chaco" or format="metis"'):
        assert read(text).vertex_sizes.tolist() == [1, 1, 1]
    continued = read(text.replace(" 3 5", "\n2 3 5"))
    assert rows(continued) == ([0, 1, 3, 4], [1, 0, 2, 1], [4, 4, 5, 5])
    assert continued.vertex_weights.tolist() == [7, 8, 9]


def test_scotch_names_neighbours_by_label_after_the_weight():
    graph = read("0\n3 4\n1 111\n30 7 1 4 0\n0 8 2\n4 30 5 12\n12 9 1 5 0\n")
    assert rows(graph) == ([0, 1, 3, 4], [1, 0, 2, 1], [4, 4, 5, 5])
    assert (graph.names, graph.vertex_weights.tolist()) == ((30, 0, 12), [7, 8, 9])


@pytest.mark.parametrize(
    "graph",
    [example(None), example(vertex_weights=[3, 1, 4, 1, 5, 9]), nx.path_graph([9, 0, 70, 3])],
)
@pytest.mark.parametrize(
    ("checker", "name", "verdict"),
    [("graphchk", "out.graph", "is correct"), ("gtst", "out.grf", "nbr={}")],
)
def test_the_formats_own_checkers_accept_our_files(graph, checker, name, verdict):
    if not shutil.which(checker):
        pytest.skip(f"needs {checker}")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        partita.write_graph(name, graph)
    done = subprocess.run([checker, name], capture_output=True, text=True, check=True)
    assert verdict.format(partita.read_graph(name).num_edges) in done.stdout
    assert not done.stderr


BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("a.mtx", "2 2 1\n1 2 3\n", 1, "%%MatrixMarket"),
        ("a", BANNER.replace("real", "text"), 1, "found 'text'"),
        ("a", BANNER + "%\n2 2\n", 3, "rows, columns and entries"),
        ("a", BANNER + "2 2 2\n1 2 3\n", 2, "promises 2 entries"),
        ("a", BANNER + "2 2 2\n1 2 3\n\n0 1 1\n", 5, "index 0"),
        ("a", BANNER + "2 2 2\n1 2 3\nx 1 1\n", 4, "found 'x'"),
        ("a", BANNER + "2 2 1\n1 2\n", 3, "3 columns"),
        ("a", BANNER + "2000000000 2000000000 0\n", 2, "too large"),
        ("a", BOEING.replace("RUA", "RUE"), 3, "elements"),
        ("a", BOEING.replace("1345", "1435"), 5, "pointers"),
        ("a", BOEING.replace("2313", "2413"), 6, "row 4"),
        ("a", BOEING[: BOEING.index("2313")], 6, "missing"),
        ("a", "0\n2 2\n0 000\n1 1\n1 2\n", 5, "neighbour 2"),
        ("a", "0\n2 4\n0 000\n1 1\n1 0\n", 2, "4 arcs"),
        ("a", "0\n2 2\n0 000\n1 1\n", 4, "file ends"),
        ("a", "0\n2 0\n0 100\n5 0\n5 0\n", 5, "label 5"),
        ("a", "0\n3 2\n0 100\n5 1 7\n6 1 7\n7 0\n", 4, r"edge \(5, 7\)"),
        ("a.chaco", "2 1 100\n1 2\n3 1\n", 3, "vertex number 2"),
        ("a", "4 4\n2 4\n1 3\n2 4\n3 2\n", 2, "one direction.*format="),
        ("a.csv", "1,2,n/a\n2,3,1\n3,4,1\n", 1, "n/a"),
        ("a.csv", "Al,Bo,n/a\nBo,Cy,1\nCy,Di,1\n", 1, "n/a"),
        ("a.csv", "7,\n2,3\n3,4\n", 1, "column 2 is empty"),
        ("a.csv", ",2,5\n2,3,1\n3,4,1\n", 1, "column 1 is empty"),
        ("a.csv", "from,to\n1,2\n3\n4,5\n", 3, "column 2 is empty"),
        ("a.csv", 'from,to\n1,2\n"3,4\n', 3, "quote"),
        ("a.csv", "from,to,weight\n1,2,3\n1,3,0,5\n2,3,1\n", 3, "3 columns"),
        ("a.csv", "from,to,weight\n1,2,3\n1,3,nan\n", 3, "nan"),
    ],
)
def test_a_broken_file_gets_its_name_line_and_cause(name, text, line, cause):
    with pytest.raises(partita.FormatError, match=f"^{name}, line {line}: .*{cause}"):
        read(text, name)


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.MSH", ""), ("a", "$MeshFormat\n"), ("a.mesh", "1 1\n"), ("a", "2\n1 2 3\n2 3 4\n")],
)
def test_a_mesh_is_pointed_to_its_own_reader(name, text):
    with pytest.raises(partita.FormatError, match=r"dual_graph\(read_mesh"):
        read(text, name)


def test_an_option_that_the_format_cannot_use_is_refused():
    with pytest.raises(ValueError, match="no use for weights"):
        read("2 1\n2\n1\n", weights="abs")
    with pytest.raises(ValueError, match="harwell-boeing"):
        partita.write_graph("out.rua", example())


@pytest.mark.parametrize("suffix", [".chaco", ".grf", ".mtx", ".npz", ".txt", ".csv", ".rua"])
@given(st.integers(0, 2000), st.integers(0, 4), st.text('019 -.,;"\n\t%e\0é', max_size=3))
def test_damage_gives_a_graph_or_a_format_error(tmp_path_factory, suffix, place, length, text):
    file = tmp_path_factory.getbasetemp() / f"damaged{suffix}"
    file.write_text(BOEING) if suffix == ".rua" else partita.write_graph(file, example())
    data = file.read_bytes()
    place %= len(data)
    file.write_bytes(data[:place] + text.encode() + data[place + length :])
    with warnings.catch_warnings(), contextlib.suppress(partita.FormatError):
        warnings.simplefilter("ignore", UserWarning)
        matrix = partita.read_graph(file).to_scipy()
        assert (matrix != matrix.T).nnz == 0


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="needs the sample files")
def test_files_written_by_other_tools():
    index = list(csv.reader((SAMPLES / "index.csv").read_text(encoding="utf-8").splitlines()))
    kinds = ("metis", "chaco", "scotch", "matrix-market", "harwell-boeing", "edge-list")
    samples = [row for row in index if row[1] in kinds]
    assert {row[1] for row in samples} == set(kinds)
    for name, _, vertices, edges, *_ in samples:
        shutil.copyfile(SAMPLES / name, "nameless")
        for file in (SAMPLES / name, "nameless"):
            graph = partita.read_graph(file)
            assert (graph.num_vertices, graph.num_edges) == (int(vertices), int(edges)), name
    for name, count in [("film.coords", 286), ("GR-3117-pts.csv", 3117), ("3elt.xyz.gz", 4720)]:
        assert partita.read_coordinates(SAMPLES / name).shape == (count, 2)
    for name, k in [("h3.tgt", 8), ("t2x4x8.tgt", 64)]:
        assert partita.read_topology(SAMPLES / name).k == k
