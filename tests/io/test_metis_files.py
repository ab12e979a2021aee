"""METIS graph files, judged by a plain Python writer and by gpmetis."""

import itertools
import re
import shutil
import subprocess

import numpy as np
import pytest

import partita
from partita.io import _reading


@pytest.fixture
def read(tmp_path):
    def run(text, **options):
        (tmp_path / "in.graph").write_bytes(text.encode())
        return partita.read_graph(tmp_path / "in.graph", **options)

    return run


@pytest.fixture(params=[1, _reading.BLOCK_LENGTH], ids=["line by line", "at once"])
def any_blocks(request, monkeypatch):
    monkeypatch.setattr(_reading, "BLOCK_LENGTH", request.param)


def example(has_sizes, constraints, has_edge_weights):
    """A file's text, with its edge weights, vertex weights and sizes."""
    rng = np.random.default_rng(0)
    table = np.triu(rng.integers(1, 999 if has_edge_weights else 2, (30, 30)), 1)
    table *= rng.random((30, 30)) < 0.1
    table += table.T
    weights, sizes = rng.integers(1, 99, (30, constraints)), rng.integers(1, 99, (30, has_sizes))
    fmt = f" {has_sizes}{min(constraints, 1)}{has_edge_weights}".replace(" 000", "")
    lines = [f"30 {np.count_nonzero(table) // 2}{fmt}" + f" {constraints}" * (constraints > 1)]
    for v, row in enumerate(table):
        edges = [(u + 1, row[u])[: 1 + has_edge_weights] for u in np.flatnonzero(row)]
        lines.append(" ".join(map(str, itertools.chain(sizes[v], weights[v], *edges))))
    return "\n".join(lines) + "\n", table, weights, sizes


every_fmt = pytest.mark.parametrize("fmt", list(itertools.product([0, 1], [0, 1, 3], [0, 1])))


@every_fmt
def test_every_fmt_is_read_and_written(fmt, read, tmp_path, any_blocks):
    text, table, weights, sizes = example(*fmt)
    graph = read(text)
    assert np.array_equal(graph.to_scipy().toarray(), table)
    assert np.array_equal(graph.vertex_weights, weights.squeeze() if fmt[1] else np.ones(30))
    assert np.array_equal(graph.vertex_sizes, sizes.squeeze() if fmt[0] else np.ones(30))
    partita.write_graph(tmp_path / "out.graph", graph)
    assert (tmp_path / "out.graph").read_bytes() == text.encode()


@every_fmt
@pytest.mark.skipif(not shutil.which("gpmetis"), reason="needs gpmetis")
def test_gpmetis_measures_a_written_file_alike(fmt, read, tmp_path):
    graph = read(example(*fmt)[0])
    partita.write_graph(tmp_path / "out.graph", graph)
    output = subprocess.check_output(["gpmetis", tmp_path / "out.graph", "3"], text=True)
    measures = re.search(r"Edgecut: (\d+), communication volume: (\d+)", output).groups()
    result = partita.evaluate(graph, partita.read_labels(tmp_path / "out.graph.part.3"))
    assert (result.cut, result.volume) == tuple(map(int, measures))


@pytest.mark.parametrize(
    "text",
    [
        "4 2\n3\n\n4 1\n3",
        "\n% one\n4 2 0\n%two\n3\n \t\n  # three\n1 4 % four\n3\n\n\n% five",
        "4\t2 000 0\n 03 \n\n1\u00a0+4\n3.0e0\n",
        "4 2\n1 3\n\n1 4\n3\n",
        "4 3\n1 3\n\n1 4\n3\n",
        "4 3\n1 3\n2\n1 4\n3\n",
    ],
)
def test_spellings_of_one_graph(text, read, any_blocks):
    matrix = read(text).to_scipy()
    assert (matrix.indptr.tolist(), matrix.indices.tolist()) == ([0, 1, 1, 3, 4], [2, 0, 3, 2])


