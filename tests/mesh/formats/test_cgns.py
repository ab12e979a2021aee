import gzip
import shutil
import subprocess

import h5py
import meshio
import numpy as np
import pytest
from helpers.cgns import section, structured, unstructured, write
from helpers.faces import (
    SOLID_POINTS,
    SOLIDS,
    check_middle_nodes,
    check_solids,
    edges_of,
    hanging,
    solids,
    volumes,
)

import partita

CODES = {"tetra": 10, "pyramid": 12, "wedge": 14, "hexahedron": 17}
RECORDS = [[CODES[kind], *np.add(nodes, 1)] for kind, nodes in SOLIDS]


def read(tmp_path, *zones):
    return partita.read_mesh(write(tmp_path / "mesh.cgns", zones))


def test_sections_come_in_the_order_of_their_ranges(tmp_path):
    sections = [section(f"s{9 - at}", r[0], 5 + at, [r[1:]]) for at, r in enumerate(RECORDS)]
    mesh = read(tmp_path, unstructured("zone", SOLID_POINTS, 4, sections[::-1]))
    check_solids(mesh)
    assert mesh.partita_element_ids.tolist() == [5, 6, 7, 8]
    (tmp_path / "b.gz").write_bytes(gzip.compress((tmp_path / "mesh.cgns").read_bytes()))
    check_solids(partita.read_mesh(tmp_path / "b.gz"))


@pytest.mark.parametrize("offsets", [False, True])
def test_mixed(tmp_path, offsets):
    mixed = section("all", 20, 1, RECORDS, offsets=offsets)
    check_solids(read(tmp_path, unstructured("zone", SOLID_POINTS, 4, [mixed])))


def by_faces(mesh, form):
    count = np.max(mesh.sides) + 1
    faces = [np.add(face, 1) for face in mesh.faces]
    cells = [
        [f if pair[0] == cell else -f for f, pair in enumerate(mesh.sides, 1) if cell in pair]
        for cell in range(count)
    ]
    if form == "lengths":
        faces, cells = ([[len(row), *row] for row in rows] for rows in (faces, cells))
    sections = [section("faces", 22, 1, faces, offsets=form != "lengths")]
    if form == "parents":
        parents = np.where(np.less(mesh.sides, 0), 0, np.add(mesh.sides, len(faces) + 1))
        sections[0].children.append(("ParentElements", "DataArray_t", parents.T, []))
    else:
        sections.append(section("cells", 23, len(faces) + 1, cells, offsets=form == "offsets"))
    return unstructured("zone", mesh.points, count, sections)


@pytest.mark.parametrize("form", ["offsets", "lengths", "parents"])
def test_cells_by_faces(tmp_path, form):
    check_solids(read(tmp_path, by_faces(solids(), form)))
    mesh = read(tmp_path, by_faces(hanging(), form))
    assert edges_of(mesh) == hanging().edges
    assert np.allclose(volumes(mesh), 1)


def two_blocks(*more):
    """The second lies beyond the first in x, with its i along -y and its j along x."""
    k, j, i = np.indices((2, 4, 3))
    link = [
        ("PointRange", "IndexRange_t", [[3, 1, 1], [3, 4, 2]], []),
        ("PointRangeDonor", "IndexRange_t", [[4, 1, 1], [1, 1, 2]], []),
        ("Transform", '"int[IndexDimension]"', [2, -1, 3], []),
        *more,
    ]
    links = [("link", "GridConnectivity1to1_t", "b", link)]
    first = structured("a", [i, j, k], [("links", "ZoneGridConnectivity_t", None, links)])
    k, j, i = np.indices((2, 2, 4))
    return structured("b", [2 + j, 3 - i, k]), first


def test_structured_zones_are_joined(tmp_path):
    mesh = read(tmp_path, *two_blocks())
    centres = partita.dual_graph(mesh).coordinates
    assert centres[:3].tolist() == [[0.5, 0.5, 0.5], [1.5, 0.5, 0.5], [0.5, 1.5, 0.5]]
    distances = np.abs(centres[:, None] - centres).sum(axis=2)
    assert edges_of(mesh) == set(map(tuple, np.argwhere(np.triu(distances == 1))))
    assert np.allclose(volumes(mesh), np.ones(9))


def test_periodic_zones_stay_apart(tmp_path):
    periodic = ("more", "GridConnectivityProperty_t", None, [("Periodic", "Periodic_t", None, [])])
    assert len(edges_of(read(tmp_path, *two_blocks(periodic)))) == 7 + 2


