"""The files of viewers and modellers: VTK, OBJ, STL, OFF, PLY, Tecplot, TetGen and Triangle."""

import base64
import importlib
import lzma
import re
import struct
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import partita
from fuzz import invariants
from fuzz.choices import Choices, saved
from partita.mesh import _lattice
from partita.mesh._cells import Cells

# A few bytes can describe a grid that fills the memory, which would only slow the search.
_MOST_GRID_BYTES = 1 << 20

_CORNERS = (0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1)
_POINTS = b"0 0 0\n1 0 0\n0 1 0\n0 0 1\n"
_FACES = b"4 3 0 1 2 3 0 1 3 3 1 2 3 3 0 2 3"
_LEGACY = b"# vtk DataFile Version 5.1\nt\nASCII\nDATASET "
_PLY = (
    b"ply\nformat %b 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
    b"element %b 2\nproperty list uchar int vertex_indices\nproperty uchar red\nend_header\n"
)


def _array(name: bytes, values: bytes, type: bytes = b"Int32") -> bytes:
    return b'<DataArray Name="%b" type="%b">%b</DataArray>' % (name, type, values)


def _xml(kind: bytes, body: bytes, settings: bytes = b"", appended: bytes = b"") -> bytes:
    grid = b"<%b>%b</%b>" % (kind, body, kind)
    return b'<VTKFile type="%b" %b>%b%b</VTKFile>' % (kind, settings, grid, appended)


def _unstructured(faces: bytes) -> bytes:
    return (
        b'<Piece NumberOfPoints="4" NumberOfCells="2"><Points><DataArray type="Float32"'
        b' NumberOfComponents="3">%b</DataArray></Points><Cells>%b</Cells><CellData>%b</CellData>'
        b'<PointData GlobalIds="i">%b</PointData></Piece>'
    ) % (
        _POINTS,
        _array(b"types", b"10 42")
        + _array(b"offsets", b"4 8")
        + _array(b"connectivity", b"0 1 2 3 0 1 2 3")
        + faces,
        _array(b"vtkGhostType", b"1 0", b"UInt8"),
        _array(b"i", b"0 1 2 3"),
    )


def _packed(compressor: bytes, pack: Callable[[bytes], bytes], encoding: bytes) -> bytes:
    block = pack(struct.pack("<12f", *_CORNERS))
    header = struct.pack("<4I", 1, 48, 0, len(block))
    stored = (
        header + block if encoding == b"raw" else b"".join(map(base64.b64encode, (header, block)))
    )
    return _xml(
        b"StructuredGrid",
        b'<Piece Extent="0 1 0 1 0 0"><Points><DataArray type="Float32" NumberOfComponents="3"'
        b' format="appended" offset="0"/></Points></Piece>',
        b'compressor="vtk%bDataCompressor"' % compressor,
        b'<AppendedData encoding="%b">_%b</AppendedData>' % (encoding, stored),
    )


