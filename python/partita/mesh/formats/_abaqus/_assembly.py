"""Follows a deck's keywords, and gathers its parts and instances into one model."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from partita._errors import FormatError, GraphError, warn
from partita.mesh.formats._abaqus import _generation
from partita.mesh.formats._abaqus._data_lines import ID_RANGE, element_lines, node_lines, set_lines
from partita.mesh.formats._abaqus._element_types import ElementTypes
from partita.mesh.formats._abaqus._keywords import Keyword
from partita.mesh.formats._abaqus._model import Member, Model, Numbered, raised

_GENERATORS: dict[str, Callable[[Model, Keyword], None]] = {
    "SYSTEM": _generation.set_system,
    "NGEN": _generation.generate_nodes,
    "NFILL": _generation.fill_nodes,
    "NCOPY": _generation.copy_nodes,
    "ELGEN": _generation.generate_elements,
    "ELCOPY": _generation.copy_elements,
}
_SECTIONS = ("PART", "ASSEMBLY", "INSTANCE")
_FROM_RESULTS = {"IMPORT": "*IMPORT", "SYMMETRICMODELGENERATION": "*SYMMETRIC MODEL GENERATION"}


class Assembly:
    def __init__(self, keywords: Sequence[Keyword]) -> None:
        self.whole = self._model = Model()
        self.offsets: dict[str, int] = {}
        """What raises the ids of each instance."""
        self._types = ElementTypes(keywords)
        self._parts: dict[str, Model] = {}
        self._open: list[Keyword] = []
        self._has_instances = any(keyword.name == "INSTANCE" for keyword in keywords)
        for keyword in keywords:
            try:
                self._follow(keyword)
            except FormatError:
                raise
            except GraphError as error:
                raise keyword.error(str(error)) from None
        if self._open:
            section = self._open[-1]
            raise section.error(f"the file ends before *END {section.name}; it may be cut short")

    def _follow(self, keyword: Keyword) -> None:
        name = keyword.name
        if name == "NMAP" or (name == "NFILL" and "SINGULAR" in keyword.options):
            place = keyword.line.cursor.name
            warn(f"{place}: the cells are right, but the points are not placed as *{name} asks")
        if name == "NODE":
            self._add_nodes(keyword)
        elif name == "ELEMENT":
            self._add_elements(keyword)
        elif name in ("NSET", "ELSET"):
            self._add_set(keyword)
        elif name in _GENERATORS:
            _GENERATORS[name](self._model, keyword)
        elif name in _SECTIONS:
            self._begin(keyword)
        elif name.startswith("END") and name[3:] in _SECTIONS:
            self._end(name[3:])
        elif name in _FROM_RESULTS:
            raise GraphError(f"{_FROM_RESULTS[name]} takes elements from another run's results")
        elif name.startswith("ELEMENT_"):
            raise GraphError("this is an LS-DYNA deck, which is not supported")
        elif re.match(r"ELEMENT.*=", name):
            raise GraphError("*ELEMENT needs a comma before its options")

    def _add_nodes(self, keyword: Keyword) -> None:
        model, (ids, points) = self._model, node_lines(keyword)
        model.num_axes = max(model.num_axes, points.shape[1])
        points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
        model.nodes.add(ids, _generation.global_points(model, keyword, points))
        model.nodes.extend_set(keyword.options.get("NSET"), [ids], show=False)

    def _add_elements(self, keyword: Keyword) -> None:
        type = self._types.of(keyword)
        for option in ("OFFSET", "SOLID ELEMENT NUMBERING", "FILE"):
            if option.replace(" ", "") in keyword.options:
                raise GraphError(f"the option {option} of *ELEMENT is not supported")
        table = element_lines(keyword, type, self.offsets if self._model is self.whole else {})
        self._model.add_elements(type, table[:, 0], table[:, 1:])
        self._model.elements.extend_set(keyword.options.get("ELSET"), [table[:, 0]])

    def _add_set(self, keyword: Keyword) -> None:
        model, name = self._model, keyword.option(keyword.name)
        things = model.nodes if keyword.name == "NSET" else model.elements
        instance = keyword.options.get("INSTANCE") or self._implied_instance(things)
        offset = self.offsets.get(instance.upper(), 0)
        members: list[Member] = []
        for member in set_lines(keyword):
            if isinstance(member, str):
                own = self._named(things, f"{instance}.{member}")
                members += own or self._named(things, member)
            else:
                members.append(raised(member, offset))
        if keyword.name == "NSET" and "ELSET" in keyword.options:
            elements = model.elements
            chosen = elements.listed_set(keyword.option("ELSET"))
            blocks = zip(elements.ids, elements.rows, strict=True)
            members += [np.unique(nodes[np.isin(ids, chosen)]) for ids, nodes in blocks]
        if "UNSORTED" in keyword.options:
            model.unsorted.add(name.upper())
        things.extend_set(name, members)

    def _implied_instance(self, things: Numbered) -> str:
        """Decks for CalculiX name the members of their only instance by plain numbers."""
        if self._model is not self.whole or len(self.offsets) != 1:
            return ""
        has_own = any(len(ids) and ids[0] < ID_RANGE for ids in things.ids)
        return "" if has_own else next(iter(self.offsets))

    def _named(self, things: Numbered, name: str) -> list[Member]:
        """A set, or one node or element of an instance. Other keywords also make sets."""
        instance, _, id = name.replace('"', "").upper().rpartition(".")
        if instance in self.offsets and re.fullmatch(r"[0-9]{1,9}", id):
            return [np.array([self.offsets[instance] + int(id)])]
        if name.upper() in things.sets:
            return things.members(name)
        return []

    def _begin(self, keyword: Keyword) -> None:
        if self._model is not self.whole:
            raise GraphError(f"*END {self._open[-1].name} must come before this line")
        self._open.append(keyword)
        if keyword.name != "ASSEMBLY":
            self._model = Model()
        if keyword.name == "PART":
            self._parts[keyword.options.get("NAME", "").upper()] = self._model
        elif keyword.name == "INSTANCE":
            if (part := self._parts.get(keyword.option("PART").upper())) is None:
                raise GraphError(f"there is no part {keyword.option('PART')!r} before this line")
            self._model.include(part)

    def _end(self, section: str) -> None:
        if not self._open:
            # Decks that were edited for CalculiX keep such lines, which it passes over.
            return
        if self._open[-1].name != section:
            raise GraphError(f"*END {self._open[-1].name} must come before this line")
        keyword, model, self._model = self._open.pop(), self._model, self.whole
        # A deck without instances holds each of its parts once.
        if section == "INSTANCE" or (section == "PART" and not self._has_instances):
            name, lines = keyword.options.get("NAME", ""), list(keyword.lines())
            if name.upper() in self.offsets:
                raise keyword.error(f"the name {name!r} is used twice")
            self.offsets[name.upper()] = offset = (len(self.offsets) + 1) * ID_RANGE
            self.whole.include(model, offset, f"{name}.", lambda p: _generation.moved(p, lines))
