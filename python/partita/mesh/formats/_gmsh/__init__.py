"""Gmsh's MSH files of versions 1, 2 and 4: sections that stand between $Name and $EndName."""

import re
from collections.abc import Callable

from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh.formats._gmsh import _annotations, _version2, _version4
from partita.mesh.formats._gmsh._contents import Contents
from partita.mesh.formats._gmsh._values import Values

__all__ = ["read"]

_BINARY_HEADER = re.compile(rb"\$MeshFormat\s+\S+[ \t]+1\s")
_Sections = dict[bytes, Callable[[Values, Contents], None]]
_SHARED: _Sections = {
    b"PhysicalNames": _annotations.read_names,
    b"NodeData": _annotations.read_node_data,
    b"ElementData": _annotations.read_element_data,
    b"Periodic": _annotations.read_periodic,
}
_BY_VERSION: dict[int, _Sections] = {
    1: {b"NOD": _version2.read_node_lines, b"ELM": _version2.read_elements},
    2: {
        b"Nodes": _version2.read_nodes,
        b"ParametricNodes": _version2.read_parametric_nodes,
        b"Elements": _version2.read_elements,
    },
    4: {
        b"Entities": _version4.read_entities,
        b"PartitionedEntities": _version4.read_partitioned_entities,
        b"Nodes": _version4.read_nodes,
        b"Elements": _version4.read_elements,
    },
}
_MESH_SECTIONS = {name for sections in _BY_VERSION.values() for name in sections} - {b"Entities"}


def read(file: MeshFile) -> MeshBuilder:
    cursor = file.cursor(binary=bool(_BINARY_HEADER.search(file.data, 0, 1 << 16)))
    if cursor.at_end():
        raise file.error("the file is empty")
    values, contents = Values(cursor), Contents()
    while not cursor.at_end():
        if not cursor.data.startswith(b"$", cursor.position):
            raise cursor.unexpected("a section of a Gmsh file, such as $Nodes")
        _read_section(cursor.rest_of_line()[1:], values, contents)
    return contents.assembled()


def _read_section(name: bytes, values: Values, contents: Contents) -> None:
    cursor, title = values.cursor, name[:40].decode(errors="replace")
    end = b"$END" + name if name in _BY_VERSION[1] else b"$End" + name
    reader = _BY_VERSION[int(values.version)].get(name) or _SHARED.get(name)
    if name == b"MeshFormat":
        values.read_header()
    elif reader:
        reader(values, contents)
    elif name in _MESH_SECTIONS:
        raise cursor.error(f"${title} needs a $MeshFormat of its version", cursor.position - 1)
    else:
        # The specification asks that unknown sections be passed over.
        found = cursor.data.find(end, cursor.position)
        cursor.position = len(cursor.data) if found < 0 else found
    if cursor.at_end():
        raise cursor.error(f"${title} is not closed; the file may be cut short")
    start = cursor.position
    word = cursor.word()
    # Gmsh takes any $End, and a file of its own tutorial misspells that of a field.
    is_misspelt = name in _SHARED and word.startswith(b"$End") and len(word) == len(end)
    if word.lower() != end.lower() and not is_misspelt:
        cursor.position = start
        raise cursor.unexpected(f"the end of ${title}")
