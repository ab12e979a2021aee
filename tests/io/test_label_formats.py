"""The label formats, and the commands' use of all formats."""

import csv
import json
import re
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from helpers import processes

import partita

FILES = ["out.part.3", "out.NPY", "out.csv", "out.map", "cellDecomposition", "out.labelList.gz"]


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("labels", [[2, 0, -1, 2**31 - 1], [1, 0], [5]])
def test_every_format_is_read_back_under_any_name(name, labels):
    partita.write_labels(name, labels)
    shutil.copy(name, "nameless")
    for file in (name, "nameless"):
        copy = partita.read_labels(file)
        assert (copy.dtype, copy.tolist()) == (np.int32, labels)


def test_what_the_formats_look_like():
    for name in FILES:
        partita.write_labels(name, [1, 0], names=[7, 4])
    assert np.load("out.NPY").tolist() == [1, 0]
    assert Path("out.csv").read_text() == "name,part\n7,1\n4,0\n"
    assert Path("out.map").read_text() == "2\n7\t1\n4\t0\n"
    assert " ".join(Path("cellDecomposition").read_text().split()) == (
        "FoamFile { version 2.0; format ascii; class labelList; object cellDecomposition; }"
        " 2 ( 1 0 )"
    )


def test_a_formula_stays_text():
    names = ["=1+1", "+a", "-b", "@c", "\td", " =e", "'=f", "g;=h", "#i"]
    partita.write_labels("out.csv", partita.evaluate(nx.path_graph(names), range(9)))
    with open("out.csv", newline="") as file:
        cells = [row[0] for row in csv.reader(file)][1:]
    assert cells == ["'" + name for name in names[:7]] + names[7:]
    assert partita.read_labels("out.csv", names=names[::-1]).tolist() == list(range(9))[::-1]


@pytest.mark.parametrize(
    "text",
    [
        "Parts\npart;vertex\n1;2\n;\n4;0\n4;1\n",
        "3\n3 1\n1 4\n2 4\n",
        "part\n4\n4\n1\n",
        "/* a\nbanner */ FoamFile { class labelList; }\n// more\n3(4 4 1)\n// end\n",
    ],
)
def test_labels_from_other_hands(text):
    Path("in").write_text(text)
    assert partita.read_labels("in").tolist() == [4, 4, 1]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("name,part\na,0\na,1\n", 3, "a is listed twice"),
        ("name,part\na,0\nz,1\n", 3, "no vertex z"),
        ("name,part\na,0\nb,0.5\n", 3, "a label"),
        ("3\n0 1\n1 1\n", 1, "promises 3"),
        ("FoamFile {}\n2\n(\n0\nx\n)\n", 5, "a label"),
        ("FoamFile {}\n3(0 1)\n", 2, "promises 3"),
    ],
)
def test_broken_labels_are_refused_with_their_line(text, line, cause):
    Path("in").write_text(text)
    with pytest.raises(partita.FormatError, match=f"in, line {line}: .*{cause}"):
        partita.read_labels("in", names=["a", "b"])


@pytest.mark.skipif(not shutil.which("gmtst"), reason="needs Scotch")
@pytest.mark.parametrize("names", [range(6), range(1, 7), [9, 0, 70, 3, 4, 1]])
def test_scotch_measures_our_mapping_alike(names):
    graph = nx.cycle_graph(names)
    partita.write_graph("ring.grf", graph)
    partita.write_labels("ring.map", partita.evaluate(graph, [0, 1, 1, 0, 1, 1]))
    Path("two.tgt").write_text("cmplt 2\n")
    output = subprocess.check_output(["gmtst", "ring.grf", "two.tgt", "ring.map"], text=True)
    assert re.search(r"CommCutSz=\S+\s+\((\d+)\)", output)[1] == "4"


def test_the_commands_go_from_names_to_names(command):
    Path("in.csv").write_text("Wer,Wen\nAl,Bo\nCy,Di\n")
    assert "--header" in command("partition in.csv 2").errors
    assert command("partition in.csv 2 --header -o out --output-format csv").status == 0
    header, *lines = Path("out").read_text().splitlines()
    Path("out").write_text("\n".join([header, *lines[1:], lines[0]]))
    assert json.loads(command("evaluate in.csv out --header --json").output)["cut"] == 0


def test_the_commands_say_when_a_matrix_gives_its_pattern(command):
    Path("a.mtx").write_text("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -7\n")
    plain, weighted = (
        command(f"partition a.mtx 2 --json {more}") for more in ("", "--weights abs")
    )
    assert (json.loads(plain.output)["cut"], json.loads(weighted.output)["cut"]) == (1, 7)
    assert "only its pattern" in plain.errors
    assert not weighted.errors + command("partition a.mtx 2 -q").errors


def test_convert_drops_weights_only_on_request(command):
    Path("in.graph").write_text("2 1 10\n5 2\n6 1\n")
    refused = command("convert in.graph out.csv")
    assert (refused.status, Path("out.csv").exists()) == (1, False)
    assert "--drop-weights" in refused.errors
    assert command("convert in.graph out.csv --drop-weights") == (0, "", "")
    assert Path("out.csv").read_text() == "source,target\n0,1\n"
    assert "overwrite" in command("convert in.graph in.graph").errors


def test_standard_input_and_output():
    done = processes.run_command("convert", "-", "-", input="1 2\n2 3\n")
    assert (done.stdout, done.stderr) == ("3 2\n2\n1 3\n2\n", "")
    done = processes.run_command("partition", "-", 2, "-o", "out", input="2 1\n2\nx\n")
    assert "standard input, line 3" in done.stderr
