"""Gmsh and Medit files, written here from their specifications."""

import struct

import meshio
import numpy as np
import pytest
from helpers import meshes

import partita

POINTS = {10: (0, 0, 0), 20: (1, 0, 0), 30: (0, 1, 0), 7: (1, 1, 0)}
TRIANGLES = {9: (10, 20, 30), 4: (20, 7, 30)}
HEADER = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
NODES = "$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 1 0\n5 2 2 0\n$EndNodes\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.msh"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return partita.read_mesh(tmp_path / name)

    return read


def elements(*rows):
    return f"$Elements\n{len(rows)}\n" + "".join(f"{row}\n" for row in rows) + "$EndElements\n"


def section(name, *parts):
    return b"$%s\n%s\n$End%s\n" % (name, b"".join(parts), name)


def binary(version, order, size):
    """The two triangles, with a weight for each in the other order."""

    def pack(layout, *numbers):
        return struct.pack(order + layout.replace("S", {4: "I", 8: "Q"}[size]), *numbers)

    nodes = [pack("i3d", tag, *point) for tag, point in POINTS.items()]
    if version == "2.2":
        nodes = [b"4\n", *nodes]
        cells = [b"2\n", *(pack("9i", 2, 1, 2, tag, 5, 1, *row) for tag, row in TRIANGLES.items())]
    elif version == "4":
        nodes = [pack("2S3iS", 1, 4, 1, 2, 0, 4), *nodes]
        cells = [pack("2S3iS", 1, 2, 1, 2, 2, 2)]
        cells += [pack("4i", tag, *row) for tag, row in TRIANGLES.items()]
    else:
        nodes = [pack("4S3i5S", 1, 4, 7, 30, 2, 1, 1, 4, *POINTS)]
        nodes += [pack("5d", *point, 0.5, 0.5) for point in POINTS.values()]
        cells = [pack("4S3iS", 1, 2, 4, 9, 2, 1, 2, 2)]
        cells += [pack("4S", tag, *row) for tag, row in TRIANGLES.items()]
    field = b'1\n"cost"\n1\n0.0\n3\n0\n1\n2\n', pack("idid", 4, 2.5, 9, 1.5)
    return b"".join(
        [
            section(b"MeshFormat", f"{version} 1 {size}\n".encode(), pack("i", 1)),
            section(b"Comments", b"anything"),
            section(b"Nodes", *nodes),
            section(b"Elements", *cells),
            section(b"ElementData", *field),
        ]
    )


BINARIES = [("2.2", 8), ("4", 8), ("4.1", 8), ("4.1", 4)]


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("version, size", BINARIES)
def test_binary_files_in_either_byte_order(read, version, size, order):
    mesh = read(binary(version, order, size))
    assert mesh.points.tolist() == list(map(list, POINTS.values()))
    assert [block.data.tolist() for block in mesh.cells] == [[[0, 1, 2], [1, 3, 2]]]
    assert mesh.cell_data["cost"][0].tolist() == [1.5, 2.5]
    assert partita.partition_mesh(mesh, 2).element_ids.tolist() == [9, 4]


@pytest.mark.parametrize("version, size", BINARIES)
def test_no_cut_passes(read, version, size):
    whole = binary(version, "<", size)
    for length in range(whole.index(b"\n$ElementData")):
        with pytest.raises(partita.FormatError):
            read(whole[:length])


def test_an_element_in_two_groups_is_one_cell_of_both(read):
    names = '$PhysicalNames\n2\n2 1 "all"\n2 2 "a corner"\n$EndPhysicalNames\n'
    # A negative physical tag would reverse the copy, so its nodes may be in any order.
    rows = "1 2 2 1 1 1 2 3", "2 2 2 1 1 2 4 3", "3 2 2 2 1 3 4 2"
    field = '$ElementData\n1\n"cost"\n0\n3\n0\n1\n1\n3 8\n$EndElementData\n'
    mesh = read(HEADER + names + NODES + elements(*rows) + field)
    assert mesh.cells[0].data.tolist() == [[0, 1, 2], [1, 3, 2]]
    assert [each[0].tolist() for each in mesh.cell_sets.values()] == [[0, 1], [1]]
    assert mesh.cell_data["cost"][0].tolist() == [0, 8]


