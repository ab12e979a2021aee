"""The METIS commands beside METIS's own programs."""

import functools
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs, meshes, processes, recount

import partita
from partita.cli.metis import report


@functools.cache
def has_metis():
    """A link to Partita may have these names too."""
    return all(
        shutil.which(name) and "Required parameters" in processes.run([name, "-help"]).stdout
        for name in ("gpmetis", "mpmetis", "ndmetis")
    )


MESH = graphs.mesh(1000)
OPERANDS = {"gpmetis": "g 4", "mpmetis": "m 4", "ndmetis": "g"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    if not has_metis():
        pytest.skip("needs METIS's programs")
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(Path("g"), MESH)
    np.savetxt("m", meshes.quads(12, 12)[1] + 1, "%d", header="144", comments="")
    Path("t").write_text("0-1 = 0.1\n3:0 = .5\n")


def metis(line):
    done = processes.run(line.split())
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def taken_outputs():
    """The number of lines in each output, which is then removed."""
    lengths = {file: len(file.read_text().splitlines()) for file in Path().glob("?.*")}
    for file in lengths:
        file.unlink()
    return lengths


@pytest.mark.parametrize("program", OPERANDS)
def test_every_flag_and_word_in_metis_s_help_is_taken(command, program):
    entries = re.findall(r"(?m)^  -(\w+)(=\w+)?.*\n((?:    .*\n)*)", metis(f"{program} -help"))
    assert len(entries) >= 13
    for name, kind, text in entries:
        words = re.findall(r"(?m)^ {8}(\w+) +- ", text)
        values = words or {"tpwgts": ["t"], "ubvec": ["1.1"]}.get(name, ["2"])
        for flag in [f"-{name}={value}" for value in values] if kind else [f"-{name}"]:
            status, _, errors = command(f"{program} {flag} {OPERANDS[program]}")
            assert (flag, status, errors) == (flag, 0, "")


@pytest.mark.parametrize(
    "line, labels",
    [
        ("gpmetis g 4", "Name|Edgecut|constraint|pid|Subdomain"),
        ("gpmetis g 4 -objtype=vol", "Edgecut"),
        ("mpmetis m 4", "Name|Edgecut"),
        ("mpmetis m 4 -gtype=nodal -objtype=vol", "Name|Volume"),
        ("ndmetis g", "Name|Nonzeros"),
    ],
)
def test_the_files_and_the_lines_for_scripts_have_metis_s_layout(command, line, labels):
    def layout(output):
        lines = re.findall(f"(?m)^.*(?:{labels}).*[:,] .*$|^.*(?:{labels}):.*$", output)
        assert len(lines) == len(labels.split("|"))
        return [re.sub(r"\d+", "0", each) for each in lines]

    assert (layout(metis(line)), taken_outputs()) == (layout(command(line).output), taken_outputs())


def test_metis_s_own_partition_gets_metis_s_figures():
    theirs = metis("gpmetis g 7").splitlines()
    graph = partita.Graph(MESH)
    ours = report.quality(graph, partita.evaluate(graph, np.loadtxt("g.part.7", int)), None)
    assert [line for line in ours if line not in theirs] == [" - Contiguous parts: 7 of 7"]


def test_target_weights_mean_the_same(command):
    for run in metis, command:
        run("gpmetis -tpwgts=t g 4")
        sizes = recount.part_weights(np.loadtxt("g.part.4", int), 4)
        assert (sizes <= [104, 104, 310, 516]).all()
        taken_outputs()


@pytest.mark.parametrize("ncommon", [1, 2, 3, 4])
def test_mpmetis_cuts_metis_s_dual_graph_of_mixed_cells(command, ncommon):
    if not shutil.which("m2gmetis"):
        pytest.skip("needs METIS's m2gmetis")
    quads = meshes.quads(8, 8)[1] + 1
    cells = [*quads[::3], *quads[1::3, :3], *quads[1::3, [0, 2, 3]], *quads[2::3]]
    Path("x").write_text("\n".join([str(len(cells)), *(" ".join(map(str, c)) for c in cells), ""]))
    metis(f"m2gmetis -ncommon={ncommon} x dual")
    output = command(f"mpmetis -ncommon={ncommon} x 4").output
    # m2gmetis leaves out the last line end, and with it a last vertex that has no edge.
    Path("dual").write_text(Path("dual").read_text() + "\n")
    dual = partita.read_graph("dual", "metis").to_scipy()
    assert f"Edgecut: {recount.cut(dual, np.loadtxt('x.epart.4', int))}." in output
