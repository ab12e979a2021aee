"""`partita partition` and `partita evaluate`: options, output and bad input."""

import json
import os
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs, processes, recount
from helpers.paths import ROOT

import partita

MESH = graphs.mesh(3000)

pytestmark = pytest.mark.usefixtures("mesh_folder")


@pytest.fixture
def mesh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(tmp_path / "mesh.graph", MESH)


def labels_in(file):
    return np.loadtxt(file, dtype=int)


def test_partition_writes_the_labels_that_it_summarises(command):
    done = command("partition mesh.graph 8")
    assert (done.status, done.errors) == (0, "")
    assert partita.evaluate(MESH, labels_in("mesh.graph.part.8")).summary() in done.output
    assert "mesh.graph.part.8" in done.output
    assert sorted(os.listdir()) == ["mesh.graph", "mesh.graph.part.8"]


def test_json_agrees_with_a_recount(command):
    measures = json.loads(command("partition mesh.graph 8 --json -o labels").output)
    labels = labels_in("labels")
    sizes = np.bincount(labels)
    timings = measures.pop("timings")
    assert timings.keys() == {"name", "seconds", "children"} and timings["children"]
    assert measures == {
        "k": 8,
        "cut": recount.cut(MESH, labels),
        "cost": recount.cut(MESH, labels),
        "volume": recount.volume(MESH, labels),
        "imbalance": pytest.approx(sizes.max() / 375 - 1),
        "underload": pytest.approx(max(0, 1 - (sizes.min() + 1) / 375)),
        "balanced": True,
        "part_weights": sizes.tolist(),
    }
    assert json.loads(command("evaluate mesh.graph labels --json").output) == measures


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("imbalance", 0),
        ("preset", "fast"),
        ("preset", "strong"),
        ("seed", 7),
        ("coarse_solver", "spectral"),
    ],
)
def test_an_option_acts_as_its_parameter_does(command, name, value):
    command("partition mesh.graph 8 -o plain")
    command(f"partition mesh.graph 8 -o labels --{name.replace('_', '-')} {value}")
    assert np.array_equal(labels_in("plain"), partita.partition(MESH, 8).labels)
    assert np.array_equal(labels_in("labels"), partita.partition(MESH, 8, **{name: value}).labels)
    assert not np.array_equal(labels_in("labels"), labels_in("plain"))


def test_threads_override_the_environment_in_every_step(command, monkeypatch):
    monkeypatch.setenv("PARTITA_THREADS", "many")
    assert "PARTITA_THREADS" in command("partition mesh.graph 2").errors
    assert command("partition mesh.graph 2 --threads 1 -o labels").status == 0
    assert command("evaluate mesh.graph labels --threads 1").status == 0


def test_quiet_prints_only_what_is_asked_for(command):
    assert command("partition mesh.graph 2 --quiet") == (0, "", "")
    assert len(labels_in("mesh.graph.part.2")) == 3000
    assert json.loads(command("partition mesh.graph 2 --quiet --json").output)["k"] == 2


def test_verbose_lists_each_step_and_each_phase(command):
    events = []
    partita.partition(MESH, 4, progress=events.append)
    done = command("partition mesh.graph 4 --verbose --json")
    *tables, tree = done.errors.strip().split("\n\n")
    steps, phases = (
        [row.replace(",", "").split() for row in table.splitlines()[1:]] for table in tables
    )
    expected = [
        [str(field) for field in (e.phase, e.level, e.num_vertices, e.cut) if field is not None]
        for e in events
    ]
    assert [row[:-1] for row in steps] == [["read"], *expected, ["write"]]
    assert {row[0] for row in phases} == {row[0] for row in steps} | {"total"}
    for phase, seconds, _ in phases[:-1]:
        of_steps = sum(float(row[-1]) for row in steps if row[0] == phase)
        assert float(seconds) == pytest.approx(of_steps, abs=1e-4 * len(steps))
    assert json.loads(done.output)["cut"] == events[-1].cut
    assert tree == str(partita.Timings._from_dict(json.loads(done.output)["timings"]))


def test_evaluate_takes_k_and_imbalance(command):
    np.savetxt("labels", np.arange(3000) >= 1650, fmt="%d")

    def measure(options):
        done = command(f"evaluate mesh.graph labels --json {options}")
        assert done.status == 0
        return json.loads(done.output)

    assert not measure("")["balanced"]
    assert measure("--imbalance 0.1")["balanced"]
    assert measure("-k 3")["part_weights"] == [1650, 1350, 0]
    assert partita.evaluate(MESH, labels_in("labels"), imbalance=0.1).summary() in (
        command("evaluate mesh.graph labels --imbalance 0.1").output
    )


