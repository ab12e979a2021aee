"""Scotch target files, which describe a topology of processors."""

import itertools

from partita._errors import FormatError
from partita.engine._topology import Topology
from partita.io._metering import Cost
from partita.io._reading import Path, opened

# How many numbers follow each name. The other kinds give that count themselves.
_FIXED_COUNTS = {"cmplt": 1, "hcub": 1, "mesh2d": 2, "mesh3d": 3, "torus2d": 2, "torus3d": 3}
_NUMBERS_PER_AXIS = {"meshxd": 1, "torusxd": 1, "tleaf": 2}
_KINDS = "cmplt, hcub, mesh2D, mesh3D, meshXD, torus2D, torus3D, torusXD or tleaf"
_MOST_DIGITS = 18
# No topology has more than 30 axes or levels that matter.
_MOST_WORDS = 1000


def read_topology(path: Path) -> Topology:
    """Reads a Scotch target file. Parts keep the numbers that Scotch gives its processors.

    Raises:
        FormatError: The file is not a complete graph, hypercube, mesh, torus or tree of leaves.
    """
    with opened(path) as source:
        lines = source.lines(Cost(passing_byte=4))
        found = ((word, line) for line, text in lines for word in text.split(None, _MOST_WORDS))
        words = list(itertools.islice(found, _MOST_WORDS + 1))
        if not words:
            raise FormatError("the file is empty")
        (name, first_line), *rest = words
        kind = name.lower()
        if kind not in _FIXED_COUNTS and kind not in _NUMBERS_PER_AXIS:
            raise FormatError(f"expected {_KINDS}, not {name[:40]!r}", line=first_line)
        if len(words) > _MOST_WORDS:
            raise FormatError(f"the file has over {_MOST_WORDS} words", line=words[-1][1])
        numbers = [_number(word, line) for word, line in rest]
        count = _FIXED_COUNTS.get(kind) or 1 + _NUMBERS_PER_AXIS[kind] * sum(numbers[:1])
        if len(numbers) != count:
            cause = f"{name} takes {count} numbers here, but the file has {len(numbers)}"
            raise FormatError(cause, line=words[-1][1])
        try:
            return _topology(kind, numbers if kind in _FIXED_COUNTS else numbers[1:])
        except ValueError as error:
            raise FormatError(f"{name}: {error}", line=first_line) from None


def _number(word: str, line: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS):
        raise FormatError(f"expected a whole number, not {word[:40]!r}", line=line)
    return int(word)


def _topology(kind: str, numbers: list[int]) -> Topology:
    if kind == "cmplt":
        return Topology.hierarchy(numbers, [1])
    if kind == "hcub":
        return Topology.hypercube(numbers[0])
    if kind == "tleaf":
        # A message crosses one link on each level, from the leaves up to where they part.
        links = numbers[1::2]
        return Topology.hierarchy(numbers[::2], [sum(links[top:]) for top in range(len(links))])
    # Scotch's first axis changes fastest.
    return (Topology.mesh if kind.startswith("mesh") else Topology.torus)(*reversed(numbers))
