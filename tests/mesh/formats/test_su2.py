"""SU2's native meshes, written from its documentation."""

import itertools

import numpy as np
import pytest

import partita

pytest.importorskip("meshio")

POINTS = "NPOIN= 5 4\n0 0 0\n1 0 1\n1 1 2\n0 1 3\n2 0 4\n"
CELLS = "NELEM= 2 % two\n9 0 1 2 3 0\n% between\n5\t1 4 2\n"
MARKERS = (
    "NMARK= 2\nMARKER_TAG= wall\nMARKER_ELEMS= 1\n3 0 1\nMARKER_TAG= 7\nMARKER_ELEMS=1\n3 1 4\n"
)
ZONE = "NDIME= 2\n" + CELLS + POINTS + MARKERS


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "a.su2").write_text(text)
        return partita.read_mesh(tmp_path / "a.su2")

    return read


def blocks(mesh):
    return [(block.type, block.data.tolist()) for block in mesh.cells]


@pytest.mark.parametrize(
    "text",
    [
        ZONE,
        "NDIME=2\n" + POINTS + CELLS + MARKERS,
        ZONE + "FFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0 0\nFFD_SURFACE_POINTS= 1\nwall 1 .5 .5 .5\n",
        ZONE.replace("NMARK= 2", "NMARK= 3")
        + "MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 1\nSEND_TO= 1\n1 0 1\n"
        + "NPERIODIC= 1\nPERIODIC_INDEX= 0\n0 0 0\n0 0 0\n0 0 0\n",
    ],
    ids=["plain", "points first", "deformation box", "periodic"],
)
def test_cells_keep_the_order_of_the_file(text, read):
    mesh = read(text)
    expected = [("quad", [[0, 1, 2, 3]]), ("triangle", [[1, 4, 2]]), ("line", [[0, 1], [1, 4]])]
    assert blocks(mesh) == expected
    assert mesh.points.tolist() == [[0, 0], [1, 0], [1, 1], [0, 1], [2, 0]]
    assert [tags.tolist() for tags in mesh.cell_data["su2:tag"]] == [[0], [0], [1, 7]]


def test_the_markers_make_one_block_of_each_type(read):
    points = "NPOIN= 5\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n"
    markers = (
        "NMARK= 2\nMARKER_TAG= a\nMARKER_ELEMS= 2\n9 0 1 2 3\n5 0 1 4\n"
        "MARKER_TAG= b\nMARKER_ELEMS= 2\n9 3 2 1 0\n5 1 2 4\n"
    )
    mesh = read("NDIME= 3\nNELEM= 1\n14 0 1 2 3 4\n" + points + markers)
    assert blocks(mesh)[1:] == [
        ("triangle", [[0, 1, 4], [1, 2, 4]]),
        ("quad", [[0, 1, 2, 3], [3, 2, 1, 0]]),
    ]
    assert [tags.tolist() for tags in mesh.cell_data["su2:tag"]] == [[0], [1, 2], [1, 2]]


def test_the_count_decides_as_it_does_in_su2(read):
    with pytest.warns(UserWarning, match="line 3: .*announces 1 cells, but holds 2"):
        mesh = read("A title\n" + ZONE.replace("NELEM= 2", "NELEM= 1"))
    assert [block.type for block in mesh.cells] == ["quad", "line"]


def test_quadratic_cells_with_the_numbers_of_vtk(read):
    assert blocks(read(ZONE.replace("3 1 4", "21 1 4 2")))[-1] == ("line3", [[1, 4, 2]])


def test_each_zone_numbers_its_points(read):
    mesh = read(f"NZONE= 2\nIZONE= 1\n{ZONE}IZONE= 2\n{ZONE}")
    assert blocks(mesh)[3] == ("quad", [[5, 6, 7, 8]])
    assert partita.dual_graph(mesh).num_edges == 2


@pytest.mark.parametrize(
    ("code", "type", "is_inside", "points"),
    [
        (205, "triangle10", lambda i, j, k: i + j <= 3 and not k, "000 300 030 100 200 210"),
        (30209, "quad16", lambda i, j, k: not k, "000 300 330 030 100 200 310 320 230"),
        (110, "tetra10", lambda i, j, k: i + j + k <= 2, "000 200 020 002 100 110 010 001"),
        (112, "hexahedron27", lambda i, j, k: True, "000 200 220 020 002 202 222 022 100"),
        (113, "wedge18", lambda i, j, k: i + j <= 2, "000 200 020 002 202 022 100"),
        (114, "pyramid14", lambda i, j, k: max(i, j) + k <= 2, "000 200 220 020 002 100"),
    ],
)
def test_curved_elements_list_their_corners_first(code, type, is_inside, points, read):
    steps = range(code % 10_000 // 100 + 2)
    rows = [f"{i} {j} {k}" for k, j, i in itertools.product(steps, repeat=3) if is_inside(i, j, k)]
    nodes = " ".join(map(str, range(len(rows))))
    mesh = read(f"NDIME= 3\nNELEM= 1\n{code} {nodes}\nNPOIN= {len(rows)}\n" + "\n".join(rows))
    (block,) = mesh.cells
    assert (block.type, len(np.unique(block.data))) == (type, len(rows))
    found = " ".join("".join(map(str, at)) for at in mesh.points[block.data[0]].astype(int))
    assert found.startswith(points)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ZONE.replace("5\t", "7 "), "line 5: elements of type 7 are not supported"),
        (ZONE.replace("1 4 2", "1 4"), "line 5: the number of nodes does not fit .*type$"),
        (ZONE.replace("NELEM= 2", "NELEM= 3"), "line 2: .*announces 3 cells, but holds 2$"),
        (ZONE.replace("1 4 2", "1 9 2"), "has node 9"),
        (ZONE.replace("NMARK= 2", "NMARK= 3"), "all the markers.*cut short"),
        ("NZONE= 2\nIZONE= 1\n" + ZONE, "before its last zone"),
        ("../other/mesh.su2", "symbolic link"),
    ],
    ids=["type", "nodes", "count", "point", "markers", "zones", "link"],
)
def test_refusals(text, message, read):
    with pytest.raises(partita.FormatError, match=message):
        read(text)
