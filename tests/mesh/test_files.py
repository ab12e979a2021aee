"""Mesh files in and out, from Python and from the command line."""

import csv
import gzip
import io
import json
import os
import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from helpers import meshes, processes
from helpers.paths import SHARED

import partita
from partita.mesh import is_mesh_file

SAMPLES = SHARED / "formats"
FORMATS = {"metis-mesh", "gmsh", "vtk", "vtu", "medit", "abaqus", "su2"}

# Two triangles with a side in common.
TEXTS = {
    "metis.mesh": "% two triangles\n2\n1 2 3\n2 4 3\n",
    "medit.mesh": "# two triangles\nMeshVersionFormatted 2\nDimension 2\nVertices\n4\n"
    "0 0 0\n1 0 0\n0 1 0\n1 1 0\nTriangles\n2\n1 2 3 0\n2 4 3 0\nEnd\n",
    "a.msh": "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 1 0\n"
    "$EndNodes\n$Elements\n2\n1 2 2 1 1 1 2 3\n2 2 2 1 1 2 4 3\n$EndElements\n",
    "a.vtk": "# vtk DataFile Version 3.0\ntwo\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n"
    "0 0 0 1 0 0 0 1 0 1 1 0\nCELLS 2 8\n3 0 1 2\n3 1 3 2\nCELL_TYPES 2\n5\n5\n",
    "a.inp": "*Node\n1, 0, 0\n2, 1, 0\n3, 0, 1\n4, 1, 1\n*Element, type=CPE3H\n1, 1, 2, 3\n"
    "2, 2, 4, 3\n*Elset, elset=last\n2\n",
    "a.su2": "NDIME= 2\nNPOIN= 4\n0 0\n1 0\n0 1\n1 1\nNMARK= 1\nMARKER_TAG= wall\nMARKER_ELEMS= 1\n"
    "3 0 1\nNELEM= 2\n5 0 1 2\n5 1 3 2\n",
}
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(name, text, format=None):
    Path(name).write_text(text)
    return partita.read_mesh(name, format)


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files are absent")
def test_sample_files_give_their_counts_in_silence(capfd):
    rows = csv.DictReader((SAMPLES / "index.csv").read_text().splitlines())
    for row in rows:
        assert is_mesh_file(row["file"]) == (row["format"] in FORMATS), row["file"]
        if row["format"] in FORMATS:
            graph = partita.dual_graph(partita.read_mesh(SAMPLES / row["file"]))
            assert (graph.num_vertices, graph.num_edges) == (
                int(row["vertices"]),
                int(row["edges"]),
            )
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", TEXTS)
def test_text_as_people_save_it(name, saving, capfd):
    path = Path(name.upper() + ".gz" * (saving == "gzip"))
    path.write_bytes(SAVINGS[saving](TEXTS[name]))
    assert is_mesh_file(path)
    nodal = partita.nodal_graph(partita.read_mesh(path))
    assert meshes.edges(nodal) == {(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)}
    assert capfd.readouterr() == ("", "")


def test_the_content_tells_the_format_of_any_name():
    assert len(read("unnamed", TEXTS["a.msh"]).cells[0]) == 2
    with pytest.raises(partita.FormatError, match="neither the name nor the content"):
        read("unnamed", TEXTS["metis.mesh"])
    with pytest.raises(ValueError, match="must be one of"):
        partita.read_mesh("unnamed", "gmesh")


def test_metis_weights_and_mixed_cells():
    mesh = read("a.mesh", "2 2\n5 6 1 2 3\n\n7 8 2 4 5 3 % a quadrilateral\n")
    assert (mesh.offsets.tolist(), mesh.nodes.tolist()) == ([0, 3, 7], [0, 1, 2, 1, 3, 4, 2])
    assert partita.dual_graph(mesh).vertex_weights.tolist() == [[5, 6], [7, 8]]
    assert read("a.mesh", "1\n0 1 2\n").nodes.tolist() == [0, 1, 2]


def test_a_metis_4_header_is_not_guessed():
    text = "2 1\n1 2 3\n2 4 3\n"
    with pytest.raises(partita.FormatError, match="'metis4' or 'metis'"):
        read("a.mesh", text)
    assert read("a.mesh", text, "metis4").nodes.tolist() == [0, 1, 2, 1, 3, 2]
    assert read("a.mesh", text, "metis").weights.tolist() == [1, 2]
    assert read("a.mesh", "1 4\n1 2 3 4\n").nodes.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "name, text, message",
    [
        ("a.mesh", "", "line 1: expected the number of cells"),
        ("a.mesh", "2\n1 2 3\n", "line 2: the header gives 2 cells"),
        ("a.mesh", "1\n1 2 3\n2 3 4\n", "line 3: the header gives 1 cells"),
        ("a.mesh", "1\n1 x 3\n", 'line 2: .*"x"'),
        ("a.mesh", "1\n1 -2 3\n", "line 2: .*negative"),
        ("a.mesh", "2 1\n4 1 2 3\n4\n", "line 3: expected 1 weights"),
        ("a.mesh", "MFEM mesh v1.0\n", "MFEM"),
        ("a.msh", "[/bold] nonsense\n", "line 1: expected a section of a Gmsh file"),
        ("a.msh", TEXTS["a.msh"].removesuffix("$EndElements\n"), "not closed"),
        ("a.vtk", TEXTS["a.vtk"].replace("1 3 2", "1 9 2"), "element 1 has node 9"),
        ("a.msh", "", "the file is empty"),
        ("a.vtu", "<VTKFile", "ends before </VTKFile>"),
        ("a.su2", TEXTS["a.su2"].removesuffix("5 1 3 2\n"), "announces 2 cells, but holds 1"),
        ("a.inp", "*Heading\n", "no cells"),
        ("a.off", "OFF\n", "faces and edges, but the file ends"),
        ("a.stl", "solid a\n", "before endsolid"),
        ("a.node", "# nothing\n", "needs the file 'a.ele'"),
    ],
)
def test_a_broken_file_is_named_in_silence(name, text, message, capfd):
    with pytest.raises(partita.FormatError, match=message) as caught:
        read(name, text)
    assert caught.value.path == name
    assert capfd.readouterr() == ("", "")


