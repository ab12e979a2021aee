"""VTK files that VTK no longer writes, or never would."""

import base64
import struct
import zlib

import meshio
import numpy as np
import pytest

import partita


def array(name, values, type="Int32", more=""):
    return f'<DataArray Name="{name}" type="{type}" format="ascii" {more}>{values}</DataArray>'


def square(x, *, ids=None, gap=0.0, extra="", cell_data=""):
    """A piece with one square, whose left side is at `x`."""
    points = f"{x + gap} 0 0 {x + 1} 0 0 {x + 1} 1 0 {x + gap} 1 0 {extra}"
    point_data = "" if ids is None else f'<PointData GlobalIds="g">{array("g", ids)}</PointData>'
    coordinates = array("p", points, "Float64", 'NumberOfComponents="3"')
    cells = array("connectivity", "0 1 2 3") + array("offsets", "4") + array("types", "9")
    return (
        f'<Piece NumberOfPoints="{len(points.split()) // 3}" NumberOfCells="1">\n'
        f"<Points>{coordinates}</Points>\n<Cells>{cells}</Cells>{point_data}"
        f"<CellData>{cell_data}</CellData></Piece>"
    )


def grid(*pieces, settings=""):
    body = f"<UnstructuredGrid>{''.join(pieces)}</UnstructuredGrid>"
    return f'<VTKFile type="UnstructuredGrid" {settings}>{body}</VTKFile>'


@pytest.fixture
def read(tmp_path):
    def read(text, name="a.vtu"):
        (tmp_path / name).write_text(text)
        return partita.read_mesh(tmp_path / name)

    return read


GHOST = array("vtkGhostType", "1", "UInt8")


@pytest.mark.parametrize(
    ("pieces", "counts"),
    [
        ([square(0), square(1)], (2, 1)),
        ([square(0), square(1, gap=1e-9)], (2, 0)),
        ([square(0, ids="0 1 2 3"), square(1, ids="1 4 5 2", gap=1e-9)], (2, 1)),
        ([square(0, ids="0 1 2 3"), square(1, ids="4 5 6 7")], (2, 0)),
        ([square(0, extra="1 0 0"), square(1)], (2, 0)),
        ([square(0), square(1, cell_data=GHOST), square(1)], (2, 1)),
        ([square(0, cell_data=GHOST)], (1, 0)),
    ],
    ids=["touching", "apart", "same ids", "other ids", "crack", "ghost", "ghost alone"],
)
def test_how_pieces_join(pieces, counts, read):
    graph = partita.dual_graph(read(grid(*pieces)))
    assert (graph.num_vertices, graph.num_edges) == counts


def test_global_ids_that_start_again_in_each_piece_are_not_trusted(read):
    with pytest.warns(UserWarning, match="joined by coordinates"):
        mesh = read(grid(square(0, ids="0 1 2 3"), square(1, ids="0 1 2 3")))
    assert mesh.cells[0].data.tolist() == [[0, 1, 2, 3], [1, 4, 5, 2]]


def test_polyhedra_in_the_old_layout_among_other_cells(read):
    points = array("p", "0 0 0 1 0 0 0 1 0 0 0 1 0 0 -1", "Float32", 'NumberOfComponents="3"')
    cells = array("connectivity", "0 1 2 3 0 1 2 4") + array("offsets", "4 8")
    cells += array("types", "10 42") + array("faceoffsets", "-1 17")
    cells += array("faces", "4 3 0 1 2 3 0 1 4 3 1 2 4 3 0 2 4")
    piece = f'<Piece NumberOfPoints="5" NumberOfCells="2"><Points>{points}</Points>'
    mesh = read(grid(f"{piece}<Cells>{cells}</Cells></Piece>"))
    assert [block.type for block in mesh.cells] == ["tetra", "polyhedron4"]
    assert np.array_equal(mesh.cells[1].data[0], [[0, 1, 2], [0, 1, 4], [1, 2, 4], [0, 2, 4]])
    assert partita.dual_graph(mesh).num_edges == 1


