"""Cytoscape's SIF: on each line a vertex, a kind of link, and the vertices that it links to."""

from partita._errors import FormatError
from partita.io import _networks
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source


def read(source: Source, options: ReadOptions) -> Loaded:
    lines = [each for each in _networks.lines_of(source, options) if not each[1].startswith("#")]
    # If the file has a tab anywhere, names may hold spaces.
    separator = "\t" if any("\t" in line for _, line in lines) else None
    vertices: list[str] = []
    ends: list[str] = []
    for number, line in lines:
        vertex, *rest = filter(None, map(str.strip, line.split(separator)))
        if len(rest) == 1:
            cause = "expected a vertex alone, or a vertex, a kind of link and other vertices"
            raise FormatError(f"{cause}, but found two words", line=number)
        vertices += [vertex, *rest[1:]]
        ends += [end for other in rest[1:] for end in (vertex, other)]
    return _networks.of_mentions(vertices, ends, options)
