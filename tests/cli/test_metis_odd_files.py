"""Odd files, judged by what METIS's own programs make of them."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import partita

GRAPH = "6 7\n2 3\n1 3\n1 2 4\n3 5 6\n4 6\n4 5\n"
MESH = "4\n1 2 3\n2 3 4\n3 4 5\n4 5 6\n"
ODDITIES = {
    "words in the header": lambda text: text.replace("\n", " made in 2024\n", 1),
    "a comment against the header": lambda text: text.replace("\n", "%counts\n", 1),
    "more numbers in the header": lambda text: text.replace("\n", " 0 0 7 8\n", 1),
    "text after": lambda text: text + "\nEOF\n1 2\n",
    "numbers after": lambda text: text + "0.5 1.5\n2 3\n",
    "twice": lambda text: text + text,
    "remarks": lambda text: text.replace("\n", " // row 1\n"),
    "words": lambda text: text.replace("\n", " and 2 more\n"),
    "semicolons": lambda text: text.replace("\n", ";\n"),
    "commas at the ends": lambda text: text.replace("\n", ",\n"),
    "dashes": lambda text: text.replace("\n", " -- 1\n"),
    "doubled returns": lambda text: text.replace("\n", "\r\r\n"),
    "zero bytes after": lambda text: text + "\0" * 9,
    "a zero byte for the last line end": lambda text: text[:-1] + "\0",
    "signs and zeros": lambda text: text.replace(" ", " +0"),
    "form feeds": lambda text: text.replace(" ", " \f\v"),
    "comments": lambda text: "%\n" + text.replace("\n", "\n% 1 2\n") + "x",
}
GRAPHS = {name: change(GRAPH) for name, change in ODDITIES.items()} | {
    "fmt 2": GRAPH.replace("6 7", "6 7 2"),
    "an edge twice": "6 8\n2 3\n1 3\n1 4 2 4\n3 3 5 6\n4 6\n4 5\n",
    "loops": "6 8\n1 2 3\n1 3 2\n1 2 4\n3 5 6\n4 6\n4 5\n",
    "a remark for a vertex": GRAPH.replace("6 7", "7 7") + " % alone\n",
    "a word for a vertex": GRAPH.replace("6 7", "7 7") + "none\n",
}
MESHES = {name: change(MESH) for name, change in ODDITIES.items()} | {
    "a node twice": MESH.replace("1 2 3", "1 2 3 3"),
    "unused nodes": MESH.replace("6", "9"),
    "a point": MESH.replace("4 5 6", "5"),
}
needs_metis = pytest.mark.skipif(not shutil.which("gpmetis"), reason="needs METIS")


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def figures(output):
    return dict(re.findall(r"(Vertices|Elements|Nodes|Edgecut): (\d+)", output))


@needs_metis
@pytest.mark.filterwarnings("default::UserWarning")
@pytest.mark.parametrize("name", GRAPHS)
def test_a_graph_is_read_as_gpmetis_reads_it(command, name):
    Path("in").write_bytes(GRAPHS[name].encode())
    theirs = figures(subprocess.check_output(["gpmetis", "-ptype=rb", "in", "2"], text=True))
    ours = command("gpmetis in 2 -ufactor=200")
    assert (ours.status, figures(ours.output)) == (0, theirs)
    assert command("ndmetis in").status == 0


@needs_metis
@pytest.mark.filterwarnings("default::UserWarning")
@pytest.mark.parametrize("name", MESHES)
def test_a_mesh_is_read_as_mpmetis_reads_it(command, name):
    Path("in").write_bytes(MESHES[name].encode())
    theirs = figures(subprocess.check_output(["mpmetis", "in", "2"], text=True))
    ours = figures(command("mpmetis in 2").output)
    assert (ours["Elements"], ours["Nodes"]) == (theirs["Elements"], theirs["Nodes"])


@pytest.mark.parametrize(
    ("program", "text"),
    [
        ("gpmetis", GRAPH.replace("4 5\n", "4 5.5\n")),
        ("gpmetis", GRAPH.replace("4 5\n", "4 1\n")),
        ("mpmetis", MESH.replace(" ", ",")),
        ("mpmetis", MESH.replace("2 3 4", "2 x 4")),
    ],
)
def test_a_file_that_metis_misreads_is_refused(command, program, text):
    Path("in").write_text(text)
    done = command(f"{program} in 2")
    assert done.status and "in, line" in done.errors


def test_read_graph_takes_remarks_and_parallel_edges():
    Path("in.graph").write_text("3 3 vertices edges\n2 2\n1 3 1\n2\n\nEOF\n")
    assert partita.read_graph("in.graph").to_scipy().data.tolist() == [2, 2, 1, 1]