_STREAMED = _unstructured(_array(b"faces", _FACES) + _array(b"faceoffsets", b"-1 17"))
_LISTED = _unstructured(
    _array(b"face_connectivity", b"0 1 2 0 1 3")
    + _array(b"face_offsets", b"3 6")
    + _array(b"polyhedron_to_faces", b"0 1")
    + _array(b"polyhedron_offsets", b"0 2")
)
_AXES = b"<Coordinates>%b</Coordinates>" % (_array(b"x", b"0 1") * 3)
_SEEDS = {
    "vtk": (
        _LEGACY + b"UNSTRUCTURED_GRID\nPOINTS 4 float\n%bCELLS 2 23\n4 0 1 2 3\n17 %b\n"
        b"CELL_TYPES 2\n10 42\nCELL_DATA 2\nSCALARS a int\nLOOKUP_TABLE default\n1 2\nMETADATA\n"
        b"COMPONENT_NAMES\nc\n\nFIELD f 2\nb 1 2 bit\n1 0\ns 1 2 string\na\nb\n"
        % (_POINTS, _FACES),
        _LEGACY + b"POLYDATA\nPOINTS 4 float\n%bLINES 1 4\n3 0 1 2\nTRIANGLE_STRIPS 2 4\n"
        b"OFFSETS int\n0 4\nCONNECTIVITY int\n0 1 2 3\nPOINT_DATA 4\nCOLOR_SCALARS c 1\n0 1 0 1\n"
        % _POINTS,
        _LEGACY + b"STRUCTURED_POINTS\nDIMENSIONS 3 2 2\nORIGIN 0 0 0\nSPACING 1 1 1\n",
        _LEGACY + b"RECTILINEAR_GRID\nEXTENT 0 1 0 0 0 0\nX_COORDINATES 2 int\n0 1\n"
        b"Y_COORDINATES 1 int\n0\nZ_COORDINATES 1 int\n0\n",
        _LEGACY.replace(b"ASCII", b"BINARY")
        + b"STRUCTURED_GRID\nFIELD f 1\ns 1 1 string\n\xc1a\nDIMENSIONS 2 2 1\nPOINTS 4 float\n"
        + struct.pack(">12f", *_CORNERS),
    ),
    "vtu": (
        _xml(b"UnstructuredGrid", _STREAMED),
        _xml(b"UnstructuredGrid", _STREAMED + _LISTED),
        _xml(b"UnstructuredGrid", _LISTED.replace(b"GlobalIds", b"Scalars") * 2),
        _xml(b"ImageData", b'<Piece Extent="0 2 0 1 0 1"/><Piece Extent="1 3 0 1 0 1"/>'),
        _xml(b"RectilinearGrid", b'<Piece Extent="0 1 0 1 0 1">%b</Piece>' % _AXES),
        _xml(b"PolyData", _STREAMED.replace(b"Cells", b"Polys")),
        _xml(b"PUnstructuredGrid", b'<Piece Source="piece"/><Piece Source="piece"/>'),
        _xml(b"vtkMultiBlockDataSet", b'<Block><DataSet file="piece"/></Block>'),
        _packed(b"ZLib", zlib.compress, b"base64"),
        _packed(b"LZMA", lambda data: lzma.compress(data, preset=0), b"raw"),
        _packed(b"LZ4", lambda data: b"\xf0\x21" + data, b"raw"),
    ),
    "obj": (
        b"v 0 0 0\nv 1 0 0\nv 0 1 0 1\nvn 0 0 1\ng a\nf 1//1 2//1 \\\n-1//1\nl 1 2 3\np 1 # a\n",
    ),
    "stl": (
        b"solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n"
        b"endloop\nendfacet\nendsolid a\n",
        b"solid".ljust(80) + struct.pack("<I12fH", 1, *_CORNERS, 0),
    ),
    "off": (
        b"OFF\n# a\n4 2 0\n%b3 0 1 2 1 1 1\n4 0 1 2 3\n" % _POINTS,
        b"4nOFF 2 4 2 0\n%b3 0 1 2 4 0 1 2 3\n" % _POINTS.replace(b"0\n", b"2\n"),
    ),
    "ply": (
        _PLY % (b"ascii", b"face") + _POINTS + b"3 0 1 2 9\n4 0 1 2 3 9\n",
        _PLY % (b"ascii", b"tristrips") + _POINTS + b"3 0 1 2 9\n5 0 1 2 3 -1 9\n",
        _PLY % (b"binary_big_endian", b"face")
        + struct.pack(">12fB3iBB4iB", *_CORNERS, 3, 0, 1, 2, 9, 4, 0, 1, 2, 3, 9),
    ),
    "tecplot": (
        b'TITLE="a"\nVARIABLES=X,"Y","Z"\nZONE N=4,E=1,F=FEPOINT,ET=TETRAHEDRON\n%b1 2 3 4\n'
        b'ZONE N=4,E=1,F=FEPOINT,ET=TRIANGLE,D=(1,2,3)\n1 2 3\nTEXT X=1,T="a"\n' % _POINTS,
        b"VARIABLES=x y p\nZONE I=2 J=2 DATAPACKING=BLOCK VARLOCATION=([3]=CELLCENTERED)\n"
        b"0 1 0 1 2*0 2*1 7\nZONE I=2 J=2 VARSHARELIST=([1-2]=1) PASSIVEVARLIST=[3]\n",
    ),
    "tetgen": (
        b"4 3 0 1\n1 0 0 0 1\n2 1 0 0 1\n3 0 1 0 1\n4 0 0 1 1\n|1 4 1\n1 1 2 3 4 0.5 # a\n",
        b"3 2\n0 0 0\n1 1 0\n2 0 1\n|1 6\n0 0 1 2 0 1 2\n",
    ),
}
# Readers load on first use, which would be too late for their counters.
for _format in _SEEDS:
    importlib.import_module(f"partita.mesh.formats._{_format}")


def seeds(folder: Path) -> Iterator[bytes]:
    for way, texts in enumerate(_SEEDS.values()):
        yield from (bytes([way]) + text for text in texts)


def _require_little(need: float, what: str) -> None:
    if need > _MOST_GRID_BYTES:
        raise MemoryError(what)


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    format = choices.among(list(_SEEDS))
    # A file can name any other by its path, and only those in the folder are the fuzzer's.
    if format == "vtu" and re.search(rb"""(?:Source|file)\s*=\s*["'][^"']*[/\\&]""", choices.rest):
        return
    if format == "tetgen":
        nodes, _, choices.rest = choices.rest.partition(b"|")
        saved(folder / "mesh.node", nodes)
    elif format == "vtu":
        saved(folder / "piece", _SEEDS["vtu"][0])
    path = choices.file(folder / "mesh.ele")
    with mock.patch.object(_lattice, "require", _require_little):
        mesh = invariants.attempt(lambda: partita.read_mesh(path, format), partita.FormatError)
    if mesh is None:
        return
    cells = Cells(mesh)
    assert len(mesh.partita_element_ids) == cells.num_cells
    if max(cells.num_nodes, cells.num_cells) > invariants.MOST_CHECKED:
        return
    if graph := invariants.attempt(lambda: partita.dual_graph(mesh), partita.GraphError):
        invariants.check_valid(graph)
