"""The race must be a fair judge: its graphs, its recount, its arithmetic and its failures."""

import itertools
import lzma
import multiprocessing
import subprocess
import sys

import numpy as np
import pytest
from benches import race
from benches.engine import small_call, speed
from benches.graphs import csr, generators
from benches.graphs.suites import Library, Suite
from benches.harness import footprint, results
from benches.harness.recount import recount
from benches.harness.results import Run
from benches.harness.track import Track
from benches.harness.worker import ToolError, Worker
from helpers.paths import ROOT

# A triangle and a lone vertex, with vertex and edge weights.
WEIGHTED = "4 3 11\n5 2 7 3 1\n0 1 7 3 2\n2 1 1 2 2\n9\n"


@pytest.fixture
def library(tmp_path):
    (tmp_path / "weighted.graph").write_text(WEIGHTED)
    return Library(tmp_path, tmp_path / "cache")


@pytest.mark.parametrize(
    ("name", "degrees"),
    [("delaunay-2000", (5.9, 6)), ("tetra-500", (3.8, 4)), ("rgg-4000", (12, 14))],
)
def test_generated_meshes_are_simple_graphs_of_the_stated_degree(library, name, degrees):
    matrix = library.load(name).to_scipy()
    assert (matrix != matrix.T).nnz == 0
    assert not matrix.diagonal().any()
    assert degrees[0] < matrix.nnz / matrix.shape[0] < degrees[1]


def test_shuffling_renumbers_the_same_graph(library):
    plain, shuffled = (library.load(n).to_scipy().toarray() for n in ("grid-4", "grid-4-shuffled"))
    assert plain.sum() == 2 * 3 * 4 * 4 * 3
    assert not np.array_equal(plain, shuffled)
    assert np.allclose(np.linalg.eigvalsh(plain), np.linalg.eigvalsh(shuffled))


@pytest.mark.parametrize(
    "text", [WEIGHTED, "3 1\n2\n1\n\n", "3 1 1\n\n3 4\n2 4\n", "3 1 10\n7\n8 3\n9 2\n"]
)
def test_metis_files_survive_the_cache(library, text):
    (library.folder / "packed.graph.xz").write_bytes(lzma.compress(b"% note\n" + text.encode()))
    assert csr.metis_file(library.path("packed")).read_text() == text


def test_an_edited_file_is_read_again(library):
    assert library.load("weighted").num_vertices == 4
    (library.folder / "weighted.graph").write_text("2 1\n2\n1\n")
    assert library.load("weighted").num_vertices == 2


def test_recount_agrees_with_a_count_by_hand(library):
    graph = library.load("weighted")
    for labels in itertools.product((0, 1), repeat=4):
        cut = sum(w for u, v, w in [(0, 1, 7), (0, 2, 1), (1, 2, 2)] if labels[u] != labels[v])
        weight = np.dot(labels, [5, 0, 2, 9])
        score = recount(graph, np.array(labels), 2)
        assert (score.cut, score.load) == (cut, max(weight, 16 - weight) / 8)


@pytest.mark.parametrize(("heaviest", "balanced"), [(515, True), (516, False)])
def test_the_balance_limit_is_exact(heaviest, balanced):
    labels = (np.arange(1000) < heaviest).astype(int)
    assert recount(generators.grid(10), labels, 2).balanced is balanced


@pytest.mark.parametrize("labels", [[0, 1, 2, 0], [0, -1, 1, 0], [0, 1]])
def test_recount_refuses_what_is_no_partition(library, labels):
    with pytest.raises(ValueError, match="labels"):
        recount(library.load("weighted"), np.array(labels), 2)


@pytest.fixture
def runs():
    def seeds(graph, tool, *figures):
        return [Run("mesh", graph, 2, tool, 2, i, *pair, 1.0) for i, pair in enumerate(figures)]

    return [
        *seeds("a", "libmetis", (90, 4.0), (100, 4.0), (110, 4.0)),
        *seeds("a", "pymetis", (200, 1.0), (200, 2.0), (200, 9.0)),
        *seeds("a", "partita:fast", (10, 1.0), (10, 1.0), (55, 50.0)),
        Run("mesh", "b", 2, "libmetis", 2, 0, error='crashed, "badly"'),
        *seeds("b", "pymetis", (10, 1.0)),
        Run("mesh", "b", 2, "partita:fast", 2, 0, 10, 8.0, 1.5, over=True),
        Run("mesh", "b", 2, "kahip:eco", 2, 0, error="no answer"),
    ]