def test_a_boundary_stays_for_each_group_but_a_beam_does_not(read):
    rows = "1 2 2 1 1 2 4 3", "2 1 2 5 1 2 3", "3 1 2 6 1 2 3", "4 1 2 7 2 4 5", "5 1 2 8 2 4 5"
    result = partita.partition_mesh(read(HEADER + NODES + elements(*rows)), 1)
    assert result.element_ids.tolist() == [1, 2, 3, 4]
    assert result.is_vertex.tolist() == [True, False, False, True]


def test_a_ghost_that_repeats_its_cell_is_dropped(read):
    nodes = "$Nodes\n1 4 1 4\n2 1 0 4\n1 2 3 4\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n$EndNodes\n"
    cells = "$Elements\n2 3 1 2\n2 1 2 2\n1 1 2 3\n2 2 4 3\n2 2 2 1\n1 1 2 3\n$EndElements\n"
    mesh = read(HEADER.replace("2.2", "4.1") + nodes + cells)
    assert [block.data.tolist() for block in mesh.cells] == [[[0, 1, 2], [1, 3, 2]]]


def test_a_field_may_misspell_its_end(read):
    field = '$ElementData\n1\n"cost"\n0\n3\n0\n1\n1\n1 8\n$EndElementDate\n'
    mesh = read(HEADER + NODES + elements("1 2 0 1 2 3") + field)
    assert mesh.cell_data["cost"][0].tolist() == [8]


def test_periodic_links_are_kept_and_join_nothing(read):
    links = f"$Periodic\n1\n1 3 1\nAffine {'1 ' * 16}\n1\n4 1\n$EndPeriodic\n"
    mesh = read(HEADER + NODES + elements("1 2 0 1 2 3", "2 2 0 3 4 5") + links)
    [(dimension, entities, transform, pairs)] = mesh.gmsh_periodic
    assert (dimension, entities, len(transform), pairs.tolist()) == (1, (3, 1), 16, [[3, 0]])
    assert partita.dual_graph(mesh).num_edges == 0


@pytest.mark.parametrize(
    "text, message",
    [
        (HEADER + NODES + elements("1 34 0 1 2 3"), r"line 14: .*type 34 \(polygon\)"),
        (HEADER + NODES + elements("1 2 2 1 1 2 3"), "line 14: element 1 must have"),
        (HEADER + NODES + elements("1 2 0 1 2 9"), "element 1 has node 9"),
        (HEADER + NODES + elements("1 2 0 1 2 3\n2 2 0 2 3 4"), r"line 15: .*end of \$Elements"),
        (HEADER.replace("2.2", "3") + NODES, "version 3"),
        (NODES, r"needs a \$MeshFormat"),
        (HEADER + NODES, "no cells"),
    ],
    ids=lambda each: each[:20] if each[0] != "$" else "",
)
def test_a_refusal_names_its_cause(read, text, message):
    with pytest.raises(partita.FormatError, match=message):
        read(text)


@pytest.mark.parametrize("name", ["a.mesh", "a.meshb"])
def test_medit_files_of_meshio(tmp_path, name):
    mesh = meshes.solid()
    mesh.cell_data = {"ref": [np.arange(len(block)) for block in mesh.cells]}
    mesh.point_data = {}
    mesh.write(tmp_path / name)
    ours, theirs = partita.read_mesh(tmp_path / name), meshio.read(tmp_path / name)
    assert np.array_equal(ours.points, theirs.points)
    assert np.array_equal(ours.cells[1].data, mesh.cells[1].data)
    assert np.array_equal(ours.cell_data["medit:ref"][1], mesh.cell_data["ref"][1])


def test_medit_keywords_that_hold_no_cells_are_passed_over(read):
    start = "MeshVersionFormatted\n2\nDimension 2\nVertices 3 # three\n0 0 1\n1 0 1\n0 1 1\n"
    mesh = read(start + "Ridges\n1\n1\nTriangles 1\n1 2 3 5\nEnd\n", "a.mesh")
    assert mesh.cells[0].data.tolist() == [[0, 1, 2]]
    with pytest.raises(partita.FormatError, match="InnerPolygonHeaders"):
        read(start + "InnerPolygonHeaders\n1\n1 0\n", "a.mesh")