@pytest.mark.filterwarnings("default")
def test_a_warning_is_one_line_and_the_labels_are_written(command):
    Path("heavy.graph").write_text("3 2 10\n1 2\n50 1 3\n1 2\n")
    done = command("partition heavy.graph 2 --json")
    assert done.status == 0
    assert re.fullmatch(r"partita: warning: .*vertex.*\n", done.errors)
    assert not json.loads(done.output)["balanced"]
    assert len(labels_in("heavy.graph.part.2")) == 3


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("partition absent.graph 2", 1, "absent.graph"),
        ("partition absent/mesh.graph 2", 1, "absent/mesh.graph: No such file"),
        ("partition folder 2", 1, "folder"),
        ("partition broken.graph 2", 1, r"broken.graph.*\b3\b"),
        ("partition empty 2", 1, "empty"),
        ("partition mesh.graph 0", 1, r"\b0\b"),
        ("partition mesh.graph 3001", 1, "3,?001"),
        ("partition mesh.graph 2 --imbalance nan", 1, "imbalance"),
        ("partition mesh.graph 2 --imbalance -1", 1, "imbalance"),
        ("partition mesh.graph 2 --seed -1", 1, "seed"),
        ("partition mesh.graph 2 --threads 0", 1, "threads"),
        ("partition mesh.graph 2 -o absent/labels", 1, "no folder absent"),
        ("partition mesh.graph 2 -o folder", 1, "folder"),
        ("partition mesh.graph 2 -o mesh.graph", 1, "overwrite"),
        ("partition mesh.graph 2 -o folder/../mesh.graph", 1, "overwrite"),
        ("partition mesh.graph 2 -o ''", 2, "name of a file"),
        ("partition mesh.graph 2 -o -", 2, "name of a file"),
        ("partition mesh.graph two", 2, "two"),
        ("partition mesh.graph", 2, "K"),
        ("partition mesh.graph 2 --preset best", 2, "strong"),
        ("partition mesh.graph 2 --sed 1", 2, "--seed"),
        ("partition mesh.graph 2 -q -v", 2, "--quiet"),
        ("split mesh.graph 2", 2, "split"),
        ("evaluate mesh.graph thirds --threads 0", 1, "threads"),
        ("evaluate mesh.graph absent", 1, "absent"),
        ("evaluate mesh.graph short", 1, "short has 2 labels.*3000 vertices"),
        ("evaluate mesh.graph broken.graph", 1, "broken.graph"),
        ("evaluate mesh.graph thirds -k 2", 1, "label"),
    ],
)
def test_bad_input_gives_one_line_and_changes_no_file(refused, line, status, cause):
    Path("folder").mkdir()
    Path("empty").touch()
    Path("broken.graph").write_text("2 1\n2\nx\n")
    Path("short").write_text("0\n1\n")
    Path("thirds").write_text("0\n1\n2\n" * 1000)
    Path("mesh.graph.part.2").write_text("an earlier result\n")
    assert re.fullmatch(f"partita: error: .*{cause}.*\n", refused(line, status))


@pytest.mark.skipif(os.name != "posix", reason="makes links")
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_the_input_is_not_overwritten_through_a_link(refused, link):
    link("mesh.graph", "mesh.graph.part.2")
    assert "overwrite" in refused("partition mesh.graph 2", 1)


@pytest.mark.skipif(os.name != "posix", reason="other systems forbid these names")
@pytest.mark.parametrize(
    ("name", "shown"),
    [("[bold]a b{0}%s", "[bold]a b{0}%s"), ("maillé", "maillé"), ("a\n\x1b[2J", r"a\n\x1b[2J")],
)
def test_file_names_stay_plain_text(command, name, shown):
    assert f"{shown}.graph: " in command(f"partition '{name}.graph' 2").errors
    assert command(f"partition mesh.graph 2 -o '{name}'").output.endswith(f" {shown}\n")
    assert len(labels_in(name)) == 3000


def test_version_and_help(command):
    assert command("--version") == (0, f"partita {partita.__version__}\n", "")
    assert re.search(r"(?s)evaluate.*partition", command("-h").output)
    assert command("") == command("--help")


@pytest.mark.parametrize("name", ["partition", "evaluate"])
def test_the_manual_names_every_option(command, name):
    manual = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    options = re.findall(r"--[a-z-]+", command(f"{name} --help").output)
    assert "--json" in options
    assert [option for option in options if option not in manual] == []


def test_a_plain_run_loads_neither_scipy_nor_rich():
    environment = processes.environment(PYTHONPROFILEIMPORTTIME="1")
    done = processes.run_command("partition", "mesh.graph", 4, env=environment)
    modules = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "numpy" in modules
    assert not modules & {"scipy", "rich"}