def test_a_standing_is_the_geometric_mean_against_the_better_metis(runs):
    # Case a is 25/100 @ 1/2, and case b is 10/10 @ 8/1.
    assert str(results.standing(runs, "partita:fast")) == "0.500 @ 2.00 (1 over)"
    assert str(results.standing(runs, "kahip:eco")) == "no result (1 failed)"


def test_saved_runs_come_back_and_print(runs, tmp_path, capsys):
    results.save(tmp_path / "runs.csv", runs)
    assert results.load(tmp_path / "runs.csv") == runs
    assert race.main(["--show", str(tmp_path / "runs.csv"), "--cases"]) == 1
    printed = capsys.readouterr().out
    assert "0.250 @ 0.50" in printed
    assert "0.500 @ 2.00 (1 over)" in printed


def test_the_plot_puts_each_tool_at_its_standing(runs):
    pytest.importorskip("matplotlib")
    from benches import plot

    panel, _ = plot.draw(runs).axes
    (marker,) = (line for line in panel.lines if line.get_marker() == plot.MARKERS["fast"])
    assert marker.get_xydata()[0] == pytest.approx([2, 0.5])


@pytest.mark.skipif(sys.platform == "win32", reason="the workers fork")
def test_a_worker_outlives_errors_timeouts_and_crashes(library):
    path = library.path("grid-8")
    others = set(multiprocessing.active_children())
    worker = Worker("partita:fast", 1, path)
    try:
        with pytest.raises(ToolError, match="no answer"):
            worker.run(library.path("grid-40"), 64, 0, timeout=0)
        with pytest.raises(ToolError, match="ValueError"):
            worker.run(path, 513, 0, timeout=60)
        worker.run(path, 2, 0, timeout=60)
        (process,) = set(multiprocessing.active_children()) - others
        process.kill()
        with pytest.raises(ToolError, match="crashed"):
            worker.run(path, 2, 0, timeout=60)
        assert set(worker.run(path, 3, 0, timeout=60)[0]) == {0, 1, 2}
    finally:
        worker.close()


@pytest.mark.skipif(sys.platform == "win32", reason="the workers fork")
def test_a_quick_race_from_the_command_line(tmp_path):
    pytest.importorskip("pymetis")
    output = tmp_path / "race.csv"
    command = [sys.executable, "-m", "benches.race", "--quick", "--graph=grid-8", "-k2"]
    done = subprocess.run(
        [*command, f"--output={output}"], cwd=ROOT, capture_output=True, text=True, check=True
    )
    runs = results.load(output)
    assert {"pymetis", "partita:fast", "partita:default"} <= set(results.tools_of(runs))
    # A plane through the cube cuts 64 edges, and no bisection cuts fewer.
    assert all(64 <= run.cut < 128 for run in runs)
    assert str(results.standing(runs, "partita:default")) in done.stdout


def test_a_missing_graph_stops_the_race_at_once(tmp_path):
    with pytest.raises(SystemExit, match=r"neither 3elt\.graph"):
        race.main(["--graphs", str(tmp_path), "--output", str(tmp_path / "race.csv")])


def test_the_small_call_partitions_with_both_tools():
    pytest.importorskip("pymetis")
    figures = small_call.measure(calls=3)
    assert figures["partita"][0] == pytest.approx(figures["pymetis"][0], rel=0.25)


@pytest.mark.skipif(sys.platform == "win32", reason="the workers fork")
def test_a_speed_check_reports_against_its_targets(library):
    pytest.importorskip("pymetis")
    checks = speed.Checks(Track(library, seeds=(1,)), Suite(("delaunay-2000",), (4,)))
    cut, _, over = checks.shuffled()
    assert 0.7 < cut.value < 1.3
    assert cut.met == (cut.value <= 0.95)
    assert (over.value, over.met) == (0, True)


@pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read the Linux way")
def test_a_command_is_charged_its_own_memory_alone():
    _, idle = footprint.of_command([sys.executable, "-S", "-c", "pass"])
    _, busy = footprint.of_command([sys.executable, "-S", "-c", "b'x' * 50_000_000"])
    assert busy - idle == pytest.approx(50e6, rel=0.15)
    with pytest.raises(OSError, match="failed"):
        footprint.of_command([sys.executable, "-S", "-c", "raise SystemExit(3)"])
