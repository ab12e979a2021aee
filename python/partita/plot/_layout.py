"""Places in the plane for a graph without coordinates, by pivot MDS (Brandes and Pich)."""

from typing import Any

import numpy as np
from scipy.sparse import csgraph

from partita._arrays import Array
from partita.graph._graph import Graph

# Each pivot costs a search of the graph, and makes the layout more accurate.
_PIVOTS = 24
# Only this many components are laid out, the largest first. The rest fill a square.
_MOST_COMPONENTS = 30
# Rounds of averaging over neighbours. They separate vertices with equal distances to the pivots.
_SMOOTHING = 3


def layout(graph: Graph) -> Array:
    matrix = graph.to_scipy().astype(np.float64)
    matrix.data[:] = 1
    _, component = csgraph.connected_components(matrix, directed=False)
    sizes = np.bincount(component)
    order = np.lexsort((component, -sizes[component]))
    large = np.sort(sizes[sizes > 2])[::-1][:_MOST_COMPONENTS]
    *groups, rest = np.split(order, np.cumsum(large))
    tiles = [(group, _spread(matrix[group][:, group])) for group in groups]
    if len(rest):
        side = int(np.ceil(np.sqrt(len(rest))))
        tiles.append((rest, np.column_stack(np.divmod(np.arange(len(rest)), side)[::-1]) / side))

    # Each component gets a tile with an area in proportion to its vertices. Tiles fill rows.
    places = np.zeros((graph.num_vertices, 2))
    width = 1.3 * np.sqrt(graph.num_vertices)
    x = y = shelf = 0.0
    for group, tile in tiles:
        scaled = tile * np.sqrt(len(group))
        across, up = scaled.max(axis=0) + width / 25
        if x and x + across > width:
            x, y, shelf = 0.0, y + shelf, 0.0
        places[group] = scaled + np.array([x, y])
        x, shelf = x + across, max(shelf, up)
    return places


def _spread(matrix: Any) -> Array:
    """A connected graph within the unit square."""
    count = matrix.shape[0]
    distances = np.empty((min(_PIVOTS, count), count))
    nearest = np.full(count, np.inf)
    for row in distances:
        row[:] = csgraph.dijkstra(matrix, indices=[int(nearest.argmax())])[0]
        np.minimum(nearest, row, out=nearest)
    distances **= 2
    distances -= distances.mean(axis=0)
    distances -= distances.mean(axis=1, keepdims=True)
    values, axes = np.linalg.eigh(distances @ distances.T)
    # The fourth root restores the proportions of classical scaling.
    scales = np.maximum(values[:-3:-1], values[-1] * 1e-9) ** -0.25
    places = distances.T @ (axes[:, :-3:-1] * scales)
    places /= np.ptp(places, axis=0).max()
    degrees = np.diff(matrix.indptr)[:, np.newaxis]
    for _ in range(_SMOOTHING):
        places = 0.75 * places + 0.25 * (matrix @ places) / degrees
    # Vertices with the same neighbours, such as the leaves of a star, are still in one place.
    _, first = np.unique(places.round(6), axis=0, return_index=True)
    jitter = np.random.default_rng(0).normal(0, 0.3 / np.sqrt(count), places.shape)
    jitter[first] = 0
    places += jitter
    places -= places.min(axis=0)
    result: Array = places / places.max()
    return result