def test_rind_is_left_out_and_overset_zones_warn(tmp_path):
    j, i = np.indices((3, 5))
    links = [("links", "ZoneGridConnectivity_t", None, [("over", "GridConnectivity_t", "a", [])])]
    with pytest.warns(UserWarning, match="across 'over'"):
        mesh = read(tmp_path, structured("a", [i, j], links, rind=[1, 1, 0, 1]))
    assert mesh.points[mesh.cells[0].data[:, 0]].tolist() == [[1, 0], [2, 0]]


def test_what_meshio_writes(tmp_path):
    cells = np.array([[0, 1, 3, 4], [1, 3, 4, 6]])
    meshio.Mesh(SOLID_POINTS, [("tetra", cells)]).write(tmp_path / "a.cgns")
    mesh = partita.read_mesh(tmp_path / "a.cgns")
    assert np.array_equal(mesh.points, SOLID_POINTS) and np.array_equal(mesh.cells[0].data, cells)


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ([section("odd", 1, 1, [[1]])], "'odd' has elements of type 1"),
        ([section("all", 20, 1, [[99, 1, 2]])], "standard types"),
        ([section("one", 10, 1, [[1, 2, 3, 4]])], "announces 2 cells, but holds 1"),
        ([section("two", 10, 1, [[1, 2, 3, 4], [1, 2, 3, 99]])], "element 2 has node"),
        ([section(name, 10, 1, [[1, 2, 3, 4]]) for name in "ab"], "shares element 1"),
    ],
)
def test_faults_are_named(tmp_path, sections, cause):
    with pytest.raises(partita.FormatError, match=cause):
        read(tmp_path, unstructured("zone", SOLID_POINTS, 2, sections))


def test_a_size_alone_takes_no_memory(tmp_path):
    path = write(tmp_path / "a.cgns", two_blocks())
    with h5py.File(path, "r+") as file:
        del file["Base/a/GridCoordinates/CoordinateX/ data"]
        file.create_dataset("Base/a/GridCoordinates/CoordinateX/ data", (1 << 40,), "f8")
    with pytest.raises(partita.FormatError, match="never written"):
        partita.read_mesh(path)


@pytest.mark.skipif(not shutil.which("cgnsconvert"), reason="the CGNS tools are not installed")
def test_adf_from_the_cgns_library(tmp_path):
    for zones in two_blocks(), [by_faces(hanging(), "offsets")]:
        paths = write(tmp_path / "hdf.cgns", zones), tmp_path / "adf.cgns"
        subprocess.run(["cgnsconvert", "-a", *paths], check=True, capture_output=True)
        first, second = map(partita.read_mesh, paths)
        assert b"ADF Database" in paths[1].read_bytes()
        assert np.array_equal(first.points, second.points) and edges_of(first) == edges_of(second)
        for path in paths:
            path.write_bytes(path.read_bytes()[:3000])
            with pytest.raises(partita.FormatError, match=r"cut short|truncated"):
                partita.read_mesh(path)
            path.unlink()


@pytest.fixture
def gmsh():
    try:
        import gmsh
    except (ImportError, OSError):
        pytest.skip("Gmsh cannot be loaded")
    gmsh.initialize(interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield gmsh
    gmsh.finalize()


@pytest.mark.parametrize(("order", "parts"), [(1, 0), (2, 0), (3, 0), (4, 0), (1, 3)])
def test_what_gmsh_writes(tmp_path, gmsh, order, parts):
    model = gmsh.model
    model.occ.addRectangle(0, 0, 0, 1, 1)
    model.occ.extrude([(2, 1)], 0, 0, 1, [2], recombine=order < 3)
    model.occ.synchronize()
    # Gmsh exports no wedges of a higher order.
    if order < 3:
        model.mesh.setRecombine(2, 1)
    gmsh.option.setNumber("Mesh.RecombinationAlgorithm", 0)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.3)
    model.mesh.generate(3)
    model.mesh.setOrder(order)
    count = sum(map(len, model.mesh.getElements(3)[1]))
    gmsh.write(str(tmp_path / "a.msh"))
    if parts:
        model.mesh.partition(parts)
    gmsh.write(str(tmp_path / "a.cgns"))
    mesh = partita.read_mesh(tmp_path / "a.cgns")
    graph, own = partita.dual_graph(mesh), partita.dual_graph(partita.read_mesh(tmp_path / "a.msh"))
    assert (graph.num_vertices, graph.num_edges) == (count, own.num_edges)
    if order == 2:
        assert {"wedge18", "hexahedron27"} <= check_middle_nodes(mesh)
