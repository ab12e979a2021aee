"""The command line's limits, objectives, constraints and repartitioning."""

import json
import re
from pathlib import Path

import meshio
import numpy as np
import pytest
from helpers import graphs, meshes, recount
from scipy.sparse.csgraph import connected_components

import partita
from partita import Topology

COUNT = 600
MESH = graphs.mesh(COUNT)
TWO_WEIGHTS = np.c_[np.ones(COUNT, int), 1 + np.arange(COUNT) % 3]
STRIPES = np.arange(COUNT) % 4
FIXED = np.r_[STRIPES[:8], np.full(COUNT - 8, -1)]
GROUPS = np.r_[np.full(COUNT - 12, -1), 50 + STRIPES[:12]]
COSTS = [[0, 1, 9, 2.5], [1, 0, 1, 9], [9, 1, 0, 1], [2.5, 9, 1, 0]]
FILES = {
    "column": "\ufeff# sizes\r\n1\r\n2 % twice\r\n\r\n3\r\n4\r\n",
    "row": "1 2\t3, 4\n",
    "table": "5,6\n5,5\n6,5\n5,5\n",
    "capacity": "170\n",
    "costs": "\n".join(" ".join(map(str, row)) for row in COSTS),
    "machine.tgt": "mesh2D 4 1\n",
    "ragged": "1 2\n\n3\n",
    "wordy": "1\n2\nthree\n",
    "lopsided": "0 1\n2 0\n",
    "empty": "",
    "short": "0\n1\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(tmp_path / "mesh.graph", MESH)
    partita.write_graph("two.graph", partita.Graph(MESH, vertex_weights=TWO_WEIGHTS))
    for name, text in FILES.items():
        Path(name).write_bytes(text.encode())
    for name, labels in {"fixed": FIXED, "groups": GROUPS, "stripes": STRIPES}.items():
        np.savetxt(name, labels, fmt="%d")


@pytest.fixture
def split(command):
    """The measures and the labels of `partita partition`."""

    def run(line):
        done = command(f"partition {line} --json -o out")
        assert (done.status, done.errors) == (0, "")
        measures = json.loads(done.output)
        del measures["timings"]
        return measures, np.loadtxt("out", dtype=int)

    return run


@pytest.mark.parametrize(
    ("file", "option", "value"),
    [
        ("mesh", "targets 1,2,3,4", [1, 2, 3, 4]),
        ("mesh", "targets '.1, 0.2, 3e-1, 0.4'", [1, 2, 3, 4]),
        ("mesh", "targets column", [1, 2, 3, 4]),
        ("mesh", "targets row", [1, 2, 3, 4]),
        ("two", "targets table", [[5, 6], [5, 5], [6, 5], [5, 5]]),
        ("two", "imbalance 0.01,0.2", [0.01, 0.2]),
        ("mesh", "max-weights 170", 170),
        ("mesh", "max-weights capacity", 170),
        ("mesh", "max-weights 50,50,200,inf", [50, 50, 200, np.inf]),
        ("mesh", "objective volume", "volume"),
        ("mesh", "topology hypercube:2", Topology.hypercube(2)),
        ("mesh", "topology mesh:1x4", Topology.mesh(1, 4)),
        ("mesh", "topology torus:4", Topology.torus(4)),
        ("mesh", "topology hierarchy:2x2:10,1.5", Topology.hierarchy([2, 2], [10, 1.5])),
        ("mesh", "topology matrix:costs", COSTS),
        ("mesh", "topology machine.tgt", Topology.mesh(4)),
    ],
)
def test_both_commands_take_a_goal_as_python_does(command, split, file, option, value):
    parameter = {option.split()[0].replace("-", "_"): value}
    expected = partita.partition(partita.read_graph(f"{file}.graph"), 4, **parameter)
    measures, labels = split(f"{file}.graph 4 --{option}")
    assert np.array_equal(labels, expected.labels)
    assert measures == {key: np.asarray(getattr(expected, key)).tolist() for key in measures}
    assert json.loads(command(f"evaluate {file}.graph out --json --{option}").output) == measures


def test_the_options_combine(split):
    line = "mesh.graph 4 --fixed fixed --groups groups --targets row --topology mesh:4"
    measures, labels = split(line)
    assert np.array_equal(labels[:8], FIXED[:8])
    assert all(len(set(labels[group == GROUPS])) == 1 for group in range(50, 54))
    assert (np.bincount(labels) <= [61, 123, 185, 247]).all()
    edges = MESH.tocoo()
    assert measures["cost"] == np.abs(labels[edges.row] - labels[edges.col]).sum() / 2


def test_contiguous_parts_are_connected(split):
    graphs.write_metis(Path("tree.graph"), tree := graphs.binary_tree(255))
    labels = split("tree.graph 5 --imbalance 0.3 --contiguous")[1]
    assert all(connected_components(tree[labels == p][:, labels == p])[0] == 1 for p in range(5))


@pytest.mark.parametrize("name", ["contiguous", "fewer_neighbors"])
def test_a_flag_reaches_the_search(split, monkeypatch, name):
    seen, real = [], partita.partition
    monkeypatch.setattr(partita, "partition", lambda *a, **b: seen.append(b[name]) or real(*a, **b))
    split("mesh.graph 4")
    split(f"mesh.graph 4 --{name.replace('_', '-')}")
    assert seen == [False, True]


@pytest.mark.parametrize("price", [None, 0.01])
def test_repartition_to_more_parts_with_new_vertices(split, price):
    old = np.r_[partita.partition(MESH, 4).labels[:-20], [-1] * 20]
    np.save("old.npy", old)
    option = f"--migration-cost {price}" if price else ""
    measures, labels = split(f"mesh.graph 5 --repartition old.npy {option}")
    expected = partita.repartition(MESH, old, 5, migration_cost=price or 1)
    assert np.array_equal(labels, expected.labels)
    assert measures["migrated"] == np.count_nonzero(labels[:-20] != old[:-20])
    assert measures["cut"] == recount.cut(MESH, labels) and measures["balanced"]


def test_fixed_vertices_go_by_name(command):
    Path("ring.csv").write_text("source,target\na,b\nb,c\nc,d\nd,a\n")
    Path("pins.csv").write_text("vertex,part\nd,-1\nc,0\nb,-1\na,1\n")
    assert command("partition ring.csv 2 --fixed pins.csv -o parts.csv").status == 0
    assert {"a,1", "c,0"} < set(Path("parts.csv").read_text().split())


def test_a_mesh_gives_labels_from_fields_and_for_all_cells(command, split):
    mesh = meshes.solid()
    skin, count = (len(block.data) for block in mesh.cells)
    pins = np.r_[2, 0, 1, np.full(count - 3, -1)]
    mesh.cell_data["pins"] = [np.full(skin, -1), pins]
    meshio.write("solid.vtu", mesh)
    np.savetxt("all", np.concatenate(mesh.cell_data["pins"]), fmt="%d")
    for source in "field:pins", "all":
        measures, labels = split(f"solid.vtu 3 --fixed {source}")
        assert labels[:3].tolist() == [2, 0, 1]
    assert command("partition solid.vtu 3 --fixed all -o parts.vtu").status == 0
    assert json.loads(command("evaluate parts.vtu field:part --json").output) == measures
    assert split("parts.vtu 3 --repartition field:part --migration-cost 100")[0]["migrated"] == 0
    assert "lower dimension" in command("partition parts.vtu 3 --groups field:part").errors
    assert "no cell field 'pin'" in command("partition solid.vtu 3 --fixed field:pin").errors


def test_json_has_no_infinity(command):
    done = command("evaluate mesh.graph stripes --targets 1,1,1,0 --json")
    assert json.loads(done.output)["imbalance"] is None


def test_evaluate_takes_k_from_the_options(command):
    done = command("evaluate mesh.graph stripes --topology mesh:5 --json")
    assert json.loads(done.output)["part_weights"] == [150] * 4 + [0]


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ("--imbalance 3%", 2, "--imbalance.*'3%'"),
        ("--imbalance 0,03", 1, "one per constraint"),
        ("--imbalance 0.03 --max-weights 200", 2, "one of --imbalance and --max-weights"),
        ("--targets 1,x,1,1", 2, "--targets.*'x'"),
        ("--targets ''", 2, "--targets"),
        ("--targets 1,1", 1, "targets.*k = 4"),
        ("--targets -1,1,1,1", 1, "part 0 has -1"),
        ("--targets absent", 1, "absent: No such file"),
        ("--targets ragged", 1, "ragged, line 3: expected 2 numbers"),
        ("--targets wordy", 1, "wordy, line 3: .*'three'"),
        ("--targets empty", 1, "empty: the file has no numbers"),
        ("--max-weights 100", 1, "max_weights.*600"),
        ("--max-weights nan", 1, "max_weights"),
        ("--objective speed", 2, "volume"),
        ("--topology mesh:4x4", 1, "16 parts, but k = 4"),
        ("--topology mesh:2,2", 2, "mesh:8x8"),
        ("--topology mesh:0x4", 2, "at least 1"),
        ("--topology hypercube", 2, "hypercube:6"),
        ("--topology hypercube:99", 2, "99"),
        ("--topology cube:2", 2, "neither a file.*hypercube:6"),
        ("--topology hierarchy:2x2", 2, "hierarchy:4x8:10,1"),
        ("--topology hierarchy:2x2:1", 2, "one cost per level"),
        ("--topology matrix:lopsided", 1, "lopsided: .*symmetric"),
        ("--topology wordy", 1, "wordy, line 1: .*hcub"),
        ("--fixed short", 1, "short has 2 labels.*600 vertices"),
        ("--fixed groups", 1, "fixed.*vertex 588 has 50"),
        ("--fixed field:rank", 2, "needs a mesh"),
        ("--fixed fixed --groups zeros", 1, "group 0 is fixed to two parts"),
        ("--groups wordy", 1, "wordy, line 3"),
        ("--fixed - --targets -", 2, "standard input"),
        ("--fixed fixed -o fixed", 1, "overwrite the input fixed"),
        ("--topology matrix:costs -o costs", 1, "overwrite the input costs"),
        ("--repartition stripes -o stripes", 1, "overwrite the input stripes"),
        ("--repartition stripes --migration-cost -1", 1, "migration_cost"),
        ("--repartition stripes --coarse-solver spectral", 2, "--coarse-solver"),
        ("--migration-cost 1", 2, "needs --repartition"),
    ],
)
def test_a_bad_option_gives_one_line_and_changes_no_file(refused, options, status, cause):
    Path("zeros").write_text("0\n" * COUNT)
    errors = refused(f"partition mesh.graph 4 {options}", status)
    assert re.fullmatch(f"partita: error: .*{cause}.*\n", errors)
