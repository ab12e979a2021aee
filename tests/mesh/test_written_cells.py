"""Every type of cell that a reader returns can be written. VTK's own readers are the judge."""

import meshio
import numpy as np
import pytest

import partita

CUBE = np.array([[x, y, z] for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]], float)
FACES = [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
# For each type, its number of nodes and VTK's number for what is written.
TYPES = {"voxel": (8, 11), "wedge15": (15, 26), "pyramid13": (13, 27), "tetra20": (20, 10)}


def mesh_of(blocks):
    return meshio.Mesh(np.vstack([CUBE, np.random.default_rng(0).random((12, 3))]), blocks)


def typed(types):
    blocks = [meshio.CellBlock("tetra", [np.arange(TYPES[name][0])]) for name in types]
    for block, name in zip(blocks, types, strict=True):
        block.type = name
    return blocks


@pytest.mark.parametrize("name", ["a.vtu", "a.vtk"])
def test_vtk_reads_polyhedra_among_other_cells(tmp_path, name):
    legacy, xml = (pytest.importorskip(f"vtkmodules.vtkIO{each}") for each in ("Legacy", "XML"))
    blocks = typed(TYPES)
    blocks.insert(2, meshio.CellBlock("polyhedron8", [list(np.array(FACES))]))
    result = partita.partition_mesh(mesh_of(blocks), 2)
    result.write(tmp_path / name)
    is_xml = name == "a.vtu"
    reader = xml.vtkXMLUnstructuredGridReader() if is_xml else legacy.vtkUnstructuredGridReader()
    reader.SetFileName(str(tmp_path / name))
    reader.Update()
    grid = reader.GetOutput()
    assert [grid.GetCellType(cell) for cell in range(5)] == [11, 26, 42, 27, 10]
    parts = grid.GetCellData().GetArray("part")
    assert [parts.GetValue(cell) for cell in range(5)] == result.cell_labels.tolist()
    cube = grid.GetCell(2)
    assert [[cube.GetFace(f).GetPointId(i) for i in range(4)] for f in range(6)] == FACES


def test_gmsh_files_keep_every_order_but_hold_no_polyhedra(tmp_path):
    mesh = mesh_of(typed(TYPES))
    partita.partition_mesh(mesh, 2).write(tmp_path / "a.msh")
    first, *others = partita.read_mesh(tmp_path / "a.msh").cells
    assert (first.type, first.data.tolist()) == ("hexahedron", [[0, 1, 3, 2, 4, 5, 7, 6]])
    assert [(block.type, block.data.tolist()) for block in others] == [
        (block.type, block.data.tolist()) for block in mesh.cells[1:]
    ]
    polyhedra = mesh_of([("polyhedron8", [list(np.array(FACES))])])
    with pytest.raises(ValueError, match="cannot hold polyhedra"):
        partita.partition_mesh(polyhedra, 1).write(tmp_path / "b.msh")
