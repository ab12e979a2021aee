"""Nastran's bulk data, written from the quick reference guide."""

from pathlib import Path

import numpy as np
import pytest

import partita

pytest.importorskip("meshio")

GRIDS = "".join(f"GRID,{n},,{n}.,0.,0.\n" for n in range(1, 21))


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(bulk):
    Path("a.bdf").write_text(f"SOL 101\nCEND\nBEGIN BULK\n{bulk}ENDDATA\nCQUAD4,junk\n")
    return partita.read_mesh("a.bdf")


def blocks(mesh):
    return [(block.type, block.data.tolist()) for block in mesh.cells]


def card(style, name, *fields):
    """Styles: small, marked, large, free, free large, long and tabs."""
    per_line = {"large": 4, "free large": 4, "long": 99}.get(style, 8)
    star = "*" if per_line == 4 else ""
    lines = []
    for at in range(0, len(fields), per_line):
        head = name + star if at == 0 else {"marked": f"+M{at}"}.get(style, star)
        row = list(map(str, fields[at : at + per_line]))
        if style in ("free", "free large", "long", "tabs"):
            lines.append(("\t" if style == "tabs" else ",").join([head, *row]))
        else:
            data = "".join(text.rjust(64 // per_line) for text in row).ljust(64)
            lines.append(head.ljust(8) + data + (f"+M{at + 8}" if style == "marked" else ""))
    return "\n$ between, lines\n".join(lines) + "\n"


@pytest.mark.parametrize(
    "style", ["small", "marked", "large", "free", "free large", "long", "tabs"]
)
def test_every_style_of_field(style):
    mesh = read(
        GRIDS
        + card(style, "grid", 99, "", "1.5-1", "-.2+2", "+3.D0")
        + card(style, "CHEXA", 7, 3, *range(1, 21))
        + card(style, "CTRIA3", 5, 4, 1, 2, 99, "0.")
        + card(style, "CHEXA", 6, 3, *range(1, 10), "", 11)
    )
    brick = [*range(12), *range(16, 20), *range(12, 16)]
    assert blocks(mesh) == [
        ("hexahedron20", [brick]),
        ("triangle", [[0, 1, 20]]),
        ("hexahedron", [brick[:8]]),
    ]
    assert mesh.points[20].tolist() == [0.15, -20, 3]
    assert mesh.partita_element_ids.tolist() == np.concatenate(mesh.cells_id).tolist() == [7, 5, 6]
    assert np.concatenate(mesh.cell_data["nastran:ref"]).tolist() == [3, 4, 3]


@pytest.mark.parametrize(
    ("line", "type", "nodes"),
    [
        ("CBAR,1,1,2,3,0.,1.,0.", "line", [1, 2]),
        ("CONROD,1,2,3,1,.5", "line", [1, 2]),
        ("CELAS2,1,1.+3,2,1,3,1", "line", [1, 2]),
        ("CELAS1,1,1,2,1,777", "vertex", [1]),
        ("CBUSH,1,1,2", "vertex", [1]),
        ("CONM2,1,2,,5.", "vertex", [1]),
        ("CTRIAX6,1,1,1,2,3,4,5,6", "triangle6", [0, 2, 4, 1, 3, 5]),
        ("CQUAD,1,1,1,2,3,4,5,6\n,7,8,9", "quad9", range(9)),
        ("CQUAD8,1,1,1,2,3,4,5,6,+\n+,7,8,.1", "quad8", range(8)),
        ("CTETRA,1,1,1,2,3,4,5,6,7,8,9,10", "tetra10", range(10)),
        ("CTETRA_,1,1,1,2,3,4,5,6\n,7,8,9,10", "tetra10", range(10)),
        ("CQUAD1,1,1,1,2,3,4,30.\nCNGRNT,1,2", "quad", range(4)),
        ("CHACAB,1,1,1,2,3,4,5,6\n,7,8,9,10,11,12\n,,,17,18,19,20", "hexahedron", range(8)),
        ("CPENTCZ,1,1,1,2,3,4,5,6\nCYCADD,1,2", "wedge", range(6)),
        ("CPYRAM,1,1,1,2,3,4,5\nRBE2,2,1,123,4\nPSOLID,1,1", "pyramid", range(5)),
    ],
)
def test_cards(line, type, nodes):
    assert blocks(read(f"{GRIDS}{line}\n")) == [(type, [list(nodes)])]


def test_coordinate_systems():
    mesh = read(
        "CORD2C,2,1,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nCORD2R,1,,10.,0.,0.,10.,0.,1.\n,10.,1.,0.\n"
        "CORD1S,3,1,2,3\nGRDSET,,2\nGRID,1,0,0.,0.,5.\nGRID,2,0,0.,0.,6.\nGRID,3,0,1.,0.,5.\n"
        "GRID,4,1,1.,0.,0.\nGRID,5,,2.,90.,3.\nGRID,6,3,2.,90.,90.\nCTRIA3,1,1,4,5,6\n"
    )
    assert mesh.points[3:] == pytest.approx(np.array([[10, 1, 0], [8, 0, 3], [0, 2, 5]]))


def test_an_included_file():
    Path("Parts").mkdir()
    Path("Parts/b.bdf").write_text("CROD,2,1,2,3")
    bulk = f"{GRIDS}CROD,1,1,1,2\ninclude 'Parts/\n   b.bdf'\nCROD,3,1,3,4\n"
    assert blocks(read(bulk)) == [("line", [[0, 1], [1, 2], [2, 3]])]
    with pytest.raises(partita.FormatError, match=r"a\.bdf, line 28"):
        read(bulk + "CROD,4,1,x,4\n")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("CIFHEX,1,1,1,2", "line 24: CIFHEX cards are not supported"),
        ("CTRIA3,1,1,1,2", "line 24: a triangle needs 3 grid points"),
        ("CTRIA3,1,1,1,2,x", "line 24: expected an integer, but found 'X'"),
        ("CTRIA3 1 1 1 2 3", "line 24: the fields of CTRIA3 must be in their columns"),
        ("CROD,1,1,1,2\n=,*1,=,*1,*1", "line 25: .*replicated"),
        ("CHEXA,1,1,1,2,3,4,5,6,+A\n+B,7,8", "line 24: .*must follow their card"),
        ("BEGIN SUPER=1", "line 24: .*superelements"),
        ("INCLUDE 'a.bdf'", "line 24: .*loop"),
        ("CORD1R,1,30,1,2\nGRID,30,1", "line 24: .*loop"),
    ],
)
def test_refusals(lines, message):
    with pytest.raises(partita.FormatError, match=message):
        read(f"{GRIDS}{lines}\n")


def test_bulk_data_must_end():
    Path("a.bdf").write_text(f"BEGIN BULK\n{GRIDS}CROD,1,1,1,2\n")
    with pytest.raises(partita.FormatError, match="ends before ENDDATA"):
        partita.read_mesh("a.bdf")
