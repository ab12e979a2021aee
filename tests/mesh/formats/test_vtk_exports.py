"""VTK writes each data set in every way that it offers, and judges the dual graph by its faces."""

import itertools
from collections import defaultdict

import numpy as np
import pytest

import partita

core = pytest.importorskip("vtkmodules.vtkCommonCore")
model = pytest.importorskip("vtkmodules.vtkCommonDataModel")
legacy = pytest.importorskip("vtkmodules.vtkIOLegacy")
xml = pytest.importorskip("vtkmodules.vtkIOXML")
parallel = pytest.importorskip("vtkmodules.vtkIOParallelXML")
sources = pytest.importorskip("vtkmodules.vtkFiltersSources")
support = pytest.importorskip("vtkmodules.util.numpy_support")

SHAPE = (5, 4, 3)
GRID = np.array([(x, y, z) for z in range(3) for y in range(4) for x in range(5)], float)
# The cells of a cube, whose corners are numbered along the axes.
FILLINGS = [
    [(model.VTK_HEXAHEDRON, [0, 1, 3, 2, 4, 5, 7, 6])],
    [(model.VTK_VOXEL, range(8))],
    [(model.VTK_POLYHEDRON, range(8))],
    [(model.VTK_WEDGE, [0, 1, 2, 4, 5, 6]), (model.VTK_WEDGE, [1, 3, 2, 5, 7, 6])],
]
CUBE_FACES = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]


def points_of(coordinates):
    points = core.vtkPoints()
    points.SetData(support.numpy_to_vtk(np.array(coordinates, float), deep=True))
    return points


def named(name, values):
    array = support.numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def with_fields(data):
    """Every kind of attribute, and arrays of the types that are stored in ways of their own."""
    cells, points = data.GetNumberOfCells(), data.GetNumberOfPoints()
    texts, bits = core.vtkStringArray(), core.vtkBitArray()
    texts.SetName("text")
    bits.SetName("odd")
    for cell in range(cells):
        texts.InsertNextValue("a b" * (cell % 3) * 20)
        bits.InsertNextValue(cell % 2)
    for array in (texts, bits, named("cell cost", np.arange(cells) + 1.5)):
        data.GetCellData().AddArray(array)
    data.GetCellData().SetScalars(named("colour", np.ones((cells, 3), np.uint8)))
    data.GetFieldData().AddArray(named("time", [0.5]))
    for kind, width in {
        "Scalars": 2,
        "Vectors": 3,
        "Normals": 3,
        "TCoords": 2,
        "Tensors": 9,
    }.items():
        array = named(kind, np.ones((points, width), np.float32))
        array.SetComponentName(1, "second")
        array.GetRange(-1)
        getattr(data.GetPointData(), f"Set{kind}")(array)
    return data


def mixed(columns=range(4)):
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(points_of([*GRID, (0.5, 0.5, -1), (0.5, -1, -1)]))
    for x, y, z in itertools.product(columns, range(3), range(2)):
        corners = x + 5 * y + 20 * z + np.array([0, 1, 5, 6, 20, 21, 25, 26])
        for kind, places in FILLINGS[(x + y) % 4]:
            nodes = corners[list(places)].tolist()
            if kind == model.VTK_POLYHEDRON:
                faces = [[4, *corners[face].tolist()] for face in CUBE_FACES]
                nodes = [6, *itertools.chain(*faces)]
            ids = core.vtkIdList()
            for node in nodes:
                ids.InsertNextId(node)
            grid.InsertNextCell(kind, ids)
    if 0 in columns:
        grid.InsertNextCell(model.VTK_PYRAMID, 5, [0, 5, 6, 1, 60])
        grid.InsertNextCell(model.VTK_TETRA, 4, [0, 1, 60, 61])
        grid.InsertNextCell(model.VTK_PIXEL, 4, [0, 1, 20, 21])
    return grid


