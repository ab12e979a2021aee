"""The scenarios, recounts and peers of `benches.engine.constraints`."""

import itertools
import json
import re
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest
from benches.engine import constraints, problems
from benches.graphs import csr, generators, scenarios
from benches.harness import recount, scotch, tools

import partita

MESH = generators.delaunay(1500)
NETWORK = nx.from_scipy_sparse_array(MESH.to_scipy())


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {programs}")


def is_connected(members):
    return nx.is_connected(NETWORK.subgraph(np.flatnonzero(members).tolist()))


def test_the_regions_and_the_hot_spot_are_connected():
    weights = scenarios.with_regional_weights(MESH).vertex_weights
    vectors = np.unique(weights, axis=0)
    assert vectors.shape == (16, 3) and 1 <= vectors.min() < vectors.max() <= 19
    assert all(is_connected((weights == vector).all(axis=1)) for vector in vectors)
    hot = scenarios.with_hot_spot(MESH).vertex_weights
    assert np.bincount(hot).tolist() == [0, 1350, 150] and is_connected(hot == 2)


def test_a_component_without_a_start_lies_in_one_region():
    pairs = csr.from_pairs(200, np.arange(0, 200, 2), np.arange(1, 200, 2))
    regions = scenarios.regions(pairs, np.random.default_rng(1))
    assert set(regions) == set(range(16))
    # Only a pair that holds two starts is split.
    assert np.count_nonzero(regions[::2] != regions[1::2]) <= 2


def test_the_recounts_agree_with_a_count_by_hand():
    path = csr.from_pairs(5, np.arange(4), np.arange(1, 5))
    labels = np.array([0, 3, 0, 1, 1])
    assert recount.volume(path, labels, 4) == 5
    assert recount.mean_neighbors(path, labels, 4) == 1
    assert recount.mapping_cost(path, labels, (2, 2)) == 5
    assert recount.mapping_cost(path, labels, (1, 4)) == 7
    assert not recount.parts_are_connected(path, labels)
    assert recount.parts_are_connected(path, np.sort(labels))
    weighted = csr.Csr(path.indptr, path.indices, np.array([[1, 1]] * 4 + [[4, 16]]))
    halves = np.array([0, 0, 0, 0, 1])
    assert recount.recount(weighted, halves, 2, 0.6) == recount.Score(1, 1.6, True, 0.4)
    assert not recount.recount(weighted, halves, 2, 0.5).balanced


def test_no_relabelling_moves_less():
    graph = scenarios.with_hot_spot(MESH)
    old, new = np.random.default_rng(0).integers(4, size=(2, 1500))
    orders = map(np.array, itertools.permutations(range(4)))
    least = min(graph.vertex_weights[order[new] != old].sum() for order in orders)
    assert recount.moved(graph, old, recount.relabelled(graph, old, new, 4)) == least


@needs("gpmetis")
@pytest.mark.skipif(not tools.is_installed("libmetis"), reason="needs libmetis")
@pytest.mark.parametrize(
    ("kind", "flags"),
    [
        ("volume", "-objtype=vol"),
        ("contiguous", "-contig"),
        ("neighbors", "-minconn"),
    ],
)
def test_the_library_call_gives_the_labels_of_gpmetis(tmp_path, kind, flags):
    csr.write_metis(tmp_path / "mesh", MESH)
    command = ["gpmetis", "-seed=2", *flags.split(), "mesh", "24"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    labels, _ = problems.PROBLEMS[kind].peer(MESH)(24, 2)
    assert np.array_equal(labels, np.loadtxt(tmp_path / "mesh.part.24"))
    assert recount.volume(MESH, labels, 24) == int(re.search(r"volume: (\d+)", done.stdout)[1])


@needs("gcv", "scotch_gmap")
@pytest.mark.parametrize("shape", [(2, 2, 2), (2, 5)])
def test_the_recounted_cost_is_the_one_that_scotch_reports(monkeypatch, shape):
    logs, run = [], scotch._run
    monkeypatch.setattr(scotch, "FLAGS", (*scotch.FLAGS, "-vm"))
    monkeypatch.setattr(scotch, "_run", lambda *command: logs.append(run(*command)) or logs[-1])
    labels, _ = scotch.gmap(MESH, shape)
    reported = int(re.search(r"CommExpan=\S+\s+\((\d+)\)", logs[-1])[1])
    assert recount.mapping_cost(MESH, labels, shape) == reported


def figure(output, what):
    return float(re.search(rf"{re.escape(what)} *\| *([\d.]+)", output)[1])


@pytest.mark.skipif(not tools.is_installed("libmetis"), reason="needs libmetis")
def test_a_check_is_recounted_and_the_peer_is_kept(tmp_path, capsys):
    cache = tmp_path / "peers.json"
    line = ["volume", "--graph", "delaunay-1500", "-k", "4", "--seeds", "1", "--peer-cache"]
    assert constraints.Checks.main([*line, str(cache), "--peers-only"]) == 0
    saved = json.loads(cache.read_text())
    (run,) = saved.values()
    assert run["value"] == recount.volume(MESH, tools.libmetis_call(MESH, objtype=1)(4, 1)[0], 4)
    # Only the file knows this value.
    run["value"] = 100
    cache.write_text(json.dumps(saved))
    assert constraints.Checks.main([*line, str(cache)]) == 1
    ours = partita.partition(MESH.to_scipy(), 4, objective="volume", seed=1).volume
    assert figure(capsys.readouterr().out, "volume / METIS") == pytest.approx(ours / 100)


def test_another_file_is_not_taken_for_a_cache(tmp_path):
    (tmp_path / "notes").write_text("[1]")
    with pytest.raises(SystemExit, match="notes was not written by"):
        constraints.Checks.main(["--peer-cache", str(tmp_path / "notes")])


def test_the_repartition_check_takes_its_price(capsys):
    moves = []
    for cost in "0.001", "10":
        line = f"repartition --graph delaunay-1500 -k 8 --migration-cost {cost}"
        constraints.Checks.main(line.split())
        moves.append(figure(capsys.readouterr().out, "best relabelling's"))
    assert moves[0] > moves[1] > 0
