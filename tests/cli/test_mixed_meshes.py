"""The commands on a mesh of solids, shells and boundary faces."""

import json

import meshio
import numpy as np
import pytest
from helpers import meshes

import partita


@pytest.fixture(autouse=True)
def mesh(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solids, shells = meshes.hexahedra(4)[1], meshes.quads(12, 12)[1]
    shells = np.where(shells < 5, shells, shells + solids.max())
    blocks = [("quad", np.r_[solids[:16, :4], shells]), ("hexahedron", solids)]
    meshio.write("m.vtu", meshio.Mesh(np.zeros((shells.max() + 1, 3)), blocks))


def test_shells_are_balanced_and_get_labels(command):
    command("partition m.vtu 4 -o labels")
    labels = partita.read_labels("labels")
    assert len(labels) == 16 + 144 + 64
    assert np.bincount(labels[16:]).max() <= 53
    report = json.loads(command("evaluate m.vtu labels --json").output)
    assert report["part_weights"] == np.bincount(labels[16:]).tolist()


def test_labels_of_the_solids_alone_are_read(command):
    partita.write_labels("solids", np.arange(64) // 32)
    report = json.loads(command("evaluate m.vtu solids --json").output)
    assert report["part_weights"] == [32 + 144, 32]
    command("partition m.vtu 2 --fixed solids -o labels")
    assert partita.read_labels("labels")[-64:].tolist() == (np.arange(64) // 32).tolist()
