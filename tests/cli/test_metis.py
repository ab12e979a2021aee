"""`partita gpmetis` and `mpmetis`, judged by recounting the files that they write."""

import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs, meshes, processes, recount
from helpers.paths import ROOT
from scipy.sparse.csgraph import connected_components

import partita

MESH = graphs.mesh(1000)
TRIANGLES = meshes.simplices(150, 2)[1]


def write_cells(name, rows, header=""):
    np.savetxt(name, rows, "%d", header=f"{len(rows)} {header}", comments="")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(Path("g"), MESH)
    write_cells("m", TRIANGLES + 1)


@pytest.fixture
def split(command):
    """The labels of the graph `file` under the flags."""

    def run(flags, k=8, file="g"):
        status, _, errors = command(f"gpmetis {flags} {file} {k}")
        assert (status, errors) == (0, "")
        return np.loadtxt(f"{file}.part.{k}", int)

    return run


@pytest.fixture
def two_weights():
    """The weights of the graph in the file `w`."""
    weights = np.random.default_rng(0).integers(1, 6, (1000, 2))
    partita.write_graph("w", partita.Graph(MESH, vertex_weights=weights), "metis")
    return weights


def test_the_report_describes_the_file(command):
    output = command("gpmetis g 8").output
    labels = np.loadtxt("g.part.8", int)
    cut, volume = recount.cut(MESH, labels), recount.volume(MESH, labels)
    assert f"\n - Edgecut: {cut}, communication volume: {volume}.\n" in output
    assert f"constraint #0:  {np.bincount(labels).max() / 125:.3f} out of 0.008" in output
    pairs = np.unique(labels[np.transpose(MESH.nonzero())], axis=0)
    degrees = np.bincount(pairs[:, 0]) - 1
    assert f"max: {degrees.max()}, min: {degrees.min()}, avg: {degrees.mean():.2f}\n" in output


@pytest.mark.parametrize(
    "flags, parameters",
    [
        ("", {"imbalance": 0.03}),
        ("-ufactor=-1 -ncuts=-1 -seed=-1", {}),
        ("-ptype=rb", {"imbalance": 0.001}),
        ("-ptype=rb -ufactor=100", {"imbalance": 0.1}),
        ("-ufactor=1 -ubvec=1.2", {"imbalance": 0.2}),
        ("-objtype=vol -seed=7", {"objective": "volume", "seed": 7}),
        ("-minconn -contig -niter=200", {"fewer_neighbors": True, "contiguous": True}),
        ("-ctype=rm -iptype=grow -no2hop -dbglvl=1 -niparts=2 -ondisk -dropedges", {}),
    ],
)
def test_flags_act_as_parameters(split, flags, parameters):
    assert np.array_equal(split(flags, 64), partita.partition(MESH, 64, **parameters).labels)


@pytest.mark.parametrize(
    "line",
    [
        "--seed=3 --objtype vol g 8",
        "g 8 -seed 3 -objtype=VOL",
        "g -s=3 8 -o vol",
        "-seed=1 -seed=3 -obj=vol -ni 5 -- g 8",
    ],
)
def test_flags_are_spelt_as_for_getopt_long_only(command, line):
    assert command(f"gpmetis {line}").status == 0
    expected = partita.partition(MESH, 8, seed=3, objective="volume")
    assert np.array_equal(np.loadtxt("g.part.8", int), expected.labels)


def test_the_climate_modellers_line_gives_connected_parts(command):
    output = command("gpmetis -minconn -contig -niter=200 g 64").output
    labels = np.loadtxt("g.part.64", int)
    inside = MESH.multiply(labels[:, np.newaxis] == labels).toarray()
    assert connected_components(inside)[0] == 64
    assert "Contiguous parts: 64 of 64" in output


def test_more_cuts_keep_the_best(split):
    cuts = [recount.cut(MESH, split(f"-ncuts={count}")) for count in (1, 3, 12)]
    assert cuts[0] >= cuts[1] >= cuts[2] < cuts[0]


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize("program", ["gpmetis", "mpmetis"])
def test_only_a_given_limit_is_strict(command, program):
    if program == "gpmetis":
        weights = np.r_[10**4, np.ones(999, int)]
        partita.write_graph("w", partita.Graph(MESH, vertex_weights=weights), "metis")
    else:
        write_cells("w", np.c_[np.r_[10**4, np.ones(len(TRIANGLES) - 1, int)], TRIANGLES + 1], 1)
    assert command(f"{program} w 4").errors == ""
    assert "vertex 0 alone" in command(f"{program} -ufactor=30 w 4").errors