@pytest.mark.parametrize(
    ("suffix", "format"), [(".vtu", "vtu"), (".vtk", "vtk42"), (".vtk", "vtk51")]
)
@pytest.mark.parametrize("binary", [False, True])
def test_meshio_reads_the_same(suffix, format, binary, tmp_path):
    path, points = tmp_path / f"a{suffix}", np.arange(24.0).reshape(8, 3)
    cells = [("wedge", [[0, 1, 2, 3, 4, 5]]), ("tetra", [[3, 4, 5, 6], [4, 5, 6, 7]])]
    fields = {"point_data": {"v": points}, "cell_data": {"c": [[1], [2, 3]]}}
    meshio.write(path, meshio.Mesh(points, cells, **fields), format, binary=binary)
    ours, theirs = partita.read_mesh(path), meshio.read(path)
    np.testing.assert_equal(ours.cells_dict, theirs.cells_dict)
    for part in ("points", "point_data", "cell_data", "field_data"):
        np.testing.assert_equal(getattr(ours, part), getattr(theirs, part))


def bomb(claimed):
    block = zlib.compress(bytes(1 << 24))
    stored = base64.b64encode(struct.pack("<4I", 1, claimed, 0, len(block))) + base64.b64encode(
        block
    )
    piece = square(0).replace('format="ascii" >9<', f'format="binary">{stored.decode()}<')
    return grid(piece, settings='compressor="vtkZLibDataCompressor"')


ENTITIES = '<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>'
PARALLEL = '<VTKFile type="PPolyData"><PPolyData><Piece Source="{}"/></PPolyData></VTKFile>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        pytest.param(ENTITIES + grid(square(0)), "declares XML entities", id="entities"),
        pytest.param(bomb(1 << 24), "far more values than it should", id="bomb"),
        pytest.param(bomb(4), "cannot be unpacked", id="hidden bomb"),
        pytest.param(PARALLEL.format("a.vtu"), "in a loop", id="loop"),
        pytest.param(PARALLEL.format("b.vtp"), "needs the file 'b.vtp'", id="missing"),
        pytest.param(grid(square(0))[:-30], "cut short", id="cut"),
        pytest.param(grid(square(0).replace(">9<", ">41<")), "a convex point set", id="type"),
        pytest.param(grid(square(0).replace(">9<", ">5<")), "4 nodes, but VTK type 5", id="size"),
        pytest.param(grid(square(0).replace(">9<", ">42<")), "lacks.*faceoffsets", id="faces"),
        pytest.param(grid(square(0).replace(">9<", ">9 9<")), "line 3: .*has more", id="surplus"),
        pytest.param(grid(square(0).replace("2 3<", "2 x<")), "line 3: .*found 'x'", id="word"),
        pytest.param(grid(square(0).replace("2 3<", "2 4<"), square(1)), "node 4", id="node"),
    ],
)
def test_refusals(text, message, read):
    with pytest.raises(partita.FormatError, match=message):
        read(text)


def test_a_grid_beyond_the_memory_is_refused_before_it_is_made(read):
    header = "# vtk DataFile Version 2.0\n\nASCII\nDATASET STRUCTURED_POINTS\n"
    with pytest.raises(MemoryError, match="a grid of 99999 x 99999 x 99999 points"):
        read(header + "DIMENSIONS 99999 99999 99999\n", "a.vtk")


@pytest.mark.parametrize("count", [3, 300])
def test_a_chain_of_polyhedra(count, read):
    """Long runs are held in arrays, and short ones in lists."""
    corners = np.array([[0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 2, 3]])
    streams = (np.insert(corners + cell, 0, 3, axis=1).ravel() for cell in range(count))
    mesh = read(
        "# vtk DataFile Version 4.2\nchain\nASCII\nDATASET UNSTRUCTURED_GRID\n"
        f"POINTS {count + 3} int\n{'0 1 2 ' * (count + 3)}\nCELLS {count} {18 * count}\n"
        + "".join(f"17 4 {' '.join(map(str, stream))}\n" for stream in streams)
        + f"CELL_TYPES {count}\n{'42 ' * count}\n",
        "a.vtk",
    )
    assert np.array_equal(mesh.cells[0].data[2], corners + 2)
    assert partita.dual_graph(mesh).num_edges == count - 1


def test_a_legacy_field_keeps_its_spelling_and_answers_to_its_name(tmp_path):
    (tmp_path / "a.vtk").write_text(
        "# vtk DataFile Version 4.2\na\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 2\n"
        "ORIGIN 0 0 0\nSPACING 1 1 1\nCELL_DATA 2\nFIELD f 1\ncell%20cost 1 2 int\n3 5\n"
    )
    mesh = partita.read_mesh(tmp_path / "a.vtk")
    assert list(mesh.cell_data) == ["cell%20cost"]
    for name in ("cell%20cost", "cell cost"):
        assert partita.dual_graph(mesh, cell_weights=name).vertex_weights.ravel().tolist() == [3, 5]
