"""The keywords that make nodes and elements from others, and those that place points."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita._memory import require
from partita.mesh import _frames
from partita.mesh.formats._abaqus._data_lines import ID_RANGE
from partita.mesh.formats._abaqus._keywords import Keyword
from partita.mesh.formats._abaqus._model import Model, shifted

# What a node or an element's node takes until the mesh is made, with its copies.
_BYTES_PER_ENTRY = 200
# The same face, seen from its other side.
_REFLECTED = {
    "triangle": [0, 2, 1],
    "quad": [0, 3, 2, 1],
    "triangle6": [0, 2, 1, 5, 4, 3],
    "quad8": [0, 3, 2, 1, 7, 6, 5, 4],
}


def reals(fields: Sequence[str], count: int) -> Array:
    """Fields that are empty or missing are 0."""
    values = np.zeros(count)
    for place, text in enumerate(fields[:count]):
        try:
            values[place] = float(text.upper().replace("D", "E") or 0)
        except ValueError:
            raise GraphError(f"expected a number in the data, but found {text!r}") from None
    return values


def _integers(fields: Sequence[str], count: int) -> list[int]:
    values = reals(fields, count)
    if not ((np.abs(values) < ID_RANGE) & (values == np.floor(values))).all():
        raise GraphError(f"expected integers in the data, but found {', '.join(fields[:count])}")
    return [int(value) for value in values]


def _first_two(lines: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    return [*lines, (), ()][:2]


def global_points(model: Model, keyword: Keyword, points: Array) -> Array:
    system = keyword.options.get("SYSTEM", "R").upper()
    if system == "C":
        points = _frames.from_cylindrical(points)
    elif system == "S":
        points = _frames.from_spherical(*points.T)
    return points if model.frame is None else model.frame.placed(points)


def set_system(model: Model, keyword: Keyword) -> None:
    """The data are the origin, and optionally a point on the first axis and one in the plane."""
    first, second = _first_two(list(keyword.lines()))
    origin, on_axis = reals(first, 6).reshape(2, 3)
    axes, direction = np.eye(3), on_axis - origin
    if any(second):
        axes = _frames.axes_along(direction, reals(second, 3) - origin)
    elif any(first[3:]):
        axes = _frames.axes_along(direction * [1, 1, 0], np.cross([0, 0, 1], direction))
    model.frame = _frames.Frame(origin, axes)


def moved(points: Array, lines: Sequence[Sequence[str]], turns: int = 1) -> Array:
    """After the translation on the first line, and then `turns` of the rotation on the next."""
    for fields in lines[:2]:
        values = reals(fields, 7)
        if not any(fields[3:]):
            points = points + values[:3]
        elif values[6]:
            points = _frames.rotated(points, values[:3], values[3:6], turns * values[6])
    return points


def generate_nodes(model: Model, keyword: Keyword) -> None:
    """*NGEN: along a line, a parabola or an arc between two nodes."""
    for fields in keyword.lines():
        first, last, step, extra = _integers(fields, 4)
        count, rest = divmod(last - first, step or 1)
        if rest or count < 1:
            raise GraphError(f"steps of {step or 1} do not lead from node {first} to node {last}")
        _reserve(count)
        ids = first + (step or 1) * np.arange(count + 1)
        share = np.arange(1, count)[:, np.newaxis] / count
        start, end = model.point(first), model.point(last)
        given = global_points(model, keyword, reals(fields[4:], 3)[np.newaxis])[0]
        third = model.point(extra) if extra else given
        points = start + share * (end - start)
        if (line := keyword.options.get("LINE", "").upper()) == "P":
            points += 4 * share * (1 - share) * (third - (start + end) / 2)
        elif line == "C":
            points = third + _arc(start - third, end - third, reals(fields[7:], 3), share)
        model.nodes.add(ids[1:-1], points)
        model.nodes.extend_set(keyword.options.get("NSET"), [ids])


def _arc(start: Array, end: Array, normal: Array, share: Array) -> Array:
    """About the origin. Without a normal, it takes the shorter way."""
    across = np.cross(start, end)
    normal = _frames.unit(normal if normal.any() else across)
    degrees = np.degrees(np.arctan2((across * normal).sum(), (start * end).sum())) % 360
    return _frames.rotated(start, np.zeros(3), normal, share * (degrees or 360))


def fill_nodes(model: Model, keyword: Keyword) -> None:
    """*NFILL: along straight lines between the nodes of two sets."""
    bias = reals([keyword.options.get("BIAS", "1")], 1)[0]
    for fields in keyword.lines():
        names = [*fields, ""][:2]
        first, last = (_bound(model, name) for name in names)
        first, last = first[: len(last)], last[: len(first)]
        count, step = _integers(fields[2:], 2)
        if count < 1 or not bias > 0:
            raise GraphError("*NFILL needs a positive number of intervals and a positive bias")
        _reserve(count * max(len(first), 1))
        lengths = bias ** -(np.arange(count) // (2 if "TWOSTEP" in keyword.options else 1))
        share = (np.cumsum(lengths) / lengths.sum())[:-1, np.newaxis, np.newaxis]
        start, end = model.points(first), model.points(last)
        ids = (first + (step or 1) * np.arange(1, count)[:, np.newaxis]).ravel()
        model.nodes.add(ids, (start + share * (end - start)).reshape(-1, 3))
        model.nodes.extend_set(keyword.options.get("NSET"), [first, ids, last])


def _bound(model: Model, name: str) -> Array:
    if name.upper() in model.unsorted:
        return model.nodes.listed_set(name)
    return np.unique(model.nodes.listed_set(name))


def copy_nodes(model: Model, keyword: Keyword) -> None:
    """*NCOPY: shifted and turned, reflected, or projected from a pole."""
    ids, change = _bound(model, keyword.option("OLD SET")), keyword.integer("CHANGE NUMBER")
    points, lines = model.points(ids), list(keyword.lines())
    copies = keyword.integer("MULTIPLE") if "MULTIPLE" in keyword.options else 1
    _reserve(copies * (len(ids) + 100))
    for copy in range(1, copies + 1):
        if "REFLECT" in keyword.options:
            new = _reflected(points, keyword.option("REFLECT").upper(), lines)
        elif "POLE" in keyword.options:
            fields, _ = _first_two(lines)
            pole = _integers(fields, 1)[0]
            new = 2 * points - (model.point(pole) if pole else reals(fields[1:], 3))
        else:
            new = moved(points, lines, copy)
        model.nodes.add(ids + copy * change, new)
        model.nodes.extend_set(keyword.options.get("NEWSET"), [model.nodes.ids[-1]])


def _reflected(points: Array, kind: str, lines: Sequence[Sequence[str]]) -> Array:
    first, second = _first_two(lines)
    start, end = reals(first, 6).reshape(2, 3)
    if kind == "LINE":
        return _frames.rotated(points, start, end, 180)
    if kind == "MIRROR":
        normal = _frames.unit(np.cross(end - start, reals(second, 3) - start))
        start = points - ((points - start) * normal).sum(1, keepdims=True) * normal
    elif kind != "POINT":
        raise GraphError(f"REFLECT must be LINE, MIRROR or POINT, not {kind}")
    images: Array = 2 * start - points
    return images


def generate_elements(model: Model, keyword: Keyword) -> None:
    """*ELGEN: a row, then rows, then layers of copies of a master element."""
    for fields in keyword.lines():
        master, *rest = _integers(fields, 10)
        counts, node_steps, id_steps = ([value or 1 for value in rest[at::3]] for at in range(3))
        if min(counts) < 1:
            raise GraphError("*ELGEN cannot make a negative number of elements")
        block, row = model.elements.place(master)
        type, nodes = model.types[block], model.elements.rows[block][row]
        _reserve(math.prod(counts) * len(nodes))
        steps = np.indices(counts[::-1]).reshape(3, -1)[::-1].T
        ids, shifts = master + steps @ id_steps, steps[1:] @ node_steps
        model.add_elements(type, ids[1:], shifted(type, nodes, shifts[:, np.newaxis]))
        model.elements.extend_set(keyword.options.get("ELSET"), [ids])


def copy_elements(model: Model, keyword: Keyword) -> None:
    """*ELCOPY: a set again, with all its numbers shifted."""
    ids = np.unique(model.elements.listed_set(keyword.option("OLD SET")))
    id_shift, node_shift = keyword.integer("ELEMENT SHIFT"), keyword.integer("SHIFT NODES")
    _reserve(8 * len(ids))
    places = map(model.elements.place, ids.tolist())
    for block, group in itertools.groupby(list(places), lambda place: place[0]):
        rows, type = [row for _, row in group], model.types[block]
        nodes = shifted(type, model.elements.rows[block][rows], node_shift)
        if "REFLECT" in keyword.options and len(_REFLECTED.get(type.shape, ())) == type.most:
            nodes = nodes[:, _REFLECTED[type.shape]]
        model.add_elements(type, model.elements.ids[block][rows] + id_shift, nodes)
    model.elements.extend_set(keyword.options.get("NEWSET"), [ids + id_shift])


def _reserve(entries: int) -> None:
    require(_BYTES_PER_ENTRY * max(entries, 0), "generating the deck's nodes and elements")
