"""The chart of the part weights."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator

from partita._arrays import Array
from partita.engine._result import Partition

# With more parts than this, gaps between the bars would hide them.
_MOST_SPACED = 64


def draw_weights(axes: Axes, result: Partition, colours: Array) -> None:
    """A bar per part. Several constraints get a bar each, as a share of their mean."""
    weights = result.part_weights.astype(np.float64).reshape(result.k, -1)
    constraints = weights.shape[1]
    marks, meaning = _marks(result, weights.sum(axis=0))
    least = _given_lower_bounds(result)
    if constraints > 1:
        means = np.maximum(weights.mean(axis=0), np.finfo(float).tiny)
        weights, marks, least = weights / means, marks / means, least / means
    height = (0.8 if result.k <= _MOST_SPACED else 1) / constraints
    low = np.arange(result.k)[:, np.newaxis] + (np.arange(constraints) - constraints / 2) * height
    x = weights.reshape(-1, 1) * [0, 1, 1, 0]
    y = low.reshape(-1, 1) + np.array([0, 0, height, height])
    bars = PolyCollection(
        np.stack([x, y], axis=-1),  # type: ignore[arg-type]
        facecolors=np.repeat(colours, constraints, axis=0),
        edgecolors="white",
        linewidths=0.5 if constraints > 1 and result.k <= _MOST_SPACED else 0,
    )
    axes.add_collection(bars)
    if result._criteria.balance.has_equal_parts:
        axes.axvline(weights.mean(), c="0.15", lw=0.9, ls="--")
    else:
        axes.vlines(marks.ravel(), low.ravel(), low.ravel() + height, colors="0.15", lw=1.2)
    if (bounded := least > 0).any():
        axes.vlines(least[bounded], low[bounded], low[bounded] + height, colors="0.15", ls=":")
        meaning += ",\nlower bound dotted"
    axes.set_xlim(0, 1.05 * max(weights.max(), marks.max(), least.max()) or 1)
    axes.set_ylim(result.k - 0.5, -0.5)
    axes.set_xlabel(f"weight ({meaning})" if constraints == 1 else "weight / mean")
    axes.set_ylabel("part")
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.yaxis.set_major_locator(MaxNLocator(16, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.spines[["top", "right"]].set_visible(False)


def _given_lower_bounds(result: Partition) -> Array:
    """Shape (k, c), with zeros unless the caller gave lower bounds."""
    least: Array = np.reshape(result._core.lower_bounds(), (result.k, -1))
    return least if result._criteria.balance.requires_lower_bounds else np.zeros_like(least)


def _marks(result: Partition, totals: Array) -> tuple[Array, str]:
    """What each bar is compared with, and its name."""
    balance, shape = result._criteria.balance, (result.k, len(totals))
    if (capacities := balance.capacities(*shape)) is not None:
        return np.minimum(capacities, totals), "capacity marked"
    if (shares := balance.shares(*shape)) is not None:
        return np.array(shares, np.float64).T * totals, "target marked"
    return totals / result.k, "mean dashed"
