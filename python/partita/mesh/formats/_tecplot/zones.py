"""One zone of a Tecplot text file, in the old keywords or the new."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita.mesh._lattice import LATTICE_TYPES, lattice_cells, lattice_dimension, lattice_size
from partita.mesh._lists import whole_numbers
from partita.mesh.formats._tecplot.records import Words

_TYPES = {
    "LINESEG": ("line", 2),
    "TRIANGLE": ("triangle", 3),
    "QUADRILATERAL": ("quad", 4),
    "TETRAHEDRON": ("tetra", 4),
    "BRICK": ("hexahedron", 8),
}
# A set of variables, such as [1-3,5], and perhaps a value for it.
_ASSIGNMENT = re.compile(r"\[([^][]*)\]\s*(?:=\s*(\w+))?")
_RANGE = re.compile(r"([0-9]{1,9})(?:\s*-\s*([0-9]{1,9}))?")


@dataclasses.dataclass
class Zone:
    type: str
    cells: Array
    """Nodes count from 0."""
    num_nodes: int
    values: dict[int, Array]
    """By variable. A shared variable is the very array of the earlier zone."""
    centred: set[int]
    """The variables that have a value for each cell."""


class ZoneReader:
    def __init__(self, words: Words, num_variables: int, earlier: Sequence[Zone]) -> None:
        self._words, self._earlier, self._start = words, earlier, words.cursor.position
        self._settings = words.settings()
        self._num_variables = num_variables

    def read(self) -> Zone:
        settings = self._settings
        old_format = settings.get("F", "")
        kind = settings.get("ET", settings.get("ZONETYPE", "")).removeprefix("FE")
        if kind in ("", "ORDERED") and not old_format.startswith("FE"):
            shape = [self._count("I"), self._count("J", default="1"), self._count("K", default="1")]
            type, cells = LATTICE_TYPES[lattice_dimension(shape)], lattice_cells(shape)
            return self._with_values(Zone(type, cells, lattice_size(shape), {}, set()), len(cells))
        kind = kind or "QUADRILATERAL"
        if kind not in _TYPES:
            raise self._error(f"zones of the type FE{kind[:40]} are not supported")
        type, width = _TYPES[kind]
        num_nodes, num_cells = self._count("NODES", "N", "I"), self._count("ELEMENTS", "E", "J")
        zone = self._with_values(Zone(type, np.zeros(0), num_nodes, {}, set()), num_cells)
        if "CONNECTIVITYSHAREZONE" in settings or "FECONNECT" in settings.get("D", ""):
            zone.cells = self._source(settings.get("CONNECTIVITYSHAREZONE", "")).cells
            if zone.cells.shape != (num_cells, width):
                raise self._error("this zone shares the elements of a zone of another size")
        else:
            nodes = self._words.numbers(num_cells * width, f"the nodes of {num_cells} elements")
            zone.cells = whole_numbers(nodes, "nodes").reshape(num_cells, width) - 1
        if (is_wrong := (zone.cells < 0) | (zone.cells >= num_nodes)).any():
            node = zone.cells.flat[is_wrong.argmax()] + 1
            raise self._error(f"an element has node {node}, but this zone has {num_nodes} nodes")
        return zone

    def skip_face_neighbours(self) -> None:
        if self._count("FACENEIGHBORCONNECTIONS", default="0"):
            self._words.cursor.run()

    def _with_values(self, zone: Zone, num_cells: int) -> Zone:
        locations = self._assigned("VARLOCATION")
        zone.centred = {variable for variable in locations if locations[variable] != "NODAL"}
        is_block = self._is_block(zone)
        if "NV" in self._settings:
            if not is_block:
                raise self._error("zones that number their nodes by NV are not supported")
            zone.centred = set(range(self._count("NV"), self._num_variables))
        shared = self._assigned("VARSHARELIST")
        shared |= dict.fromkeys(self._variables(self._settings.get("D", "")), "")
        for variable, number in shared.items():
            source = self._source(number)
            zone.centred |= source.centred & {variable}
            if variable in source.values:
                zone.values[variable] = source.values[variable]
        absent = {*shared, *self._variables(self._settings.get("PASSIVEVARLIST", ""))}
        stored = [variable for variable in range(self._num_variables) if variable not in absent]
        sizes = [num_cells if each in zone.centred else zone.num_nodes for each in stored]
        if zone.centred - absent and not is_block:
            raise self._error("values at the centres of cells need DATAPACKING=BLOCK")
        values = self._words.numbers(sum(sizes), f"the {sum(sizes)} values of the zone")
        if is_block:
            zone.values |= zip(stored, np.split(values, np.cumsum(sizes, dtype=int)), strict=False)
        else:
            zone.values |= zip(stored, values.reshape(zone.num_nodes, len(stored)).T, strict=True)
        for variable, own in zone.values.items():
            if len(own) != (num_cells if variable in zone.centred else zone.num_nodes):
                raise self._error("this zone shares a variable with a zone of another size")
        return zone

    def _is_block(self, zone: Zone) -> bool:
        packing = self._settings.get("DATAPACKING", self._settings.get("F"))
        if packing is None:
            # The default was POINT, and is BLOCK today. Values in a row for each node tell which.
            return bool(zone.centred) or self._words.line_width() != self._num_variables
        if packing.removeprefix("FE") not in ("POINT", "BLOCK"):
            raise self._error(f"the packing {packing[:40]!r} is not supported")
        return packing.endswith("BLOCK")

    def _assigned(self, name: str) -> dict[int, str]:
        text = self._settings.get(name, "")
        if name == "VARLOCATION" and "[" not in text:
            return dict(enumerate(re.findall(r"\w+", text)[: self._num_variables]))
        pairs = _ASSIGNMENT.findall(text)
        return {variable: value for listed, value in pairs for variable in self._variables(listed)}

    def _variables(self, text: str) -> list[int]:
        variables: set[int] = set()
        for first, last in _RANGE.findall(text):
            if not 0 < int(first) <= int(last or first) <= self._num_variables:
                raise self._error(f"there is no variable {last or first}")
            variables.update(range(int(first) - 1, int(last or first)))
        return sorted(variables)

    def _source(self, number: str) -> Zone:
        """The zone with this number, by default the one before."""
        place = int(number) if _is_count(number) else 0 if number else len(self._earlier)
        if not 0 < place <= len(self._earlier):
            raise self._error("this zone shares data with a zone that does not come before it")
        return self._earlier[place - 1]

    def _count(self, *names: str, default: str = "") -> int:
        text = next((self._settings[name] for name in names if name in self._settings), default)
        if not _is_count(text):
            raise self._error(f"this zone needs a count as {names[0]}")
        return int(text)

    def _error(self, cause: str) -> FormatError:
        return self._words.cursor.error(cause, self._start)


def _is_count(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,15}", text))