@pytest.mark.parametrize("weights", [[2**61 + 1, 0, -5], [3, 1 / 3, 1e-300]])
def test_any_weight_survives_a_round_trip(weights, tmp_path, any_blocks):
    edges = [[0, 1], [1, 2], [0, 2]]
    graph = partita.Graph.from_edges(edges, weights, vertex_weights=np.abs(weights))
    partita.write_graph(tmp_path / "out.graph", graph)
    copy = partita.read_graph(tmp_path / "out.graph")
    assert copy.to_scipy().data.tolist() == graph.to_scipy().data.tolist()
    assert copy.vertex_weights.tolist() == np.abs(weights).tolist()


@pytest.mark.parametrize("count", [0, 3])
def test_isolated_vertices_survive_a_round_trip(count, tmp_path):
    partita.write_graph(tmp_path / "out.graph", partita.Graph.from_edges([], num_vertices=count))
    assert partita.read_graph(tmp_path / "out.graph").num_vertices == count


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no header"),
        ("%\n2\n", 2, "number of edges"),
        ("-2 1\n", 1, "number of vertices is -2"),
        ("2 1 12\n", 1, "fmt is 12"),
        ("2 1 1 2\n", 1, "no vertex weights"),
        ("2 1 10 1 1\n", 1, "end of the header"),
        ("2000000000 2000000000 11\n1 2 1\n", 1, "2000000000 vertices.*after 1"),
        ("2 1 10 2000000000\n1 2\n", 2, "vertex weight"),
        ("2 2\n2\n1\n", 1, "promises 2 edges, but the file has 1"),
        ("2 1\n2\n1\n\n%\n1\n", 6, "more lines"),
        ("2 1\n2\n\n1\n", 4, "an empty line is a vertex"),
        ("2 1\n0 1 1 1 1 1\n1\n", 2, "neighbour 0 .* 1 to 2"),
        ("2 1\n2\n%\n3\n%%%%%%%%%%", 4, "neighbour 3"),
        ("2 1\n2\n4294967297\n", 3, "neighbour 4294967297"),
        ("2 1\n2,\n1\n%%%%%%%%%%", 2, 'found "2,"'),
        ("2 1\n2.5\n1\n", 2, 'found "2.5"'),
        ("2 1\n\x1b[2J\n1\n", 2, r'found "\\u\{1b\}\[2J"'),
        ("2 1\n2 2\n1 1\n", 2, r"edge \(1, 2\) is listed twice"),
        ("3 1\n%\n\n%\n3\n\n", 5, r"edge \(2, 3\) is given in one direction only$"),
        ("2 1 1\n2 5\n1 6\n", 2, "weighs 5 in one direction and 6"),
        ("2 1 1\n2 5\n1\n", 3, "edge weight, but the line ends"),
        ("2 1 1\n2 nan\n1 nan\n", 2, 'found "nan"'),
        ("2 1 1\n2 1.7e308\n1 1.7e308\n", 3, "largest float"),
        ("2 0 10\n1\n\n", 3, "vertex weight, but the line is empty"),
        ("2 0 10\n1\n-1\n", 3, "vertex 2 has weight -1"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(text, line, cause, read, any_blocks):
    with pytest.raises(partita.FormatError, match=rf"in\.graph, line {line}: .*{cause}") as caught:
        read(text)
    assert caught.value.line == line


@pytest.mark.parametrize("threads", [1, 3])
def test_a_file_of_many_blocks(threads, read, tmp_path):
    edges = np.random.default_rng(0).integers(0, 100_000, (250_000, 2))
    graph = partita.Graph.from_edges(edges)
    partita.write_graph(tmp_path / "out.graph", graph)
    lines = (tmp_path / "out.graph").read_text().splitlines()
    assert (read("\n".join(lines) + "\n", threads=threads).to_scipy() != graph.to_scipy()).nnz == 0
    lines[40_000:40_000] = ["% a comment"]
    lines[90_000] += " x"
    with pytest.raises(partita.FormatError, match="line 90001: "):
        read("\n".join(lines), threads=threads)