def poly():
    data = model.vtkPolyData()
    data.SetPoints(points_of(GRID[:20]))
    lists = {
        data.SetVerts: [[0], [1, 2]],
        data.SetLines: [[0, 1], [1, 2, 3]],
        data.SetPolys: [[0, 1, 6, 5], [1, 2, 7], [1, 7, 6], [2, 3, 4, 9, 8, 7]],
        data.SetStrips: [[5, 10, 6, 11, 7, 12], [7, 12, 8], [10, 15, 11, 16, 12]],
    }
    for assign, cells in lists.items():
        array = model.vtkCellArray()
        for cell in cells:
            array.InsertNextCell(len(cell), cell)
        assign(array)
    return data


def structured():
    grid = model.vtkStructuredGrid()
    grid.SetDimensions(*SHAPE)
    grid.SetPoints(points_of(GRID + 0.1 * GRID[:, ::-1] ** 2))
    return grid


def rectilinear():
    grid = model.vtkRectilinearGrid()
    grid.SetDimensions(5, 3, 1)
    grid.SetXCoordinates(named("x", np.arange(5.0) ** 2))
    grid.SetYCoordinates(named("y", np.arange(3.0)))
    grid.SetZCoordinates(named("z", [2.0]))
    return grid


def image():
    grid = model.vtkImageData()
    grid.SetExtent(1, 5, 0, 3, -1, 1)
    grid.SetOrigin(1, 2, 3)
    grid.SetSpacing(0.5, 1, 2)
    return grid


DATA_SETS = {
    "UnstructuredGrid": (mixed, ".vtu"),
    "PolyData": (poly, ".vtp"),
    "StructuredGrid": (structured, ".vts"),
    "RectilinearGrid": (rectilinear, ".vtr"),
    "ImageData": (image, ".vti"),
}


def ids_of(cell):
    return [cell.GetPointId(place) for place in range(cell.GetNumberOfPoints())]


def expected(data):
    """The pairs of highest cells with a face or edge in common, and the centre of each."""
    cells = range(data.GetNumberOfCells())
    dimensions = [data.GetCell(cell).GetCellDimension() for cell in cells]
    owners, centres = defaultdict(list), []
    for number in np.flatnonzero(np.equal(dimensions, max(dimensions))):
        cell = data.GetCell(number)
        if max(dimensions) == 3:
            sides = [ids_of(cell.GetFace(face)) for face in range(cell.GetNumberOfFaces())]
        else:
            sides = [ids_of(cell.GetEdge(edge)) for edge in range(cell.GetNumberOfEdges())]
        for side in sides:
            owners[frozenset(side)].append(len(centres))
        centres.append(np.mean([data.GetPoint(node) for node in ids_of(cell)], axis=0))
    return {tuple(pair) for pair in owners.values() if len(pair) == 2}, centres


def pairs_of(graph):
    matrix = graph.to_scipy().tocoo()
    return {(a, b) for a, b in zip(matrix.row.tolist(), matrix.col.tolist(), strict=True) if a < b}


def check(path, truth):
    mesh = partita.read_mesh(path)
    graph = partita.dual_graph(mesh)
    assert pairs_of(graph) == truth[0]
    np.testing.assert_allclose(graph.coordinates, truth[1], atol=1e-5)
    return mesh


def check_fields(mesh, data, cost="cell cost"):
    cells = np.arange(data.GetNumberOfCells())
    assert np.array_equal(np.concatenate(mesh.cell_data[cost]), cells + 1.5)
    assert np.array_equal(np.concatenate(mesh.cell_data["odd"]), cells % 2)
    assert mesh.point_data["Normals"].shape == (data.GetNumberOfPoints(), 3)


def write(writer, data, path, **options):
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    for option, value in options.items():
        getattr(writer, f"Set{option}")(value)
    assert writer.Write()
    return path


@pytest.mark.parametrize("kind", DATA_SETS)
@pytest.mark.parametrize("version", [42, 51])
@pytest.mark.parametrize("type", [1, 2], ids=["text", "binary"])
def test_every_legacy_export(kind, version, type, tmp_path):
    data = with_fields(DATA_SETS[kind][0]())
    name = "StructuredPoints" if kind == "ImageData" else kind
    writer = getattr(legacy, f"vtk{name}Writer")()
    for has_extent in (False, True) if hasattr(writer, "SetWriteExtent") else (None,):
        options = {} if has_extent is None else {"WriteExtent": has_extent}
        path = write(
            writer, data, tmp_path / "a.vtk", FileVersion=version, FileType=type, **options
        )
        check_fields(check(path, expected(data)), data, "cell%20cost")


