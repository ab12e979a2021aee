"""The cards of elements. Field 0 is the element's id, and field 1 mostly its property's."""

import re
from typing import NamedTuple


class ElementCard(NamedTuple):
    shape: str
    corners: tuple[int, ...]
    """The fields of the corners."""
    further: tuple[tuple[str, tuple[int, ...]], ...] = ()
    """Richer types, each with the fields that it adds, in meshio's order. All must be filled."""
    has_property: bool = True
    may_be_grounded: bool = False
    """Whether an end may be blank, or a scalar point, which has no place."""


def _fields(first: int, count: int) -> tuple[int, ...]:
    return tuple(range(first, first + count))


_LINE = ElementCard("line", (2, 3))
_SCALAR = ElementCard("line", (2, 4), may_be_grounded=True)
_TRIANGLE, _QUAD = ElementCard("triangle", _fields(2, 3)), ElementCard("quad", _fields(2, 4))
_QUAD8 = ("quad8", _fields(6, 4))
_GROUPS = {
    "CONM1 CONM2": ElementCard("vertex", (1,), has_property=False),
    "CBAR CBEAM CBEND CROD CTUBE CGAP CVISC": _LINE,
    "CBEAM3": _LINE._replace(further=(("line3", (4,)),)),
    "CONROD": ElementCard("line", (1, 2), has_property=False),
    "CBUSH CBUSH1D CBUSH2D": _LINE._replace(may_be_grounded=True),
    "CELAS1 CDAMP1 CMASS1": _SCALAR,
    "CELAS2 CDAMP2 CMASS2": _SCALAR._replace(has_property=False),
    "CTRIA3 CTRIAR CTRAX3 CPLSTN3 CPLSTS3": _TRIANGLE,
    "CTRIA6 CTRIAX CTRAX6 CPLSTN6 CPLSTS6": _TRIANGLE._replace(
        further=(("triangle6", _fields(5, 3)),)
    ),
    "CTRIAX6": ElementCard("triangle", (2, 4, 6), (("triangle6", (3, 5, 7)),)),
    "CQUAD1 CQUAD4 CQUADR CSHEAR CQUADX4 CPLSTN4 CPLSTS4": _QUAD,
    "CQUAD8 CQUADX8 CPLSTN8 CPLSTS8": _QUAD._replace(further=(_QUAD8,)),
    "CQUAD CQUAD9 CQUADX": _QUAD._replace(further=(_QUAD8, ("quad9", (10,)))),
    "CTETRA": ElementCard("tetra", _fields(2, 4), (("tetra10", _fields(6, 6)),)),
    "CPYRAM CPYRA": ElementCard("pyramid", _fields(2, 5), (("pyramid13", _fields(7, 8)),)),
    "CPENTA CPENTCZ": ElementCard(
        "wedge", _fields(2, 6), (("wedge15", (8, 9, 10, 14, 15, 16, 11, 12, 13)),)
    ),
    "CHEXA CHEXCZ CHACAB CHACBR CIHEX1": ElementCard(
        "hexahedron",
        _fields(2, 8),
        (("hexahedron20", _fields(10, 4) + _fields(18, 4) + _fields(14, 4)),),
    ),
}
ELEMENT_CARDS = {name: card for names, card in _GROUPS.items() for name in names.split()}
# meshio writes its quadratic solids under these names.
_SOLIDS = ("CTETRA", "CPYRA", "CPENTA", "CHEXA")
ELEMENT_CARDS |= {f"{name}_": ELEMENT_CARDS[name] for name in _SOLIDS}

# These join patches of other elements, and need no grid points of their own.
CONNECTORS = ("CWELD", "CFAST", "CSEAM")
# The name of an element starts with C, as do these: systems, sets, loads, aerodynamic panels,
# surfaces for heat loads, and springs between scalar points.
_NO_CELLS = re.compile(
    r"CORD.*|CSET1?|CSUP.*|CLOAD|CREEP|CONVM?|CY(AX|JOIN|SYM|SUP)|CBARAO|CAERO\d|CHBDY[EGP]?"
    r"|C(ELAS|DAMP|MASS)[345]|CAMPBLL|CONTACT|CONTPRM|COMPOSITE|CSSCHD|CEND"
    r"|CNGRNT|COHESIV|COMPUDS|CONCTL|CONTRLT|CONV3|CYCADD"
)
_GENERATORS = ("EGRID", "GRIDG", "GRIDU", "GRIDB", "GRIDF", "GRIDS", "RINGAX")


def may_hold_cells(name: str) -> bool:
    """Whether a card that is not read must be refused."""
    return name in _GENERATORS or (name.startswith("C") and not _NO_CELLS.fullmatch(name))
