"""VTK's XML files: grids and poly data, whole or in pieces, and collections of them."""

from collections.abc import Iterator

from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh.formats._vtk.piece import Piece
from partita.mesh.formats._vtu.arrays import Arrays
from partita.mesh.formats._vtu.datasets import KINDS, read_piece
from partita.mesh.formats._vtu.document import Document, Element
from partita.mesh.formats._vtu.seams import joined

_COLLECTIONS = ("vtkMultiBlockDataSet", "vtkPartitionedDataSet", "vtkPartitionedDataSetCollection")


def read(file: MeshFile) -> MeshBuilder:
    document = Document(file)
    pieces = list(_pieces(document))
    if not pieces:
        raise file.error("it holds no pieces")
    arrays = Arrays(document)
    field_data = arrays.fields(_data_set(document).child("FieldData"), None)
    return joined(pieces).builder(field_data)


def _data_set(document: Document) -> Element:
    kind = document.root.attributes.get("type", "")
    if kind.removeprefix("P") not in KINDS and kind not in (*KINDS, *_COLLECTIONS):
        cause = f"VTK data sets of the kind {kind[:40]!r} are not supported"
        advice = "; read one of the files that it lists" if kind == "Collection" else ""
        raise document.error(cause + advice, document.root)
    found = document.root.all(kind)
    if len(found) != 1:
        raise document.error(f"expected one <{kind}>, but found {len(found)}", document.root)
    return found[0]


def _pieces(document: Document) -> Iterator[Piece]:
    data_set = _data_set(document)
    if data_set.tag in KINDS:
        arrays = Arrays(document)
        yield from (read_piece(arrays, data_set, piece) for piece in data_set.all("Piece"))
        return
    is_collection = data_set.tag in _COLLECTIONS
    for element in data_set.descendants():
        name = element.attributes.get("file" if is_collection else "Source")
        if not name:
            if element.tag == "Piece" and not is_collection:
                raise document.error("this piece names no Source", element)
            continue
        for piece in _pieces(Document(document.file.included(name))):
            if is_collection:
                # Each block may count from zero again.
                piece.point_ids = piece.indices = None
            yield piece
