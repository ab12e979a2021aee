"""Tecplot's text files. Zones have nodes in common only where they share their coordinates."""

import re
from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita._memory import require
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh.formats._tecplot.records import RECORDS, Words, unquoted
from partita.mesh.formats._tecplot.zones import Zone, ZoneReader

# Such as X, "x [m]", CoordinateX and X-Coordinate.
_AXIS = r"(?i)(?:coord(?:inate)?s?[-_]?|points?_?)?{}(?:[-_]?coord(?:inate)?)?(?:_?[(\[,].*)?"


def read(file: MeshFile) -> MeshBuilder:
    if file.data.startswith((b"#!TDV", b"#!SZPLT")):
        raise file.error("binary Tecplot files (.plt, .szplt) are not supported; save it as text")
    words = Words(file.cursor(commas=True, comment=b"#"))
    names: list[str] = []
    zones: list[Zone] = []
    while record := words.peek().upper():
        if record not in RECORDS:
            raise words.cursor.unexpected("a record, such as VARIABLES or ZONE")
        words.next()
        if record == "VARIABLES":
            earlier, names = names, _variable_names(words)
            if zones and names != earlier:
                raise words.cursor.error("these VARIABLES are not those of the zones above")
        elif record == "ZONE":
            if not names:
                raise words.cursor.error("VARIABLES must name the columns before the first ZONE")
            reader = ZoneReader(words, len(names), zones)
            zones.append(reader.read())
            reader.skip_face_neighbours()
        else:
            words.skip_record()
    return _built(names, zones) if zones else MeshBuilder()


def _variable_names(words: Words) -> list[str]:
    """Spelled as in meshio: with no spaces, and in capitals after the first line."""
    cursor = words.cursor
    first_line_end = cursor.data.find(b"\n", cursor.position)
    if words.peek() == "=":
        words.next()
    names: list[str] = []
    while not words.at_record() and not words.at_number():
        word = words.next()
        name = "_".join(unquoted(word).replace(",", " ").split())
        name = name if cursor.position <= first_line_end else name.upper()
        if names and word[0] in "([":
            names[-1] += f"_{name}"
        else:
            names.append(name)
    return names


def _axes(names: Sequence[str], zones: Sequence[Zone]) -> list[int]:
    """The variables that are coordinates: by their names, or else the first ones."""
    found = [
        [place for place, name in enumerate(names) if re.fullmatch(_AXIS.format(axis), name)]
        for axis in "xyz"
    ]
    axes = [places[0] for places in found if places]
    needed = 3 if any(zone.type in ("tetra", "hexahedron") for zone in zones) else 2
    return axes if len(axes) >= 2 else list(range(min(needed, len(names))))


def _built(names: Sequence[str], zones: Sequence[Zone]) -> MeshBuilder:
    builder, axes = MeshBuilder(), _axes(names, zones)
    # The first node of each set of coordinates, which zones share by holding the same arrays.
    first_nodes: dict[tuple[int, ...], int] = {}
    meshes: set[tuple[int, int]] = set()
    owners: list[Zone] = []
    num_nodes = 0
    require(32 * len(names) * sum(zone.num_nodes + len(zone.cells) for zone in zones), "the zones")
    for number, zone in enumerate(zones, 1):
        if zone.centred & {*axes} or not zone.values.keys() & {*axes}:
            raise GraphError(f"zone {number} has no coordinates at its nodes")
        coordinates = tuple(id(zone.values.get(axis)) for axis in axes)
        if coordinates not in first_nodes:
            first_nodes[coordinates], num_nodes = num_nodes, num_nodes + zone.num_nodes
            owners.append(zone)
            builder.add_nodes(np.column_stack([_at_nodes(zone, axis) for axis in axes]))
        # A zone that has the nodes and cells of another is the same mesh at another time.
        mesh = first_nodes[coordinates], hash(zone.cells.tobytes())
        if mesh not in meshes:
            meshes.add(mesh)
            centred = sorted(zone.centred & zone.values.keys())
            fields = {names[variable]: zone.values[variable] for variable in centred}
            builder.add_cells(zone.type, zone.cells + first_nodes[coordinates], fields=fields)
    nodal = {variable for zone in owners for variable in zone.values.keys() - zone.centred}
    for variable in sorted(nodal - {*axes}):
        builder.point_data[names[variable]] = np.concatenate(
            [_at_nodes(zone, variable) for zone in owners]
        )
    return builder


def _at_nodes(zone: Zone, variable: int) -> Array:
    """A variable that a zone does not have at its nodes is zero there."""
    is_nodal = variable in zone.values and variable not in zone.centred
    return zone.values[variable] if is_nodal else np.zeros(zone.num_nodes)
