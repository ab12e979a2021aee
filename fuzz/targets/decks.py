"""Solvers' input files: Abaqus, SU2, Nastran and I-deas universal."""

import importlib
from collections.abc import Iterator
from pathlib import Path

import partita
from fuzz import invariants
from fuzz.choices import Choices
from partita.mesh._cells import Cells

_SQUARE = "*Node\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4,, 1\n*Element, type=S4, elset=e\n1, 1, 2,\n3, 4\n"
_SEEDS = {
    "abaqus": (
        _SQUARE + "**\n*ELEMENT,TYPE=D\n2,0,1,2\n*NSET,NSET=a,GENERATE\n1,4\n*ELSET,ELSET=b\ne,2\n",
        _SQUARE + "*USER ELEMENT,TYPE=U1,NODES=2\n*ELEMENT,TYPE=U1\n2,1,2\n*INCLUDE,INPUT=deck\n",
        "*SYSTEM\n0,0,0,1,0,0\n0,1,0\n*NODE,SYSTEM=C\n1,1,0\n4,1,90\n*NGEN,NSET=a,LINE=C\n1,4\n"
        "*NCOPY,CHANGE NUMBER=20,OLD SET=a,NEW SET=b,SHIFT,MULTIPLE=1\n0,2,0\n"
        "*NFILL,NSET=c,BIAS=2\na,b,2,10\n*ELEMENT,TYPE=CPS4\n1,1,2,12,11\n*ELGEN,ELSET=e\n1,3,1,1\n"
        "*NCOPY,CHANGE NUMBER=50,OLD SET=c,REFLECT=POINT\n1,0,0\n"
        "*ELCOPY,OLD SET=e,ELEMENT SHIFT=9,SHIFT NODES=50,REFLECT\n",
        f"*Part, name=P\n{_SQUARE}*End Part\n*Assembly\n*Instance, name=A, part=P\n1,0,0\n"
        "0,0,0,0,0,1,90\n*End Instance\n*Element, type=CONN3D2\n1, A.1, A.2\n"
        "*Nset, nset=n, instance=A\n1\n*End Assembly\n",
    ),
    "su2": (
        "NZONE= 1\nIZONE= 1\nNDIME= 2\nNELEM= 2\n5 0 1 2 0\n105 0 1 2 3 4 5\nNPOIN= 6\n"
        "0 0\n1 0\n0 1\n1 1\n2 2\n3 3\nNMARK= 2\nMARKER_TAG= a\nMARKER_ELEMS= 1\n3 0 1\n"
        "MARKER_TAG= b\nMARKER_ELEMS= 1\nSEND_TO= 1\n1 0 1\n% c\nFFD_NBOX= 1\n0 0\n",
        "NDIME= 3\nNPOIN= 4\n0 0 0 0\n1 0 0 1\n0 1 0 2\n0 0 1 3\nNELEM= 1\n10 0 1 2 3\nNMARK= 0\n",
    ),
    "nastran": (
        "CEND\nBEGIN BULK\nGRID,1,,0.,1.-1\n"
        "GRID*   2               1               1.\n*       2.\n"
        "GRID\t3\t2\nCORD2C,1,,0.,0.,0.,0.,0.,1.,+A\n+A,1.\nCORD1S,2,1,2,4\nGRID,4,,5.\n$ a\n"
        "CTRIA3  1       1       1       2       3\nCTETRA,2,1,1,2,3,4,1,2\n,3,4,1,2\n"
        "CELAS1,3,1,1\nENDDATA\nINCLUDE 'deck'\n",
        "GRID,1\nGRID,2,,1.\nGRID,3,,1.,1.\nGRID,4,,0.,1.\nCQUAD4,1,1,1,2,3,4\nCROD,2,1,1,3\n",
    ),
    "unv": (
        "    -1\n  2411\n1 1 1 1\n0 0 0\n2 1 1 1\n1D0 0 0\n3 1 1 1\n0 1 0\n    -1\n    -1\n  2412\n"
        "1 21 1 1 7 2\n0 1 1\n1 2\n2 91 1 1 7 3\n1 2 3\n    -1\n"
        "    -1\n  2467\n1 0 0 0 0 0 0 2\na\n8 2 0 0 7 1 0 0\n    -1\n",
        "    -1\n  2411\n1 1 1 1\n0 0 0\n2 1 1 1\n1 0 0\n3 1 1 1\n0 1 0\n4 1 1 1\n0 0 1\n    -1\n"
        "    -1\n  2412\n1 111 1 1 7 4\n1 2 3 4\n    -1\n",
    ),
}
# Readers load on first use, which would be too late for their counters.
for _format in _SEEDS:
    importlib.import_module(f"partita.mesh.formats._{_format}")


def seeds(folder: Path) -> Iterator[bytes]:
    for way, texts in enumerate(_SEEDS.values()):
        yield from (bytes([way]) + text.encode() for text in texts)


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    format = choices.among(list(_SEEDS))
    # A deck can include any file by its path, and only those in the folder are the fuzzer's.
    if format in ("abaqus", "nastran") and (b"/" in choices.rest or b"\\" in choices.rest):
        return
    path = choices.file(folder / "deck")
    mesh = invariants.attempt(lambda: partita.read_mesh(path, format), partita.FormatError)
    if mesh is None:
        return
    cells = Cells(mesh)
    assert len(mesh.partita_element_ids) == cells.num_cells
    if max(cells.num_nodes, cells.num_cells) > invariants.MOST_CHECKED:
        return
    if graph := invariants.attempt(lambda: partita.dual_graph(mesh), partita.GraphError):
        invariants.check_valid(graph)
