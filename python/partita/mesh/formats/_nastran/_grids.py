"""Grid points, and the coordinate systems in which they are given."""

from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, GraphError, warn
from partita.mesh import _frames
from partita.mesh._builder import NodeIndex, runs_of
from partita.mesh.formats._nastran._cards import Cards

_DEEPEST_SYSTEM = 100


class _Definition(NamedTuple):
    """By the origin, a point on the third axis, and one in the plane of the first and third."""

    card: int
    kind: str
    """R, C or S: rectangular, cylindrical or spherical."""
    grids: Array | None = None
    points: Array | None = None
    reference: int = 0
    """The system of `points`."""


class Grids:
    def __init__(self, cards: Cards, name: str) -> None:
        self._cards, self._name = cards, name
        grids = cards.named("GRID")
        self.ids = cards.numbers(grids, 0)
        self.index = NodeIndex(self.ids, 0)
        given = cards.numbers(grids, 1, blank=-1)
        self.has_systems = bool((given >= 0).any())
        default = cards.numbers(cards.named("GRDSET"), 1).max(initial=0)
        self.systems = np.where(given < 0, default, given)
        self._local = cards.table(grids, range(2, 5), real=True)
        self._definitions = _definitions(cards)
        self._frames: dict[int, _frames.Frame] = {}

    def points(self) -> Array:
        """In the basic system."""
        points, order = self._local.copy(), np.argsort(self.systems, kind="stable")
        for run in runs_of(self.systems[order]):
            system = int(self.systems[order[run.start]])
            points[order[run]] = self._basic(points[order[run]], system, 0)
        return points

    def _basic(self, points: Array, system: int, depth: int) -> Array:
        if system == 0:
            return points
        if system not in self._definitions:
            warn(f"{self._name}: there is no coordinate system {system}; the basic one is used")
            return points
        definition = self._definitions[system]
        if definition.kind == "C":
            points = _frames.from_cylindrical(points)
        elif definition.kind == "S":
            points = _frames.from_spherical(points[:, 0], points[:, 2], 90 - points[:, 1])
        if system not in self._frames:
            try:
                self._frames[system] = self._frame(definition, depth + 1)
            except FormatError:
                raise
            except GraphError as error:
                raise self._cards.error(definition.card, str(error)) from None
        return self._frames[system].placed(points)

    def _frame(self, definition: _Definition, depth: int) -> _frames.Frame:
        if depth > _DEEPEST_SYSTEM:
            raise GraphError("coordinate systems are defined by each other, in a loop")
        if definition.points is not None:
            points = self._basic(definition.points, definition.reference, depth)
        else:
            places = self.index.find(np.asarray(definition.grids))
            if places.min() < 0:
                raise GraphError("this coordinate system names a grid point that the file lacks")
            points = np.concatenate(
                [self._basic(self._local[[at]], int(self.systems[at]), depth) for at in places]
            )
        origin, on_axis, in_plane = points
        axes = _frames.axes_along(on_axis - origin, in_plane - origin)
        return _frames.Frame(origin, axes[[1, 2, 0]])


def _definitions(cards: Cards) -> dict[int, _Definition]:
    found = {}
    for kind in "RCS":
        if len(chosen := cards.named(f"CORD2{kind}")):
            points = cards.table(chosen, range(2, 11), real=True).reshape(-1, 3, 3)
            for row, (id, reference) in enumerate(cards.table(chosen, range(2)).tolist()):
                found[id] = _Definition(chosen[row], kind, points=points[row], reference=reference)
        if len(chosen := cards.named(f"CORD1{kind}")):
            # A card has room for two systems.
            for row, fields in enumerate(cards.table(chosen, range(8)).reshape(-1, 4)):
                found[int(fields[0])] = _Definition(chosen[row // 2], kind, grids=fields[1:])
    return found
