"""The shape of an element, from its name: a family, a count, and letters for the physics."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from partita._errors import warn
from partita.mesh.formats._abaqus._keywords import Keyword


class ElementType(NamedTuple):
    shape: str
    """meshio's name."""
    order: Sequence[int]
    """Where the file lists each of meshio's nodes."""
    least: int
    most: int
    """An element lists from `least` to `most` nodes."""
    fallback: "ElementType | None" = None
    """What an element is if some of its nodes are 0 or missing."""


def _plain(shape: str, count: int) -> ElementType:
    return ElementType(shape, range(count), count, count)


def _by_count(**counts: int) -> dict[int, ElementType]:
    return {count: _plain(shape, count) for shape, count in counts.items()}


_VERTEX, _LINE = _plain("vertex", 1), _plain("line", 2)
_LINE3 = ElementType("line3", (0, 2, 1), 3, 3)
_LINES = {2: _LINE, 3: _LINE3}
_FACES = _by_count(triangle=3, quad=4, triangle6=6, quad8=8, quad9=9)
_SOLIDS = _by_count(tetra=4, pyramid=5, wedge=6, hexahedron=8, tetra10=10, pyramid13=13)
_SOLIDS |= _by_count(wedge15=15, wedge18=18, hexahedron20=20)
_SOLIDS[27] = ElementType(
    "hexahedron27", (*range(20), 26, 24, 23, 25, 21, 22, 20), 21, 27, _SOLIDS[20]
)
# A further node may give a beam's orientation.
_BEAMS = {1: _LINE._replace(most=3), 2: _LINE3._replace(most=4), 3: _LINE._replace(most=3)}
# A gasket lists one whole side, and then the other in the same direction.
_FLAT_GASKETS = {
    2: _LINE,
    4: ElementType("quad", (0, 1, 3, 2), 4, 4),
    6: ElementType("quad", (0, 2, 5, 3), 6, 6),
}
_SOLID_GASKETS = {
    **{2: _LINE, 6: _SOLIDS[6], 8: _SOLIDS[8]},
    12: ElementType("wedge", (0, 1, 2, 6, 7, 8), 12, 12),
    18: ElementType("hexahedron", (0, 1, 2, 3, 9, 10, 11, 12), 18, 18),
}
# With pore pressure, there are further nodes between the two sides.
_COHESIVE_SOLIDS = {6: _SOLIDS[6]._replace(most=9), 8: _SOLIDS[8]._replace(most=12)}

# The first rule that matches the whole name holds. Its group picks among the family's types.
_FAMILIES: dict[str, dict[int, ElementType]] = {
    r"C3D(15)VH?": {15: _SOLIDS[18]._replace(least=15, fallback=_SOLIDS[15])},
    r"(?:(?:|D|DC|A|E|F|EM|QE)C3D|[FQ]3D|SC|CSS)(\d+)[A-Z]*": _SOLIDS,
    r"CIN3D(8)": _SOLIDS,
    r"CO[HD]3D(\d)[A-Z]*": _COHESIVE_SOLIDS,
    r"CO[HD](?:2D|AX)(4)[A-Z]*": {4: _FACES[4]._replace(most=6)},
    r"GK(?:2D|PS|PE|AX|3D(?=\dL))(\d)L?N?": _FLAT_GASKETS,
    r"GK3D(\d+)M?N?": _SOLID_GASKETS,
    r"(?:T[23]D|(?:DC|DCC|AC)1D|ASI2D|ASIAX|ACIN2D|ACINAX)(\d)[A-Z]*": _LINES,
    r"(?:RB?2D|RB3D|RAX|F2D|FAX|FPC?[23]D|DCCAX)(2)D?": _LINES,
    r"(?:D?SAX|(?:SF)?MG?AX)(\d)T?": {1: _LINE, 2: _LINE3},
    r"(?:B|PIPE|ELBOW)[23](\d)[A-Z]*": _BEAMS,
    r"(?:D?CP[SE]G?|(?:|D|DC|A|EM)C(?:2D|G?AX)|WARP2D)(\d)[A-Z]*": _FACES,
    r"(?:D?S|STRI|(?:SF)?M3D|R3D|ASI3D|ACIN3D)(\d)[A-Z]*5?": _FACES,
    r"CIN(?:PE|PS|AX)(4)": _FACES,
}
_SINGLES = {
    r"MASS|ROTARYI|HEATCAP|SPRING1|DASHPOT1|DCOUP[23]D|P[CD]3D|ITT[23]1": _VERTEX,
    r"(?:SPRING|DASHPOT)[A2]|GAP(?:UNIT?|CYL|SPHER)|DGAP|JOINT(?:C|[23]D)|ITS(?:UNI|CYL)": _LINE,
    r"FLINK": _LINE,
    r"FRAME[23]D": _BEAMS[1],
    # A connector may lead to the ground, and a network's element in or out.
    r"CONN[23]D2": _LINE._replace(least=1, fallback=_VERTEX),
    r"D": _LINE3._replace(fallback=_LINE),
}


class ElementTypes:
    """Those that one deck can name, its user elements included."""

    def __init__(self, keywords: Sequence[Keyword]) -> None:
        users = (keyword for keyword in keywords if keyword.name == "USERELEMENT")
        self._declared = {keyword.option("TYPE").upper(): keyword for keyword in users}
        self._known = {"F3D3": _FACES[3]}
        # meshio writes a line3, in its own order, under the name of this beam of two nodes.
        self._known["B33H"] = ElementType("line3", range(3), 2, 3, _LINE)
        # This is the wall of a cavity in Abaqus, but a tetrahedron in CalculiX.
        if any(keyword.name in ("FLUIDPROPERTY", "FLUIDCAVITY") for keyword in keywords):
            self._known["F3D4"] = _FACES[4]

    def of(self, keyword: Keyword) -> ElementType:
        name = "".join(keyword.option("TYPE").upper().split())
        if name not in self._known:
            declared = self._declared.get(name)
            if not (found := _user_type(name, declared) if declared else _by_rule(name)):
                raise keyword.error(f"elements of type {name} are not supported")
            self._known[name] = found
        return self._known[name]


def _by_rule(name: str) -> ElementType | None:
    for rule, types in _FAMILIES.items():
        if found := re.fullmatch(rule, name[:20], re.ASCII):
            return types.get(int(found[1]))
    return next((type for rule, type in _SINGLES.items() if re.fullmatch(rule, name)), None)


def _user_type(name: str, declared: Keyword) -> ElementType | None:
    """A deck gives only the number of nodes, and perhaps that of the coordinates."""
    count = declared.integer("NODES")
    if count <= 2 or (name, count) == ("US3", 3):
        return {1: _VERTEX, 2: _LINE, 3: _FACES[3]}.get(count)
    is_flat = name.startswith("US") or declared.options.get("COORDINATES") == "2"
    if found := (_FACES if is_flat else _FACES | _SOLIDS).get(count):
        place = declared.line.cursor.name
        warn(f"{place}: the user element {name} states no shape, and is read as {found.shape}")
    return found
