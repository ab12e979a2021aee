"""Every export of Gmsh is read rightly, or refused by name."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import meshes

import partita
from partita.mesh._formats import holds_mesh

EXPORTER = Path(__file__).with_name("gmsh_exporter.py")
REFUSALS = {
    "msh3": "MSH version 3",
    "key": "LS-DYNA",
    "rad": "Radioss",
    "diff": "Diffpack",
    "ir3": "Iridium",
    "mail": "CEA",
    "m": "MATLAB",
    "p3d": "Plot3D",
    "wrl": "VRML",
    "x3d": "X3D",
    "ply2": "PLY2",
    "neu": "Gambit",
    "dat": "Tochnog",
    "pos": "Gmsh view",
    # Only those of second order, or without groups.
    "med": "meshio, which reads the med format",
}
# Gmsh writes these types although the formats' own programs lack them.
OF_SECOND_ORDER = {
    "su2": r"type 2\d|does not fit the element's type",
    "unv": "type 94 with 9 nodes",
    "inp": "type C3D6",
}
# Gmsh 4.15 crashes while it writes these meshes as Medit, so that export may be absent.
ALWAYS_READ = {"msh", "vtk", "bdf", "cgns", "stl", "unv"}


@pytest.fixture(scope="module", autouse=True)
def needs_gmsh():
    if subprocess.run([sys.executable, "-c", "import gmsh"], capture_output=True).returncode:
        pytest.skip("Gmsh cannot be loaded")


def fault(path, truth, refusal):
    """What is wrong with the reading of one export, if anything."""
    try:
        mesh = partita.read_mesh(path)
    except partita.FormatError as error:
        return None if refusal and re.search(refusal, error.cause) else str(error)
    graph, centres = partita.dual_graph(mesh), np.array(truth["centres"])
    points = np.pad(graph.coordinates, [(0, 0), (0, 3 - graph.coordinates.shape[1])])
    distances = np.linalg.norm(points[:, np.newaxis] - centres, axis=2)
    cells = distances.argmin(axis=1).tolist()
    if sorted(cells) != list(range(len(centres))) or distances.min(axis=1).max() > 1e-3:
        return f"{len(cells)} cells do not match Gmsh's {len(centres)}"
    if sorted(sorted([cells[a], cells[b]]) for a, b in meshes.edges(graph)) != truth["pairs"]:
        return "other edges"
    # The older versions number the elements anew.
    if truth["options"].get("MshFileVersion", 0) >= 4:
        result = partita.partition_mesh(mesh, 1)
        if result.element_ids[result.is_vertex].tolist() != [truth["tags"][c] for c in cells]:
            return "other element ids"
    return None


@pytest.mark.parametrize("mesh", ["2 1 0", "2 2 0", "2 2 1", "3 1 0", "3 2 0", "3 2 1"])
def test_each_export_is_read_or_refused_by_name(mesh, tmp_path):
    command = [sys.executable, EXPORTER, *mesh.split()]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    refusals = REFUSALS | (OF_SECOND_ORDER if mesh.split()[1] == "2" else {})
    faults, suffixes = [], set()
    for note in sorted(tmp_path.glob("*.json")):
        path, truth = note.with_suffix(""), json.loads(note.read_text())
        suffixes.add(path.suffix[1:])
        assert holds_mesh(str(path)), path.name
        if found := fault(path, truth, refusals.get(path.suffix[1:])):
            faults.append(f"{path.name} {truth['options']}: {found}")
    assert not faults, "\n".join(faults)
    # Gmsh fails to write incomplete solids as CGNS.
    assert suffixes >= ALWAYS_READ - ({"cgns"} if mesh == "3 2 1" else set())
