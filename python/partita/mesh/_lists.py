"""Lists of varying length within one flat array, as many formats store their cells."""

from collections.abc import Callable

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._ragged import Ragged, record_starts
from partita.mesh._records import is_whole

# The types of faces, by their number of nodes up to five.
POLYGONS = {1: "vertex", 2: "line", 3: "triangle", 4: "quad", 5: "polygon"}
# The places for which the following record is worked out at a time.
_WINDOW = 1 << 18


def polygon_kinds(offsets: Array) -> Array:
    """Keys of `POLYGONS`."""
    widths = np.diff(offsets)
    if not widths.all():
        raise GraphError(f"face {widths.argmin()} has no nodes")
    kinds: Array = np.minimum(widths, max(POLYGONS))
    return kinds


def whole_numbers(values: Array, what: str) -> Array:
    """As int64, from numbers that may have been stored or read as reals."""
    if values.dtype.kind == "f":
        values = values.astype(np.float64, copy=False)
        if not (is_good := is_whole(values)).all():
            raise GraphError(f"{what} must be whole numbers, not {values.flat[is_good.argmin()]}")
    return values.astype(np.int64, copy=False)


def as_declared(values: Array, dtype: np.dtype) -> Array:
    """Numbers from text in the type that the file declares, unless that would change integers."""
    with np.errstate(all="ignore"):
        cast = values.astype(dtype, copy=False)
    return cast if dtype.kind == "f" or np.array_equal(cast, values) else values


def list_lengths(stored: Array, end: int) -> Array:
    """Stored lengths as int64. One that cannot be a length becomes one that reaches past `end`."""
    with np.errstate(invalid="ignore"):
        lengths = stored.astype(np.int64)
        return np.where((lengths == stored) & (lengths >= 0) & (lengths <= end), lengths, end + 1)


def record_bounds(following: Callable[[Array], Array], count: int, span: range) -> Array:
    """Where each of `count` records starts within `span`, and where the last one ends.

    `following` gives the end that a record would have if it began at each of some places. The
    result is shorter if the records do not all fit.
    """
    first = np.array([span.start])
    if not count or not span:
        return first
    width = int(following(first)[0]) - span.start
    if width * count <= len(span):
        bounds = span.start + width * np.arange(count + 1)
        if np.array_equal(following(bounds[:-1]), bounds[1:]):
            return bounds
    found, place = [first], span.start
    while count and place < span.stop:
        ends = following(np.arange(place, min(place + min(_WINDOW, 16 * count), span.stop)))
        found.append(ends[record_starts(ends - place)[:count]])
        count, place = count - len(found[-1]), int(found[-1][-1])
    bounds = np.concatenate(found)
    return bounds[:-1] if place > span.stop else bounds


def counted_lists(values: Array, count: int) -> Ragged | None:
    """Lists that each follow their length. None unless `count` of them fill `values` exactly."""
    end = len(values)
    bounds = record_bounds(lambda at: at + 1 + list_lengths(values[at], end), count, range(end))
    if len(bounds) != count + 1 or bounds[-1] != end:
        return None
    return Ragged(bounds - np.arange(count + 1), np.delete(values, bounds[:-1]))
