"""The way through NetworkX: its errors, and the attributes of the graphs that it parses."""

import contextlib
import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from partita import _extras
from partita._arrays import weight_vector
from partita._errors import FormatError
from partita.graph._graph import Graph
from partita.io import _networks
from partita.io._options import Loaded, ReadOptions

WEIGHT_NAMES = ("weight", "Weight", "WEIGHT", "value", "Value")
_LONGEST_CAUSE = 200


def load(kind: str) -> Any:
    return _extras.require("networkx", "networks", f"reading {kind}")


@contextlib.contextmanager
def parsing(kind: str) -> Iterator[None]:
    """NetworkX raises any type of exception for a bad file, and warns of what goes unused here."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (MemoryError, FormatError):
        raise
    except RecursionError:
        raise FormatError(f"the {kind} is nested too deeply") from None
    except Exception as error:
        raise FormatError(f"not valid {kind}: {str(error)[:_LONGEST_CAUSE]}") from None


def labels(network: Any, *attributes: str) -> list[Hashable]:
    """The first of `attributes` that tells all the nodes apart, or else their keys."""
    for attribute in attributes:
        values = [value for _, value in network.nodes(data=attribute)]
        if _networks.are_names(values):
            return values
    return list(network)


def converted(network: Any, names: Sequence[Hashable], options: ReadOptions) -> Loaded:
    """`network` is changed: each edge gets its weight as a number."""
    edges = list(network.edges(data=True))
    values = _weights(edges, network.graph.get("edge_default"))
    weights = _networks.as_weights(weight_vector(values, "the weights"), options)
    for (_, _, attributes), weight in zip(edges, weights.tolist(), strict=True):
        attributes["weight"] = weight
    places = [_place(attributes) for _, attributes in network.nodes(data=True)]
    return _networks.named(Graph.from_networkx(network), names, places)


def _weights(edges: list[tuple[Any, Any, dict[str, Any]]], defaults: Any) -> list[int | float]:
    defaults = defaults if isinstance(defaults, dict) else {}
    for name in WEIGHT_NAMES:
        given = [attributes.get(name) for _, _, attributes in edges]
        given = [defaults.get(name) if value in (None, "") else value for value in given]
        numbers = [1 if value is None else _number(value) for value in given]
        found = [each for each, value in zip(numbers, given, strict=True) if value is not None]
        # Unlike a weight, a value may well be a caption.
        if not found or (name.lower() == "value" and found.count(None) == len(found)):
            continue
        if None in numbers:
            place = numbers.index(None)
            ends, value = edges[place][:2], repr(given[place])[:_LONGEST_CAUSE]
            raise FormatError(f"the {name} of edge {ends} is {value}, which is no finite number")
        return [number for number in numbers if number is not None]
    return [1] * len(edges)


def _number(value: Any) -> int | float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    if not np.isfinite(number) or "_" in str(value):
        return None
    # Whole numbers stay exact past the 53 bits of a float.
    with contextlib.suppress(ValueError):
        if abs(number) < 2**62 and not isinstance(value, float):
            return int(value)
    return number


def _place(attributes: Mapping[str, Any]) -> list[Any]:
    """A node's x, y and z, wherever its format keeps them."""
    drawing = attributes.get("viz")
    holders = [drawing if isinstance(drawing, dict) else {}, attributes]
    found = (holder.get(key) for holder in holders for key in ("position", "graphics", "pos"))
    for place in (attributes, *found):
        if isinstance(place, dict) and "x" in place:
            return [place.get(axis) for axis in "xyz"]
        if isinstance(place, list) and len(place) in (2, 3):
            return [*place, None][:3]
    return [None] * 3