def test_ubvec_limits_each_weight(split, two_weights):
    loads = recount.part_weights(split('-ubvec="1.01 1.3"', file="w"), 8, two_weights).max(axis=0)
    first, second = two_weights.sum(axis=0)
    assert loads[0] <= recount.limit(first, 8, 0.01)
    assert loads[1] <= recount.limit(second, 8, 0.3)


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize(
    "flag, warning",
    [('-ubvec="1.1 1.2"', "-ubvec has 2 ratios"), ("-tpwgts=t", "t lists no share")],
)
def test_what_metis_lets_pass_gets_a_warning(command, flag, warning):
    Path("t").touch()
    status, _, errors = command(f"gpmetis {flag} g 4")
    assert status == 0
    assert f"warning: {warning}" in errors


@pytest.mark.parametrize(
    "text, sizes",
    [
        ("0 = .4\n", [400, 200, 200, 200]),
        ("0-1=0.1\n3=0.5", [100, 100, 300, 500]),
        ("0 - 3 : 0 = 0.1\n2 = 0.2\n", [200, 200, 400, 200]),
        ("\ufeff% shares\r\n\r\n1-2:0-0 = 5e-2 # slow\r\n", [450, 50, 50, 450]),
        ("1 = 0\n2 = 0.5\n", [250, 0, 500, 250]),
    ],
)
def test_target_weights(split, text, sizes):
    Path("t").write_bytes(text.encode())
    assert np.bincount(split("-tpwgts=t -ufactor=0", 4)).tolist() == sizes


def test_target_weights_for_each_constraint(split, two_weights):
    Path("t").write_text("0:0 = 0.3\n0:1 = 0.25\n")
    loads = recount.part_weights(split("-tpwgts=t", 3, "w"), 3, two_weights)
    shares = np.array([[0.3, 0.25], [0.35, 0.375], [0.35, 0.375]])
    assert (loads <= 1.03 * np.ceil(shares * two_weights.sum(axis=0))).all()


