"""METIS's element files."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from partita import _core
from partita._arrays import Array
from partita._errors import FormatError
from partita.io._metering import Cost
from partita.io._reading import Path, Source, opened

_COST = Cost(word=8, line=8, finish=1.25)
# METIS 4's types of cell, each with its number of nodes.
_METIS_4_CELLS = {
    1: ("triangles", 3),
    2: ("tetrahedra", 4),
    3: ("hexahedra", 8),
    4: ("quadrilaterals", 4),
}


class Elements(NamedTuple):
    """A mesh without points or types: cell c has `nodes[offsets[c]:offsets[c + 1]]`."""

    offsets: Array
    nodes: Array
    weights: Array | None = None
    """Shape (cells,) or (cells, constraints)."""


def read_elements(
    path: Path,
    format: str | None,
    blocks: Callable[[Source, Cost], Iterator[bytes]] = Source.blocks,
) -> Elements:
    """`format` is "metis", "metis4", or None to refuse a file that could be either."""
    with opened(path) as source:
        second, ends, numbers, short_line = _core.read_elements(blocks(source, _COST))
        offsets = np.concatenate([[0], ends])
        kind, width = _METIS_4_CELLS.get(second, ("", -1))
        fits_metis_4 = width > 0 and bool((np.diff(offsets) == width).all())
        if format == "metis4" and not fits_metis_4:
            raise FormatError("the header must give a type from 1 to 4 that fits every cell")
        if format is None and fits_metis_4 and short_line is None and len(ends):
            raise FormatError(
                f"the {second} in the header means {kind} in METIS 4, but counts the weights in"
                " METIS 5; give the mesh format, 'metis4' or 'metis'"
            )
        num_weights = 0 if fits_metis_4 and format != "metis" else second
        if num_weights and short_line is not None:
            raise FormatError(f"expected {second} weights and then the nodes", line=short_line)
    weights = None
    if num_weights and len(ends):
        places = offsets[:-1, np.newaxis] + np.arange(num_weights)
        weights = numbers[places[:, 0] if num_weights == 1 else places]
        numbers = np.delete(numbers, places.ravel())
        offsets -= num_weights * np.arange(len(offsets))
    # Nodes count from 1, unless there is a node 0.
    return Elements(offsets, numbers - min(numbers.min(initial=1), 1), weights)
