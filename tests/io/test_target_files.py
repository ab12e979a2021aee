"""Scotch target files."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs

import partita

# Not meshXD, which gmtst 7.0.3 measures as a torus.
TARGETS = {
    "cmplt 5": 5,
    "hcub 3": 8,
    "mesh2D 3 5": 15,
    "mesh3D 2 3 4": 24,
    "torus2D 3 5": 15,
    "torus3D 2 4 8": 64,
    "torusXD 2 6 3": 18,
    "tleaf\n3 2 100 4 10 3 1": 24,
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.skipif(shutil.which("gmtst") is None, reason="needs Scotch")
@pytest.mark.parametrize(("text", "k"), TARGETS.items())
def test_costs_agree_with_scotch(text, k):
    Path("m.tgt").write_text(text + "\n")
    matrix, labels = graphs.mesh(200), np.random.default_rng(0).permutation(200) % k
    result = partita.evaluate(matrix, labels, topology=partita.read_topology("m.tgt"))
    partita.write_graph("g.grf", matrix)
    partita.write_labels("g.map", result)
    output = subprocess.check_output(["gmtst", "g.grf", "m.tgt", "g.map"], text=True)
    assert result.cost == int(re.search(r"CommExpan=\S+\s+\((\d+)\)", output)[1])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("kind", ["mesh2D", "meshXD 2"])
def test_the_first_axis_changes_fastest(kind, encoding):
    Path("M.TGT").write_text(f"{kind}\t3 2\r\n", encoding=encoding)
    assert partita.read_topology("M.TGT").to_numpy()[0].tolist() == [0, 1, 2, 1, 2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("deco 0", "line 1: expected cmplt, .* not 'deco'"),
        ("hcub\n-1", "line 2: expected a whole number"),
        ("hcub 99", "line 1: hcub: d must be below"),
        ("mesh2D 4", "takes 2 numbers"),
        ("mesh2D 4 0", "at least 1"),
        ("tleaf", "takes 1 numbers"),
        ("tleaf 2 4 1", "takes 5 numbers"),
    ],
)
def test_broken_files_are_named(text, message):
    Path("m.tgt").write_text(text)
    with pytest.raises(partita.FormatError, match=f"m.tgt.*{message}"):
        partita.read_topology("m.tgt")