@pytest.mark.parametrize(
    "text, cause",
    [
        ("0 = 0.1\n4 = 0.1", "t, line 2: there is no part 4"),
        ("0:1 = 0.1", "t, line 1: there is no constraint 1"),
        ("2-1 = 0.1", "runs backwards"),
        ("0.25", "expected PART"),
        ("0 = 0,25", "not '0,25'"),
        ("0 = 25", "from 0 to 1"),
        ("0 = nan", "from 0 to 1"),
        ("0-1 = 0.5", "leaves nothing for part 2"),
        ("0-3 = 0", "all the shares are 0"),
        ("9" * 5000 + "=0.1", "over 200 characters"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_target_weights(command, text, cause):
    Path("t").write_text(text)
    status, _, errors = command("gpmetis -tpwgts=t g 4")
    assert status == 1
    assert cause in errors


@pytest.mark.parametrize(
    "line, status, cause",
    [
        ("gpmetis -ncommon=2 g 4", 2, "no flag -ncommon"),
        ("gpmetis -u=2 g 4", 2, "-u could be -ubvec or -ufactor"),
        ("gpmetis g 4 -seed", 2, "-seed needs a value"),
        ("gpmetis -contig=1 g 4", 2, "-contig takes no value"),
        ("gpmetis -ctype=heavy g 4", 2, "'heavy' is not one of"),
        ("gpmetis -ufactor=1.03 g 4", 2, "not a valid integer"),
        ("gpmetis -ubvec=0.03 g 4", 1, "at least 1"),
        ("gpmetis -ncuts=0 g 4", 1, "at least 1"),
        ("gpmetis -tpwgts=absent g 4", 1, "absent: No such file"),
        ("gpmetis g", 2, "Missing argument 'K'"),
        ("gpmetis g 1001", 1, "vertices, 1000, not 1001"),
        ("gpmetis - 4", 2, "needs -nooutput"),
        ("gpmetis m 4", 1, "m, line 1"),
        ("mpmetis m 0", 1, "number of elements"),
        ("mpmetis -gtype=nodal m 151", 1, "nodes in use, 150"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(refused, line, status, cause):
    assert cause in refused(line, status)


@pytest.mark.parametrize("line", ["gpmetis g 4", "mpmetis m 4", "ndmetis g"])
def test_nooutput_only_reports(command, line):
    assert re.search(r"(Edgecut|Nonzeros): [1-9]", command(f"{line} -nooutput").output)
    assert sorted(os.listdir()) == ["g", "m"]


def mesh_labels(name="m"):
    return np.loadtxt(f"{name}.epart.4", int), np.loadtxt(f"{name}.npart.4", int)


@pytest.mark.parametrize("flags, common", [("", 1), ("-ncommon=2", 2), ("-ncommon=3", 2)])
def test_mpmetis_splits_the_dual_graph(command, flags, common):
    dual = graphs.from_pairs(len(TRIANGLES), *zip(*meshes.sharing(TRIANGLES, common), strict=True))
    output = command(f"mpmetis {flags} m 4").output
    cells, nodes = mesh_labels()
    assert f"\n - Edgecut: {recount.cut(dual, cells)}.\n" in output
    assert np.bincount(cells).max() <= recount.limit(len(TRIANGLES), 4)
    assert all(nodes[node] in cells[(node == TRIANGLES).any(axis=1)] for node in range(150))
    output = command(f"mpmetis {flags} -objtype=vol m 4").output
    assert f"\n - Volume: {recount.volume(dual, mesh_labels()[0])}.\n" in output


def test_mpmetis_splits_the_nodal_graph(command):
    nodal = graphs.from_pairs(150, TRIANGLES.ravel(), np.roll(TRIANGLES, 1, axis=1).ravel())
    Path("t").write_text("0 = 0.4")
    output = command("mpmetis -gtype=nodal -tpwgts=t -ufactor=0 m 4").output
    cells, nodes = mesh_labels()
    assert f"\n - Edgecut: {recount.cut(nodal, nodes)}.\n" in output
    assert np.bincount(nodes).tolist() == [60, 30, 30, 30]
    assert (nodes[TRIANGLES] == cells[:, np.newaxis]).any(axis=1).all()


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize("count", [1, 2])
def test_the_weights_of_elements_count_in_the_dual_graph_only(command, count):
    weights = np.random.default_rng(0).integers(1, 9, (len(TRIANGLES), count))
    write_cells("w", np.hstack([weights, TRIANGLES + 1]), count)
    assert command("mpmetis w 4").errors == ""
    loads = recount.part_weights(mesh_labels("w")[0], 4, weights)
    assert (loads <= [recount.limit(total, 4) for total in weights.sum(axis=0)]).all()
    assert "warning: -gtype=nodal balances the nodes" in command("mpmetis -gtype=nodal w 4").errors


@pytest.mark.parametrize("gtype", ["dual", "nodal"])
def test_a_node_that_no_element_uses_has_no_part(command, gtype):
    write_cells("gap", TRIANGLES + 2)
    assert "#Nodes: 151," in command(f"mpmetis -gtype={gtype} gap 4").output
    assert np.flatnonzero(mesh_labels("gap")[1] == -1).tolist() == [0]


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
@pytest.mark.parametrize(
    "name, operands, written",
    [("gpmetis", "g 4", "g.part.4"), ("mpmetis", "m 4", "m.npart.4"), ("ndmetis", "g", "g.iperm")],
)
def test_a_link_runs_the_program_of_its_name(name, operands, written):
    Path("launcher").write_text("from partita.cli import main\nmain()\n")
    Path(name).symlink_to("launcher")
    done = processes.run([sys.executable, Path(name).absolute(), "-seed=2", *operands.split()])
    assert (done.returncode, done.stderr) == (0, "")
    assert Path(written).exists()


def test_installing_adds_no_command_but_partita():
    project = (ROOT / "pyproject.toml").read_text()
    [scripts] = re.findall(r"(?ms)^\[project\.scripts\]$(.*?)^\[", project)
    assert re.findall(r"(?m)^(\S+) *=", scripts) == ["partita"]
