"""Parts drawn on a graph's vertices and edges."""

import numpy as np
from matplotlib.axes import Axes

from partita._arrays import Array
from partita.engine._result import Partition
from partita.plot._view import strokes, viewed

# More edges than this merge into a blot and take long, so a sample is drawn.
_MOST_EDGES = 100_000
# With more vertices than this, a 3-D graph is drawn as a solid of dots.
_MOST_SEE_THROUGH = 4000
# A solid is divided into this many squares across, and each shows its nearest vertex.
_SQUARES = 400
# Lines are drawn in pieces of this many points, as the renderer limits the size of a path.
_PIECE = 15_000


def _draw_solid(axes: Axes, places: Array, colours: Array, labels: Array) -> None:
    """Draws only the nearest vertices. Edges would show the inside through the surface."""
    order = np.argsort(-places[:, 2])
    flat = places[order, :2] - places[:, :2].min(axis=0)
    column, row = (flat / (flat.max() or 1) * (_SQUARES - 1)).astype(np.int64).T
    _, nearest = np.unique(column * _SQUARES + row, return_index=True)
    shown = order[np.sort(nearest)[::-1]]
    x, y, _ = places[shown].T
    area = (300 / np.cbrt(len(places))) ** 2
    axes.scatter(x, y, area, colours[labels[shown]], lw=0, rasterized=True)


def draw_graph(axes: Axes, result: Partition, colours: Array, points: Array) -> None:
    places, labels, core = viewed(points), result.labels, result._graph._core
    count = len(labels)
    dot = float(np.clip(230 / np.sqrt(count), 0.8, 9))
    if places.shape[1] == 3 and count > _MOST_SEE_THROUGH:
        _draw_solid(axes, places, colours, labels)
        return

    starts, ends = np.repeat(np.arange(count), np.diff(core.indptr())), core.indices()
    arcs = np.flatnonzero(starts < ends)
    if len(arcs) > _MOST_EDGES:
        arcs = np.random.default_rng(0).choice(arcs, _MOST_EDGES, replace=False)
    starts, ends = starts[arcs], ends[arcs]
    is_cut = labels[starts] != labels[ends]
    width, is_dense = float(np.clip(dot / 5, 0.3, 1.2)), len(arcs) > _MOST_EDGES / 10

    def draw_edges(chosen: Array, colour: Array | str, alpha: float) -> None:
        x, y = strokes(places, starts[chosen], ends[chosen])
        for start in range(0, len(x), _PIECE):
            piece = slice(start, start + _PIECE)
            axes.plot(x[piece], y[piece], c=colour, lw=width, alpha=alpha, rasterized=is_dense)

    # A network's many cut edges would hide the parts, so they are drawn fainter.
    draw_edges(is_cut, "0.25", 0.8 if is_cut.sum() < len(arcs) / 10 else 0.2)
    palette, shades = np.unique(colours, axis=0, return_inverse=True)
    shade = shades.ravel()[labels]
    for index, colour in enumerate(palette):
        draw_edges(~is_cut & (shade[starts] == index), colour, 0.6)
    for index, colour in enumerate(palette):
        x, y = places[shade == index, :2].T
        axes.plot(x, y, "o", c=colour, ms=dot, mew=0, rasterized=is_dense)
