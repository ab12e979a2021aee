"""The test meshes of CalculiX, SU2 and PETSc, against their index and a plain count."""

import collections
import csv
import re
import tarfile

import numpy as np
import pytest
from helpers.paths import SHARED

import partita

pytest.importorskip("meshio")

ARCHIVE = SHARED / "public.tar.xz"
REFUSED = {
    "opt3.inp": "needs the file 'opt3.inc'",
    "mesh_cylinder.su2": "symbolic link",
    "n0012_225-65.su2": "symbolic link",
}
DIMENSIONS = {"vertex": 0, "line": 1, "triangle": 2, "quad": 2}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if not ARCHIVE.exists():
        pytest.skip("public.tar.xz is not in ../shared")
    folder = tmp_path_factory.mktemp("public")
    with tarfile.open(ARCHIVE) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            path = (folder / member.name).resolve()
            assert path.is_relative_to(folder.resolve())
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    return next(folder.rglob("index.csv")).parent


def deck_elements(text):
    """The ids of the nodes, and each element's set of them."""
    nodes, elements, keyword, pending = [], {}, "", []
    for line in text.upper().replace(" ", "").replace("\t", "").splitlines():
        if line.startswith("*"):
            keyword = keyword if line.startswith("**") else line + ","
        elif line and keyword.startswith("*NODE,"):
            nodes.append(int(line.split(",")[0]))
        elif line and keyword.startswith("*ELEMENT,"):
            pending += map(int, filter(None, line.split(",")))
            named = re.search(r"TYPE=(?:[CF]3D|CAX|CP[SE]|S)(\d+)", keyword)
            count = int(named[1]) if named else len(pending) - 1
            if len(pending) > count:
                elements[pending[0]], pending = set(pending[1 : count + 1]) - {0}, []
    return np.array(nodes), elements


def check_deck(path, mesh):
    nodes, elements = deck_elements(path.read_text("latin-1"))
    cells = [set(cell) for block in mesh.cells for cell in nodes[block.data].tolist()]
    assert list(zip(mesh.partita_element_ids, cells, strict=True)) == list(elements.items()), path


def check_su2(path, mesh):
    """The corners of curved cells are right if each side has a neighbour or a marker."""
    text = path.read_text("latin-1")
    assert top_cells(mesh) == sum(map(int, re.findall(r"NELEM= *(\d+)", text))), path
    assert len(mesh.points) == sum(map(int, re.findall(r"NPOIN= *(\d+)", text))), path
    if "nPoly" in path.name:
        counts = collections.Counter()
        for block in mesh.cells:
            counts[shape(block)] += len(block)
        sides = 3 * counts["triangle"] + 4 * counts["quad"]
        assert 2 * partita.dual_graph(mesh).num_edges + counts["line"] == sides, path
    elif "IZONE" not in text:
        lines = text.partition("NELEM")[2].splitlines()[1:]
        rows = (line.split() for line in lines if not line.startswith("%"))
        cells = [cell for block in mesh.cells for cell in block.data.tolist()]
        for cell, row in zip(cells[: top_cells(mesh)], rows, strict=False):
            assert cell == list(map(int, row[1 : len(cell) + 1])), path


def check_gmsh(path, mesh):
    try:
        import gmsh
    except (ImportError, OSError):
        pytest.skip("Gmsh cannot be loaded")
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(path))
        counts = [sum(map(len, gmsh.model.mesh.getElements(d)[1])) for d in (3, 2, 1)]
    finally:
        gmsh.finalize()
    assert top_cells(mesh) == next(filter(None, counts)), path


def check_fluent(path, mesh):
    count = re.search(rb"\(12 *\(0 +1 +(\w+)", path.read_bytes())[1]
    assert top_cells(mesh) == int(count, 16), path


def check_exodus(path, mesh):
    with pytest.importorskip("netCDF4").Dataset(path) as file:
        assert top_cells(mesh) == len(file.dimensions["num_elem"]), path


def check_cgns(path, mesh):
    with pytest.importorskip("h5py").File(path) as file:
        zones = [node for node in file["Base"].values() if node.attrs.get("label") == b"Zone_t"]
        assert top_cells(mesh) == sum(zone[" data"][1, 0] for zone in zones), path


CHECKS = {
    ".inp": check_deck,
    ".su2": check_su2,
    ".msh": check_gmsh,
    ".cas": check_fluent,
    ".exo": check_exodus,
    ".cgns": check_cgns,
}


def shape(block):
    return block.type.rstrip("0123456789")


def top_cells(mesh):
    counts = collections.Counter()
    for block in mesh.cells:
        counts[DIMENSIONS.get(shape(block), 3)] += len(block)
    return counts[max(counts)]


@pytest.mark.parametrize("suffix", CHECKS)
def test_each_file_is_read_rightly_or_is_no_whole_mesh(suffix, folder):
    with open(folder / "index.csv") as index:
        rows = [row for row in csv.DictReader(index) if row["file"].endswith(suffix)]
    assert rows
    for row in rows:
        path = folder / row["file"]
        if path.name in REFUSED:
            with pytest.raises(partita.FormatError, match=REFUSED[path.name]):
                partita.read_mesh(path)
            continue
        mesh = partita.read_mesh(path)
        if row["cells"]:
            assert top_cells(mesh) == int(row["cells"]), path
        CHECKS[suffix](path, mesh)