def test_meshio_still_speaks_to_its_other_callers(capfd):
    read("a.su2", TEXTS["a.su2"])
    meshio.read("a.su2")
    assert "wall" in capfd.readouterr().err


@pytest.mark.parametrize("name", ["out.vtu", "out.VTK", "out.msh", "out.vtu.gz"])
def test_a_written_mesh_keeps_its_fields_and_gains_the_parts(name, capfd):
    mesh = meshes.solid()
    result = partita.partition_mesh(mesh, 4)
    result.write(name)
    assert (os.listdir(), capfd.readouterr()) == ([name], ("", ""))
    assert (list(mesh.cell_data), list(mesh.point_data)) == (["cost"], ["height"])
    copy = partita.read_mesh(name)
    assert np.array_equal(copy.points, mesh.points)
    assert np.array_equal(copy.cells[1].data, mesh.cells[1].data)
    assert np.array_equal(copy.cell_data["cost"][1], mesh.cell_data["cost"][1])
    assert np.array_equal(copy.point_data["height"], mesh.point_data["height"])
    assert np.array_equal(np.concatenate(copy.cell_data["part"]), result.cell_labels)
    assert np.array_equal(copy.point_data["part"], result.node_labels)


def test_sets_become_fields_and_names_stay_text():
    mesh, name = read("a.inp", TEXTS["a.inp"]), '"><é & x'
    mesh.cell_data = {name: [np.array([3, 4])], "part": [np.array([7, 7])]}
    partita.partition_mesh(mesh, 2).write("out.vtu")
    fields = ElementTree.parse("out.vtu").find(".//CellData")
    assert [field.get("Name") for field in fields] == [name, "part", "last", "part_2"]
    assert meshio.read("out.vtu").cell_data["last"][0].tolist() == [0, 1]


def test_a_failed_write_leaves_the_old_file():
    mesh = meshes.solid()
    mesh.point_data["pairs"] = mesh.points[:, :2]
    Path("out.msh").write_text("old")
    with pytest.raises(ValueError, match="cannot hold"):
        partita.partition_mesh(mesh, 2).write("out.msh")
    assert (os.listdir(), Path("out.msh").read_text()) == (["out.msh"], "old")


def test_the_commands_take_a_mesh(command):
    mesh = meshes.solid()
    partita.partition_mesh(mesh, 1).write("wing.msh")
    expected = partita.partition_mesh(mesh, 4, cell_weights="cost", common_nodes=2, seed=5)
    options = "--cell-weights cost --common-nodes 2"
    assert command(f"partition wing.msh 4 -o wing.vtu --seed 5 {options}").status == 0
    written = meshio.read("wing.vtu").cell_data["part_2"]
    assert np.concatenate(written).tolist() == expected.cell_labels.tolist()
    assert command(f"partition wing.msh 4 --seed 5 {options}").status == 0
    assert np.loadtxt("wing.msh.part.4").tolist() == expected.partition.labels.tolist()
    measures = json.loads(command(f"evaluate wing.msh wing.msh.part.4 --json {options}").output)
    assert measures["cut"] == expected.partition.cut
    assert command("convert wing.msh wing.npz").status == 0
    assert meshes.edges(partita.read_graph("wing.npz")) == meshes.sharing(mesh.cells[1].data, 3)


@pytest.mark.parametrize("format", ["gmsh", None])
def test_a_mesh_on_standard_input(monkeypatch, format):
    pipe = io.BufferedReader(io.BytesIO(gzip.compress(TEXTS["a.msh"].encode())))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(pipe))
    assert partita.read_mesh("-", format).cells[0].data.tolist() == [[0, 1, 2], [1, 3, 2]]


@pytest.mark.parametrize(
    "line, message",
    [
        ("partition a.msh 2 -o out.stl", ".vtu, .vtk, .msh"),
        ("partition metis.mesh 2 -o out.vtu", "no points"),
        ("partition a.graph 2 -o out.vtu", "is not one"),
        ("partition a.graph 2 --common-nodes 2", "need a mesh"),
        ("partition a.msh 2 --weights abs", "--weights"),
        ("partition a.msh 2 --mesh-format vtk", "expected '# vtk DataFile"),
    ],
)
def test_the_command_refuses(command, line, message):
    files = {**TEXTS, "a.graph": "2 1\n2\n1\n"}
    for name, text in files.items():
        Path(name).write_text(text)
    outcome = command(line)
    assert outcome.status and message in outcome.errors
    assert set(os.listdir()) == set(files)


def test_without_the_extras():
    for name, text in TEXTS.items():
        Path(name).write_text(text)
    done = processes.run_python("""
        import sys
        sys.modules.update(meshio=None, matplotlib=None)
        from partita.cli import main

        for line in ("partition metis.mesh 2 -q", "partition a.msh 2", "plot metis.mesh 2"):
            sys.argv[1:] = line.split()
            try:
                main()
            except SystemExit as end:
                print(end.code or 0)
    """)
    mesh, plot = done.stderr.splitlines()
    assert done.stdout.split() == ["0", "1", "1"]
    assert 'pip install ".[mesh]"' in mesh and 'pip install ".[plot]"' in plot