@pytest.mark.parametrize("kind", DATA_SETS)
@pytest.mark.parametrize("compressor", range(4), ids=["plain", "zlib", "lz4", "lzma"])
def test_every_xml_export(kind, compressor, tmp_path):
    make, suffix = DATA_SETS[kind]
    data = with_fields(make())
    truth = expected(data)
    modes = [(0, False), (1, False), (2, False), (2, True)]
    ways = itertools.product(modes, (0, 1), (32, 64), [(32, 256), (64, 32768)])
    for number, ((mode, is_encoded), order, header, (ids, block)) in enumerate(ways):
        writer = getattr(xml, f"vtkXML{kind}Writer")()
        options = {
            "DataMode": mode,
            "EncodeAppendedData": is_encoded,
            "ByteOrder": order,
            "IdType": ids,
        }
        options |= {"HeaderType": header, "CompressorType": compressor, "BlockSize": block}
        options |= {"CompressionLevel": 1} if compressor else {}
        path = write(writer, data, tmp_path / f"{number}{suffix}", **options)
        mesh = check(path, truth)
        check_fields(mesh, data)
        assert mesh.field_data["time"] == 0.5


@pytest.mark.parametrize("kind", ["StructuredGrid", "RectilinearGrid", "ImageData"])
def test_a_grid_in_overlapping_pieces_is_whole_and_in_its_own_order(kind, tmp_path):
    make, suffix = DATA_SETS[kind]
    whole = make()
    extent, sources = list(whole.GetExtent()), []
    for number, (low, high) in enumerate([(2, 4), (0, 3)]):
        piece = make()
        piece.Crop([extent[0] + low, extent[0] + high, *extent[2:]])
        own = np.arange(whole.GetNumberOfCells()).reshape(-1, 4)[:, low:high]
        piece.GetCellData().AddArray(named("cell", own.ravel()))
        write(getattr(xml, f"vtkXML{kind}Writer")(), piece, tmp_path / f"{number}{suffix}")
        sources.append(f'<Piece Source="{number}{suffix}"/>')
    path = tmp_path / f"a.p{suffix[1:]}"
    path.write_text(f'<VTKFile type="P{kind}"><P{kind}>{"".join(sources)}</P{kind}></VTKFile>')
    cells = np.concatenate(check(path, expected(whole)).cell_data["cell"])
    assert cells.tolist() == list(range(whole.GetNumberOfCells()))


@pytest.mark.parametrize("suffix", [".vtp", ".pvtp"])
@pytest.mark.parametrize("ghosts", [0, 1])
def test_the_pieces_of_a_sphere_close_up(suffix, ghosts, tmp_path):
    filters = pytest.importorskip("vtkmodules.vtkFiltersParallel")
    sphere, cutter = sources.vtkSphereSource(), filters.vtkExtractPolyDataPiece()
    cutter.SetInputConnection(sphere.GetOutputPort())
    writer = xml.vtkXMLPolyDataWriter() if suffix == ".vtp" else parallel.vtkXMLPPolyDataWriter()
    writer.SetInputConnection(cutter.GetOutputPort())
    writer.SetFileName(str(tmp_path / f"a{suffix}"))
    writer.SetNumberOfPieces(3)
    writer.SetGhostLevel(ghosts)
    if suffix == ".pvtp":
        writer.SetEndPiece(2)
    assert writer.Write()
    graph = partita.dual_graph(partita.read_mesh(tmp_path / f"a{suffix}"))
    assert (graph.num_vertices, graph.num_edges) == (96, 144)


def test_the_blocks_of_a_multiblock_file_join(tmp_path):
    blocks = model.vtkMultiBlockDataSet()
    blocks.SetBlock(0, mixed([2, 3]))
    blocks.SetBlock(2, mixed([0, 1]))
    path = write(xml.vtkXMLMultiBlockDataWriter(), blocks, tmp_path / "a.vtm")
    check(path, expected(mixed([2, 3, 0, 1])))


