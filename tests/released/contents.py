"""What an object holds, as plain data read through public names, and how two such differ."""

import array
import math

import numpy as np

import partita
from partita.compat import pymetis


def contents(value):
    if isinstance(value, np.ndarray):
        return {"dtype": value.dtype.name, "values": value.tolist()}
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, dict):
        return {"items": [[contents(key), contents(item)] for key, item in value.items()]}
    if isinstance(value, list | tuple | array.array) and not hasattr(value, "_fields"):
        return [contents(item) for item in value]
    found = {"class": type(value).__name__}
    if type(value).__module__.startswith("partita"):
        found |= {name: contents(item) for name, item in _attributes(value).items()}
    return found | _behind_methods(value)


def _attributes(value):
    """All that are public today, so one that an old pickle leaves unset raises here."""
    names = [name for name in dir(value) if not name.startswith("_")]
    return {name: item for name in names if not callable(item := getattr(value, name))}


def _behind_methods(value):
    if isinstance(value, partita.Graph):
        return {"edges": contents(value.to_scipy().toarray())}
    if isinstance(value, partita.Topology):
        return {"costs": contents(value.to_numpy())}
    if isinstance(value, partita.Partition):
        # A subdomain with every ghost shows the whole of a connected graph.
        return {"first_subdomain": contents(value.subdomains(len(value.labels))[0])}
    if isinstance(value, pymetis.Options):
        return {"unset": value.ncuts}
    if isinstance(value, BaseException):
        return {"message": str(value) if isinstance(value, Exception) else None}
    return {}


def differences(stored, found, place=""):
    """Where `found` departs from `stored`. It may have more attributes."""
    if type(stored) is not type(found):
        yield f"{place}: {stored!r} became {found!r}"
    elif isinstance(stored, dict):
        for name, value in stored.items():
            yield from differences(value, found.get(name, ...), f"{place}.{name}")
    elif isinstance(stored, list) and len(stored) == len(found):
        for index, pair in enumerate(zip(stored, found, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif stored != found and not _is_rounding(stored, found, place):
        yield f"{place}: {stored!r} became {found!r}"


def _is_rounding(stored, found, place):
    """The imbalance is a quotient, whose last bit may depend on how it is computed."""
    return place.endswith(".imbalance") and math.isclose(stored, found, rel_tol=1e-12)
