"""The Trivial Graph Format: vertices with their captions, a line with #, and then edges."""

import numpy as np

from partita._errors import FormatError
from partita.io import _matrices, _networks
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source


def read(source: Source, options: ReadOptions) -> Loaded:
    lines = iter(_networks.lines_of(source, options))
    places: dict[str, int] = {}
    captions = []
    for number, line in lines:
        if line == "#" and places:
            break
        if line.startswith("#"):
            continue
        key, *caption = line.split(None, 1)
        if key in places:
            raise FormatError(f"vertex {key[:80]!r} is declared twice", line=number)
        places[key] = len(places)
        captions.append("".join(caption))
    else:
        raise FormatError("expected a line with # between the vertices and the edges of TGF")
    ends = []
    for number, line in lines:
        pair = [places.get(key) for key in line.split()[:2]]
        if len(pair) == 2 and None not in pair:
            ends.append(pair)
        elif not line.startswith("#"):
            cause = f"expected two vertices from above the #, but found {line[:80]!r}"
            raise FormatError(cause, line=number)
    names = _networks.as_names(captions if _networks.are_names(captions) else list(places))
    edges = np.array(ends, np.int64).reshape(-1, 2)
    return Loaded(_matrices.graph_of_edges(len(places), edges, None, options, names))