HIGHER_ORDERS = [
    *(
        f"QUADRATIC_{shape}"
        for shape in ["TRIANGLE", "QUAD", "TETRA", "HEXAHEDRON", "WEDGE", "PYRAMID"]
    ),
    *("BIQUADRATIC_QUAD", "TRIQUADRATIC_HEXAHEDRON", "TRIQUADRATIC_PYRAMID"),
    *("PENTAGONAL_PRISM", "HEXAGONAL_PRISM"),
    *(
        f"{family}_{shape}"
        for family in ("LAGRANGE", "BEZIER")
        for shape in ("TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON", "WEDGE")
    ),
]


@pytest.mark.parametrize("name", HIGHER_ORDERS)
def test_cells_of_higher_order_are_joined_by_their_faces(name, tmp_path):
    source = sources.vtkCellTypeSource()
    source.SetCellType(getattr(model, f"VTK_{name}"))
    source.SetCellOrder(2)
    # The source makes prisms that match only along the first axis.
    source.SetBlocksDimensions((3, 1, 1) if "PRISM" in name else (2, 2, 2))
    source.Update()
    data = source.GetOutput()
    pairs = expected(data)[0]
    assert pairs
    writers = {"a.vtu": xml.vtkXMLUnstructuredGridWriter, "a.vtk": legacy.vtkUnstructuredGridWriter}
    for file, writer in writers.items():
        mesh = partita.read_mesh(write(writer(), data, tmp_path / file))
        assert pairs_of(partita.dual_graph(mesh)) == pairs


@pytest.mark.parametrize(
    ("module", "writer", "suffix", "options"),
    [
        ("vtkIOGeometry", "vtkOBJWriter", ".obj", {}),
        ("vtkIOGeometry", "vtkSTLWriter", ".stl", {"FileType": 1}),
        ("vtkIOGeometry", "vtkSTLWriter", ".stl", {"FileType": 2}),
        ("vtkIOPLY", "vtkPLYWriter", ".ply", {"FileType": 1}),
        ("vtkIOPLY", "vtkPLYWriter", ".ply", {"FileType": 2, "DataByteOrder": 0}),
        ("vtkIOPLY", "vtkPLYWriter", ".ply", {"FileType": 2, "DataByteOrder": 1}),
    ],
)
def test_surfaces_in_other_formats(module, writer, suffix, options, tmp_path):
    sphere = sources.vtkSphereSource()
    sphere.SetLatLongTessellation(suffix != ".stl")
    sphere.Update()
    made = getattr(pytest.importorskip(f"vtkmodules.{module}"), writer)()
    path = write(made, sphere.GetOutput(), tmp_path / f"a{suffix}", **options)
    check(path, expected(sphere.GetOutput()))


@pytest.mark.parametrize("make", [mixed, poly])
def test_vtk_reads_a_part_for_each_of_its_cells(make, tmp_path):
    data = make()
    path = write(legacy.vtkDataSetWriter(), data, tmp_path / "a.vtk")
    result = partita.partition_mesh(partita.read_mesh(path), 2)
    result.write(tmp_path / "parts.vtu")
    reader = xml.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(tmp_path / "parts.vtu"))
    reader.Update()
    parts = support.vtk_to_numpy(reader.GetOutput().GetCellData().GetArray("part"))
    assert len(parts) == data.GetNumberOfCells()
    assert np.array_equal(parts, result.cell_labels)
    assert expected(reader.GetOutput())[0] == expected(data)[0]


def test_other_data_sets_are_refused_by_name(tmp_path):
    table = model.vtkTable()
    table.AddColumn(named("a", [1.0]))
    write(legacy.vtkTableWriter(), table, tmp_path / "a.vtk")
    write(xml.vtkXMLTableWriter(), table, tmp_path / "a.vtu")
    for name in ("a.vtk", "a.vtu"):
        with pytest.raises(partita.FormatError, match=r"(?i)kind 'table' are not supported"):
            partita.read_mesh(tmp_path / name)
