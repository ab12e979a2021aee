"""Files of other kinds are refused by name, and graph files that resemble them are not."""

import csv
import io
import pickle
import tarfile
import zipfile
from pathlib import Path

import igraph
import networkx as nx
import pytest
from helpers.paths import SHARED

import partita

NETS = "1 2 3\n2 4 5\n3 5 6\n4 6 7\n5 7 8\n1 6 8\n"


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, name="in", **options):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return partita.read_graph(name, **options)


def archive():
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as tar:
        tar.addfile(tarfile.TarInfo("a.mtx"))
    return file.getvalue()


def zipped(member):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as folder:
        folder.writestr(member, "1 2")
    return file.getvalue()


KINDS = [
    ("ZIP", ".zip", zipped("a.edges")),
    ("PyTorch", ".pt", zipped("a/data.pkl")),
    ("hMETIS", ".hgr", "6 8 0\n" + NETS),
    ("hMETIS", ".hgr", "% nets\n6 8\n" + NETS),
    ("hMETIS", ".hgr", "6 8 11\n" + NETS + "1\n" * 8),
    ("hMETIS", ".hgr", "5 4\n1 2\n1 3 4\n2 3 4\n1 4\n1 2 3 4\n"),
    ("PaToH", ".patoh", "1 8 6 18\n" + NETS),
    ("CNF", ".cnf", "c x\np cnf 3 2\n1 -2 0\n2 3 0\n"),
    ("coordinates", ".co", "c x\np aux sp co 2\nv 1 5 6\nv 2 7 8\n"),
    ("DOT", ".dot", '// x\nstrict digraph "a b"\n{ a -> b }\n'),
    ("DOT", ".gv", "graph { a -- b }\n"),
    ("graph6", ".g6", nx.to_graph6_bytes(nx.petersen_graph())),
    ("graph6", ".g6", nx.to_graph6_bytes(nx.petersen_graph(), header=False)),
    ("sparse6", ".s6", nx.to_sparse6_bytes(nx.petersen_graph(), header=False)),
    ("UCINET", ".dl", "DL n=3\nformat = edgelist1\ndata:\n1 2\n"),
    ("TSPLIB", ".tsp", "NAME : a\nTYPE : TSP\nDIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n"),
    ("MPS", ".mps", "* x\nNAME  A\nROWS\n N COST\nCOLUMNS\n"),
    ("HTML", ".csv", "\n<!DOCTYPE html>\n<html><body>Not found</body></html>"),
    ("XML", ".xml", '<?xml version="1.0"?>\n<a b="c"/>'),
    ("JSON", ".json", "[[0, 1], [1, 2]]"),
    ("LFS", ".graph", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 5\n"),
    ("PDF", ".pdf", "%PDF-1.4\n1 0 obj\n"),
    ("PNG", ".png", b"\x89PNG\r\n\x1a\n\0\0"),
    ("JPEG", ".jpg", b"\xff\xd8\xff\xe0\0\x10JFIF"),
    ("pickle", ".gpickle", pickle.dumps(nx.path_graph(3))),
    ("tar archive", ".tar.gz", archive()),
]


@pytest.mark.parametrize(("word", "suffix", "text"), KINDS, ids=[kind[0] for kind in KINDS])
def test_another_kind_is_refused_by_name(word, suffix, text):
    for name in ("a", "a.txt", f"a{suffix}"):
        with pytest.raises(partita.FormatError, match=f"this is .*{word}"):
            read(text, name)


@pytest.mark.parametrize(("format", "name"), [("dot", "a"), ("leda", "a"), ("lgl", "a.lgl")])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_other_files_of_igraph_are_refused_by_name(format, name):
    igraph.Graph.Ring(5).write(name, format)
    with pytest.raises(partita.FormatError, match=f"(?i)this is .*{format}"):
        partita.read_graph(name)


@pytest.mark.parametrize(
    "text",
    [
        "4 9\n1 2\n2 3\n3 4\n1 9\n",
        "4 5 1\n1 2 1\n2 3 1\n3 4 1\n1 5 1\n",
        "graph a\na b\nb c\nc d\nd graph\n",
        "<a> <b>\n<b> <c>\n<c> <d>\n<d> <e>\n<e> <a>\n",
        "c p\np e\ne a\na dl\ndl c\n",
        "1 2\n2 3\n3 4\n4 5\n#\n1 4\n",
        "a b\nb c\nc d\nd e\n#\na d\n",
    ],
)
def test_an_edge_list_that_resembles_another_kind_is_read(text):
    graph = read(text, "a.txt")
    assert (graph.num_vertices, graph.num_edges) == (5, 5)


@pytest.mark.parametrize("suffix", [".hgr", ".dot", ".gml", ".json", ".npy", ".mat", ".adjlist"])
@pytest.mark.filterwarnings("ignore:Partita does not write")
def test_a_metis_file_opens_under_any_suffix(suffix):
    partita.write_graph(f"a{suffix}", nx.petersen_graph())
    graph = partita.read_graph(f"a{suffix}")
    assert (graph.num_vertices, graph.num_edges) == (10, 15)


def test_writing_to_the_suffix_of_a_format_that_is_only_read_warns():
    with pytest.warns(UserWarning, match="does not write the gml format"):
        partita.write_graph("a.gml", nx.path_graph(3))


def sample_rows():
    index = SHARED / "inputs" / "index.csv"
    rows = csv.DictReader(index.read_text().splitlines() if index.exists() else [])
    return [row for row in rows if row["file"].startswith(("graphs/", "tables/edges.npy"))]


@pytest.mark.parametrize("row", sample_rows(), ids=lambda row: row["file"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sample_files(row):
    path = SHARED / "inputs" / row["file"]
    if row["vertices"] == "refuse":
        with pytest.raises(partita.FormatError, match="hMETIS"):
            partita.read_graph(path)
    elif not path.name.startswith(("metis-", "dicts-", "pattern-")):
        graph = partita.read_graph(path)
        assert (graph.num_vertices, graph.num_edges) == (int(row["vertices"]), int(row["edges"]))
        weight = graph.to_scipy().sum() // 2
        assert "weigh " not in row["note"] or f"weigh {weight}]" in row["note"]
