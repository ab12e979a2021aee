"""Decks of Abaqus and CalculiX, written from the keyword manuals."""

from pathlib import Path

import numpy as np
import pytest

import partita

pytest.importorskip("meshio")

NODES = "*NODE\n" + "".join(f"{n}, {n}., {n * n}., 0.\n" for n in range(1, 31))
SQUARE = "*Node\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n*Element, type=S4, elset=all\n1, 1, 2, 3, 4\n"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text):
    Path("a.inp").write_text(text)
    return partita.read_mesh("a.inp")


def blocks(mesh):
    return [(block.type, block.data.tolist()) for block in mesh.cells]


@pytest.mark.parametrize(
    ("names", "type", "count"),
    [
        ("C3D4H DC3D4 AC3D4 F3D4", "tetra", 4),
        ("C3D10MH C3D10HS DC3D10", "tetra10", 10),
        ("C3D6 SC6R COH3D6 GK3D6 F3D6", "wedge", 6),
        ("C3D15 C3D15V", "wedge15", 15),
        ("C3D8I C3D8RT EC3D8R DCC3D8 SC8R COH3D8 GK3D8N F3D8R CIN3D8", "hexahedron", 8),
        ("c3d20r DC3D20 AC3D20", "hexahedron20", 20),
        ("CPS3 CPE3H CAX3 S3R STRI3 M3D3 R3D3 DS3 DC2D3", "triangle", 3),
        ("CPS6M CAX6 S6 STRI65 M3D6", "triangle6", 6),
        ("CPEG4R CGAX4 S4R5 SFM3D4R R3D4 COH2D4 COHAX4 DCAX4 AC2D4", "quad", 4),
        ("CPE8R S8R5 CAX8 DS8", "quad8", 8),
        ("S9R5 M3D9", "quad9", 9),
        ("T3D2 B21 B31OS B33 PIPE31 R2D2 SAX1 SPRINGA DASHPOT2 GAPUNI CONN3D2 DC1D2", "line", 2),
        ("MASS ROTARYI SPRING1 DCOUP3D", "vertex", 1),
    ],
)
def test_every_family(names, type, count):
    nodes = ",\n".join(str(list(range(1, count + 1))[at : at + 15])[1:-1] for at in (0, 15))
    for name in names.split():
        mesh = read(f"{NODES}*ELEMENT, TYPE={name}\n7, {nodes}\n")
        assert blocks(mesh) == [(type, [list(range(count))])], name


@pytest.mark.parametrize(
    ("name", "lines", "expected"),
    [
        ("B32", "1, 1, 2, 3, 9", [("line3", [[0, 2, 1]])]),
        ("B33H", "1, 1, 2, 3\n2, 1, 2", [("line3", [[0, 1, 2]]), ("line", [[0, 1]])]),
        ("GKPS4", "1, 1, 2, 3, 4", [("quad", [[0, 1, 3, 2]])]),
        ("C3D6", f"1, {str([*range(1, 16)])[1:-1]},\n16, 17, 18", [("wedge", [[*range(6)]])]),
        ("C3D4", "1, 1, 2, 3, 4, 5, 6,", [("tetra", [[0, 1, 2, 3]])]),
        ("CONN3D2", "1, , 2", [("vertex", [[1]])]),
        (
            "D",
            "1, 0, 1, 2\n2, 2, 3, 4\n3, 4, 5, 0",
            [("line", [[1, 0]]), ("line3", [[1, 3, 2]]), ("line", [[3, 4]])],
        ),
        ("U1\n1, 4, 5\n*USER ELEMENT, NODES=2, TYPE=u1", "", [("line", [[3, 4]])]),
    ],
)
def test_orders_and_absent_nodes(name, lines, expected):
    assert blocks(read(f"{NODES}*ELEMENT, TYPE={name}\n{lines}\n")) == expected


def test_the_freedoms_of_the_syntax():
    Path("rows.txt").write_text("** more\n20, 2, 3,\n 4")
    Path("nodes.txt").write_text("4, , 1.d0,\n2, 1.\n")
    mesh = read(
        "*heading\n2 * 3\n*node,\n1\n2, 9, 9\n**\n\n3, 1, 1\n*NODE, INPUT=nodes.txt\n"
        '*Element,\n type = cps3, elset="a, b",\n10, 1, 2, 4,\n*include, input=rows.txt\n'
        "*NODE PRINT\nU\n*ELSET, ELSET=last, GENERATE\n11, 999999999\n*nset, nset=n\n1, 3,\n"
        "*NSET, NSET=m\nN, 4\n"
    )
    corners = [[[0, 0], [1, 0], [0, 1]], [[1, 0], [1, 1], [0, 1]]]
    assert mesh.points[mesh.cells[0].data].tolist() == corners
    assert mesh.partita_element_ids.tolist() == [10, 20]
    assert {name: at[0].tolist() for name, at in mesh.cell_sets.items()} == {
        "a, b": [0, 1],
        "last": [1],
    }
    assert mesh.points[mesh.point_sets["m"]].tolist() == [[0, 0], [1, 1], [0, 1]]


