"""A colour for each part, unlike its neighbours'."""

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import hsv_to_rgb

from partita._arrays import Array
from partita.engine._result import Partition

# Steps around the colour wheel by this share never come back to a hue.
_GOLDEN = 0.6180339887


def part_colours(result: Partition) -> Array:
    """Shape (k, 3). Each part takes the least used colour that no neighbour has."""
    # Ten hues, strong and then pale. Grey is kept for the cut edges.
    table = np.asarray(colormaps["tab20"](np.arange(20)))[:, :3]
    hues = [0, 1, 2, 3, 4, 9, 8, 6, 5]
    palette = np.concatenate([table[0::2][hues], table[1::2][hues]])
    quotient = result.quotient()._core
    offsets, neighbours = quotient.indptr(), quotient.indices()
    choice, uses = np.full(result.k, -1), np.zeros(len(palette))
    for part in np.argsort(-np.diff(offsets), kind="stable"):
        taken = choice[neighbours[offsets[part] : offsets[part + 1]]]
        taken = taken[taken >= 0]
        costs = uses.copy()
        # The other shade of a neighbour's hue comes last.
        costs[(taken[taken < len(palette)] + len(hues)) % len(palette)] += result.k
        costs[taken] = np.inf
        if costs.min() == np.inf:
            uses, costs = np.append(uses, 0), np.append(costs, 0)
        choice[part] = costs.argmin()
        uses[choice[part]] += 1
    more = np.arange(len(uses) - len(palette))
    shades = np.column_stack([more * _GOLDEN % 1, 0.45 + more % 3 / 5, 0.6 + more % 2 / 4])
    colours: Array = np.concatenate([palette, hsv_to_rgb(shades)])[choice]
    return colours
