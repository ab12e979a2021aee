"""Labels in the file's order and beside its ids, and meshes of many blocks."""

import json
from pathlib import Path

import meshio
import numpy as np
import pytest
from helpers import meshes

import partita


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def strip():
    """Writes a.msh, whose shapes and dimensions alternate. Returns the nodes of each id."""
    points, squares = meshes.quads(2, 30)
    cells = []
    for number, (a, b, c, d) in enumerate(squares + 1):
        cells += [[a, b, c, d]] if number % 2 else [[a, b, c], [a, b], [a, c, d]]
    by_id = dict(zip(np.random.default_rng(0).permutation(len(cells)) * 3 + 5, cells, strict=True))
    nodes = "".join(f"{i} {x} {y} 0\n" for i, (x, y) in enumerate(points, 1))
    rows = "".join(f"{i} {len(c) - 1} 0 {' '.join(map(str, c))}\n" for i, c in by_id.items())
    Path("a.msh").write_text(
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(points)}\n{nodes}$EndNodes\n"
        f"$Elements\n{len(cells)}\n{rows}$EndElements\n"
    )
    return by_id


def rows_of(mesh):
    return [(block.type, cell.tolist()) for block in mesh.cells for cell in block.data]


def test_alternating_cells_keep_their_order_and_ids(strip):
    mesh = partita.read_mesh("a.msh")
    assert len(mesh.cells) == len(strip)
    result = partita.partition_mesh(mesh, 4)
    assert result.element_ids.tolist() == list(strip)
    assert result.is_vertex.tolist() == [len(cell) > 2 for cell in strip.values()]
    faces = [cell for cell in strip.values() if len(cell) > 2]
    assert meshes.edges(partita.dual_graph(mesh)) == meshes.sharing(faces, 2)
    assert result.plot().axes


def test_ids_of_a_mesh_from_no_file_or_a_changed_one(strip):
    assert partita.partition_mesh([[0, 1], [1, 2]], 2).element_ids.tolist() == [0, 1]
    mesh = partita.read_mesh("a.msh")
    mesh.cells.pop()
    with pytest.raises(partita.GraphError, match="the file had 120 cells"):
        _ = partita.partition_mesh(mesh, 2).element_ids


@pytest.mark.parametrize("name", ["out.vtu", "out.vtk", "out.msh"])
def test_meshio_reads_back_the_order(strip, name):
    mesh = partita.read_mesh("a.msh")
    result = partita.partition_mesh(mesh, 4)
    result.write(name)
    assert rows_of(partita.read_mesh(name)) == rows_of(mesh)
    if name != "out.msh":
        copy = meshio.read(name)
        assert rows_of(copy) == rows_of(mesh)
        assert np.concatenate(copy.cell_data["part"]).tolist() == result.cell_labels.tolist()


def test_the_command_writes_ids_and_reads_them_in_any_order(strip, command):
    expected = partita.partition_mesh(partita.read_mesh("a.msh"), 4)
    assert command("partition a.msh 4 --element-ids -o parts.csv").status == 0
    header, *rows = Path("parts.csv").read_text().splitlines()
    assert header == "element,part"
    assert rows == [f"{i},{part}" for i, part in zip(strip, expected.cell_labels, strict=True)]
    faces = [row for row, is_face in zip(rows, expected.is_vertex, strict=True) if is_face]
    for own in rows, sorted(rows), sorted(faces):
        Path("parts.csv").write_text("\n".join([header, *own]))
        measures = json.loads(command("evaluate a.msh parts.csv --json").output)
        assert measures["cut"] == expected.partition.cut
    Path("parts.csv").write_text("\n".join([header, "1,0", *rows[1:]]))
    assert "line 2: element 1 is" in command("evaluate a.msh parts.csv").errors


@pytest.mark.parametrize("rest", ["a.graph 2", "a.msh 2 -o a.npy", "a.msh 2 -o a.vtu"])
def test_ids_need_a_mesh_and_a_table(strip, command, rest):
    Path("a.graph").write_text("2 1\n2\n1\n")
    outcome = command(f"partition {rest} --element-ids")
    assert outcome.status and "--element-ids" in outcome.errors