def test_an_element_that_is_defined_again():
    with pytest.warns(UserWarning, match="element 1 is defined more than once"):
        assert blocks(read(SQUARE + "1, 2, 3, 4, 1\n")) == [("quad", [[1, 2, 3, 0]])]


def test_a_generated_grid():
    mesh = read(
        "*NODE\n1, 0, 0\n4, 3, 0\n*NGEN, NSET=low\n1, 4\n"
        "*NCOPY, CHANGE NUMBER=20, OLD SET=low, NEW SET=high, SHIFT\n0, 2, 0\n"
        "*NFILL, NSET=plate\nlow, high, 2, 10\n*ELEMENT, TYPE=CPS4\n1, 1, 2, 12, 11\n"
        "*ELGEN, ELSET=plate\n1, 3, 1, 1, 2, 10, 10\n"
        "*NCOPY, CHANGE NUMBER=100, OLD SET=plate, REFLECT=MIRROR\n-1, 0, 0, -1, 1, 0\n-1, 0, 1\n"
        "*ELCOPY, OLD SET=plate, ELEMENT SHIFT=100, SHIFT NODES=100, REFLECT\n"
    )
    centres = np.concatenate([mesh.points[block.data].mean(axis=1) for block in mesh.cells])
    right = [[x + 0.5, y + 0.5] for y in range(2) for x in range(3)]
    assert centres.tolist() == right + [[-2 - x, y] for x, y in right]
    assert mesh.partita_element_ids[:7].tolist() == [1, 2, 3, 11, 12, 13, 101]
    assert partita.dual_graph(mesh).num_edges == 14


@pytest.mark.parametrize(
    ("lines", "point"),
    [
        ("*NGEN, LINE=C\n2, 4, 1, 1", [0.5**0.5, 0.5**0.5]),
        ("*NGEN, LINE=P\n2, 4, 1, , 3, 4", [3, 4]),
        ("*NSET, NSET=a\n1\n*NSET, NSET=b\n2\n*NFILL, BIAS=0.5\na, b, 2, 10", [1 / 3, 0]),
        ("*NODE, SYSTEM=C\n9, 2, 90", [0, 2]),
        ("*SYSTEM\n1, 1, 0, 1, 2, 0\n*NODE\n9, 2, 1", [0, 3]),
        (
            "*NSET, NSET=a\n2\n*NCOPY, OLD SET=a, CHANGE NUMBER=9, SHIFT, MULTIPLE=2\n"
            "1, 0, 0\n0, 0, 0, 0, 0, 1, 45",
            [0, 2],
        ),
    ],
)
def test_generated_points(lines, point):
    assert read(f"{SQUARE}{lines}\n").points[-1] == pytest.approx(point)


def test_the_sets_of_an_only_part_need_no_prefix():
    mesh = read(f"*Part, name=P\n{SQUARE}*End Part\n*Nset, nset=n\n2\n*Elset, elset=e\nall\n")
    assert mesh.point_sets["n"].tolist() == [1]
    assert {name: at[0].tolist() for name, at in mesh.cell_sets.items()} == {"all": [0], "e": [0]}


def test_instances_are_moved_and_then_turned():
    mesh = read(
        f"*Part, name=P\n{SQUARE}*End Part\n*Part, name=unused\n{SQUARE}*End Part\n*Assembly\n"
        "*Instance, name=A, part=p\n*End Instance\n"
        "*Instance, name=B, part=P\n5, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n"
        "*Element, type=SpringA\n1, A.3, b.1\n*Nset, nset=tip, instance=B\n2\n*End Assembly\n"
    )
    expected = [("quad", [[0, 1, 2, 3]]), ("quad", [[4, 5, 6, 7]]), ("line", [[2, 4]])]
    assert blocks(mesh) == expected
    assert mesh.points[mesh.point_sets["tip"][0]] == pytest.approx([0, 6])
    assert [len(at) for at in mesh.cell_sets["B.all"]] == [0, 1, 0]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("*ELEMENT, TYPE=CCL12\n", "line 8: elements of type CCL12 are not supported"),
        ("** a\n2, 1, x, 3, 4\n", "line 9: .* found 'x"),
        ("2, 1, 2\n3, 1, 2, 3, 4\n*STEP\n", "line 8: .*needs 4 nodes"),
        ("2, 1, 2, 3, 4, 3, 1, 2, 3, 4\n", "line 8: .*needs 4 nodes"),
        ("*INCLUDE, INPUT=a.inp\n", "line 8: .*loop"),
        ("*INCLUDE, INPUT=b.inp\n", "line 8: it needs the file 'b.inp'"),
        ("*ELGEN\n5, 2\n", "line 8: there is no element 5"),
        ("*IMPORT\n", "line 8: .IMPORT takes elements"),
        ("*Instance, name=a, part=b\n", "line 8: there is no part 'b'"),
    ],
)
def test_refusals(lines, message):
    with pytest.raises(partita.FormatError, match=message):
        read(SQUARE + lines)
